/* Times a parser on a file, and prints the best seconds per parse and the
   number of nodes. With 0 seconds it times only the process's first parse.
   A parser that is not reused pays for freeing its last tree.

       harness PARSER FILE SECONDS
*/
#define _POSIX_C_SOURCE 200809L

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "js_tree.h"
#include "json_tree.h"
#include "simdjson_dom.h"

static _Noreturn void die(const char *message) {
    fprintf(stderr, "harness: %s\n", message);
    exit(1);
}

typedef struct {
    const char *name;
    void (*parse)(const char *input, size_t length);
    size_t (*countNodes)(void); /* of the last parse; NULL for a peer */
} Parser;

/* Defines NAME_last, the last result, and the functions NAME_anew and NAME_count. */
#define TREE_PARSER(name)                                                                  \
    static name##_result name##_last;                                                      \
    static void name##_anew(const char *input, size_t length) {                            \
        name##_free(&name##_last);                                                         \
        if (name##_parse(input, length, NULL, &name##_last)) die(name##_last.error.message); \
    }                                                                                      \
    static size_t name##_size(const name##_node *node) {                                   \
        size_t nodes = 1;                                                                  \
        for (size_t i = 0; i < node->count; i++) nodes += name##_size(node->children + i); \
        return nodes;                                                                      \
    }                                                                                      \
    static size_t name##_count(void) { return name##_size(name##_last.root); }

TREE_PARSER(json_tree)
TREE_PARSER(js_tree)

static void reusedJsonTree(const char *input, size_t length) {
    if (json_tree_reparse(input, length, NULL, &json_tree_last)) die(json_tree_last.error.message);
}

static void simdjsonDom(const char *input, size_t length) {
    const char *error = simdjson_dom_parse(input, length);
    if (error) die(error);
}

static const Parser *parserNamed(const char *name) {
    static const Parser parsers[] = {
        {"json_tree", json_tree_anew, json_tree_count},
        {"js_tree", js_tree_anew, js_tree_count},
        {"reused_json_tree", reusedJsonTree, json_tree_count},
        {"simdjson_dom", simdjsonDom, NULL},
    };
    for (size_t i = 0; i < sizeof parsers / sizeof *parsers; i++) {
        if (strcmp(name, parsers[i].name) == 0) return &parsers[i];
    }
    die("unknown parser");
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

static double timeParse(const Parser *parser, const char *input, size_t length) {
    double start = now();
    parser->parse(input, length);
    return now() - start;
}

int main(int argc, char **argv) {
    if (argc != 4) die("usage: harness PARSER FILE SECONDS");
    const Parser *parser = parserNamed(argv[1]);
    FILE *file = fopen(argv[2], "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) die("cannot open the file");
    size_t length = (size_t)ftell(file);
    char *input = calloc(length + simdjson_dom_padding, 1);
    rewind(file);
    if (!input || fread(input, 1, length, file) != length) die("cannot read the file");
    fclose(file);

    double best = timeParse(parser, input, length);
    for (double seconds = atof(argv[3]), began = now(); now() - began < seconds;) {
        double took = timeParse(parser, input, length);
        if (took < best) best = took;
    }
    printf("%.9f %zu\n", best, parser->countNodes ? parser->countNodes() : 0);
    free(input);
    return 0;
}
