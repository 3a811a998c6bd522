/* Times a parser on a file, and prints the best seconds per parse and the
   number of nodes. The time includes freeing the tree.

       harness PARSER FILE SECONDS
*/
#define _POSIX_C_SOURCE 200809L

#include <libxml/parser.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "js_tree.h"
#include "json_match.h"
#include "json_tree.h"
#include "xml_tree.h"

static _Noreturn void die(const char *message) {
    fprintf(stderr, "harness: %s\n", message);
    exit(1);
}

/* Parses an input, and returns the number of nodes if asked to count them. */
typedef size_t Parser(const char *input, size_t length, bool count);

/* Counting has a stack of its own, since the growth checks make deep trees. */
#define TREE_PARSER(name)                                                            \
    static size_t name(const char *input, size_t length, bool count) {               \
        name##_result result;                                                        \
        if (name##_parse(input, length, NULL, &result)) die(result.error.message);   \
        const name##_node *node = count ? result.root : NULL, **pending = NULL;      \
        size_t nodes = 0, waiting = 0, room = 0;                                     \
        for (; node; node = waiting ? pending[--waiting] : NULL, nodes++) {          \
            if (waiting + node->count > room) {                                      \
                room = 2 * (waiting + node->count);                                  \
                void *grown = realloc(pending, room * sizeof node);                  \
                if (!grown) die("memory");                                           \
                pending = grown;                                                     \
            }                                                                        \
            for (size_t i = 0; i < node->count; i++) pending[waiting++] = node->children + i; \
        }                                                                            \
        free(pending);                                                               \
        name##_free(&result);                                                        \
        return nodes;                                                                \
    }

TREE_PARSER(json_tree)
TREE_PARSER(xml_tree)
TREE_PARSER(js_tree)
#ifdef PEST_JSON
#include "pest_json.h"
TREE_PARSER(pest_json)
#endif

static size_t json_match(const char *input, size_t length, bool count) {
    json_match_result result;
    if (json_match_match(input, length, NULL, &result)) die(result.error.message);
    (void)count;
    return 0;
}

/* A DOM has other nodes than the grammar's tree, so they are not counted. */
static size_t native_xml_tree(const char *input, size_t length, bool count) {
    xmlDoc *document = xmlReadMemory(input, (int)length, NULL, NULL, XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_COMPACT);
    if (!document) die("libxml2 rejects the input");
    xmlFreeDoc(document);
    (void)count;
    return 0;
}

static Parser *parserNamed(const char *name) {
    if (strcmp(name, "json_match") == 0) return json_match;
    if (strcmp(name, "json_tree") == 0) return json_tree;
    if (strcmp(name, "xml_tree") == 0) return xml_tree;
    if (strcmp(name, "js_tree") == 0) return js_tree;
    if (strcmp(name, "native_xml_tree") == 0) return native_xml_tree;
#ifdef PEST_JSON
    if (strcmp(name, "pest_json") == 0) return pest_json;
#endif
    die("unknown parser");
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    if (argc != 4) die("usage: harness PARSER FILE SECONDS");
    Parser *parse = parserNamed(argv[1]);
    FILE *file = fopen(argv[2], "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) die("cannot open the file");
    size_t length = (size_t)ftell(file);
    char *input = malloc(length + 1);
    rewind(file);
    if (!input || fread(input, 1, length, file) != length) die("cannot read the file");
    fclose(file);

    size_t nodes = parse(input, length, true); /* also warms up */
    double best = -1, deadline = now() + atof(argv[3]);
    do {
        double start = now();
        parse(input, length, false);
        double took = now() - start;
        if (best < 0 || took < best) best = took;
    } while (now() < deadline);
    printf("%.9f %zu\n", best, nodes);
    free(input);
    return 0;
}
