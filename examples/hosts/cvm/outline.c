/* Prints the tree of a text, under a grammar that is chosen at run time.

       neztrans translate -t cvm ../../calc.nez
       cc -std=c11 -O2 -o outline outline.c nezvm.c
       ./outline calc.nzb '1 + 2 * -3'
*/
#include <stdio.h>
#include <string.h>

#include "nezvm.h"

static void print(const nezvm_grammar *grammar, const nezvm_result *result, const nezvm_node *node, int depth) {
    size_t length;
    const char *text = nezvm_text(result, node, &length);
    printf("%*s", 2 * depth, "");
    if (node->label) printf("$%s ", nezvm_name(grammar, node->label));
    printf("#%s%s%.*s\n", nezvm_name(grammar, node->tag), length > 0 ? " " : "", (int)length, text);
    for (uint32_t i = 0; i < node->count; i++) print(grammar, result, &node->children[i], depth + 1);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: outline GRAMMAR.nzb TEXT\n", stderr);
        return 2;
    }
    nezvm_load_error problem;
    nezvm_grammar *grammar = nezvm_load_file(argv[1], &problem);
    if (!grammar) {
        fprintf(stderr, "%s\n", problem.message);
        return 2;
    }
    nezvm_result result;
    nezvm_status status = nezvm_parse(grammar, argv[2], strlen(argv[2]), NULL, &result);
    if (status == NEZVM_MATCHED) print(grammar, &result, result.root, 0);
    else fprintf(stderr, "%zu:%zu: %s\n", result.error.line, result.error.column, result.error.message);
    nezvm_free(&result);
    nezvm_unload(grammar);
    return status == NEZVM_MATCHED ? 0 : 1;
}
