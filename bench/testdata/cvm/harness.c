/* Times the machine on a file, and prints the best seconds per parse and the number
   of nodes. The time includes freeing the tree, but not loading PARSER.nzb, which
   lies beside the harness.

       harness PARSER FILE SECONDS
*/
#define _POSIX_C_SOURCE 200809L

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "nezvm.h"

static _Noreturn void die(const char *message) {
    fprintf(stderr, "harness: %s\n", message);
    exit(1);
}

/* Has a stack of its own, since the growth checks make deep trees. */
static size_t countNodes(const nezvm_node *node) {
    const nezvm_node **pending = NULL;
    size_t nodes = 0, waiting = 0, room = 0;
    for (; node; node = waiting ? pending[--waiting] : NULL, nodes++) {
        if (waiting + node->count > room) {
            room = 2 * (waiting + node->count);
            void *grown = realloc(pending, room * sizeof node);
            if (!grown) die("memory");
            pending = grown;
        }
        for (size_t i = 0; i < node->count; i++) pending[waiting++] = node->children + i;
    }
    free(pending);
    return nodes;
}

/* Parses an input, and returns the number of nodes if asked to count them. */
static size_t parse(const nezvm_grammar *grammar, const char *input, size_t length, bool count) {
    nezvm_result result = {0};
    if ((nezvm_builds_trees(grammar) ? nezvm_parse : nezvm_match)(grammar, input, length, NULL, &result)) die(result.error.message);
    size_t nodes = count ? countNodes(result.root) : 0;
    nezvm_free(&result);
    return nodes;
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    if (argc != 4) die("usage: harness PARSER FILE SECONDS");
    char path[4096];
    const char *slash = strrchr(argv[0], '/');
    snprintf(path, sizeof path, "%.*s%s.nzb", slash ? (int)(slash + 1 - argv[0]) : 0, argv[0], argv[1]);
    nezvm_load_error error;
    nezvm_grammar *grammar = nezvm_load_file(path, &error);
    if (!grammar) die(error.message);

    FILE *file = fopen(argv[2], "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) die("cannot open the file");
    size_t length = (size_t)ftell(file);
    char *input = malloc(length + 1);
    rewind(file);
    if (!input || fread(input, 1, length, file) != length) die("cannot read the file");
    fclose(file);

    size_t nodes = parse(grammar, input, length, true); /* also warms up */
    double best = -1, deadline = now() + atof(argv[3]);
    do {
        double start = now();
        parse(grammar, input, length, false);
        double took = now() - start;
        if (best < 0 || took < best) best = took;
    } while (now() < deadline);
    printf("%.9f %zu\n", best, nodes);
    free(input);
    nezvm_unload(grammar);
    return 0;
}
