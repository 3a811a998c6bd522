/* simdjson's DOM parser, for a harness in C. */
#ifndef SIMDJSON_DOM_PEER_H
#define SIMDJSON_DOM_PEER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* How many readable bytes must follow an input. */
extern const size_t simdjson_dom_padding;

/* Returns an error message, or NULL. All calls share one parser and its memory. */
const char *simdjson_dom_parse(const char *input, size_t length);

#ifdef __cplusplus
}
#endif

#endif
