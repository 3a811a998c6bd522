/* Loads bytecode and parses with it, for each request on standard input: a line with
   a limit on steps and two lengths, then a file and an input of those lengths.
   It answers with a line: the steps taken, and the outcome. */
#include <stdio.h>
#include <stdlib.h>

#include "nezvm.h"

static char *readBytes(size_t length) {
    char *bytes = malloc(length);
    if (!bytes || fread(bytes, 1, length, stdin) != length) abort();
    return bytes;
}

static void answer(const nezvm_grammar *grammar, const char *input, size_t length, size_t steps) {
    nezvm_result r = {0};
    nezvm_status status = nezvm_parse(grammar, input, length, &(nezvm_options){.max_steps = steps}, &r);
    printf("%zu ", (size_t)r.steps);
    if (status == NEZVM_MATCHED) printf("matched with %zu children\n", (size_t)r.root->count);
    else if (status == NEZVM_SYNTAX) printf("rejected at %zu\n", r.error.offset);
    else puts(status == NEZVM_LIMIT ? "limit" : r.error.message);
    nezvm_free(&r);
}

int main(void) {
    for (size_t steps, fileLength, length; scanf("%zu %zu %zu%*c", &steps, &fileLength, &length) == 3;) {
        char *file = readBytes(fileLength), *input = readBytes(length);
        nezvm_load_error error;
        nezvm_grammar *grammar = nezvm_load("g.nzb", file, fileLength, &error);
        free(file);
        if (grammar) answer(grammar, input, length, steps);
        else printf("0 %s\n", error.message);
        nezvm_unload(grammar);
        free(input);
    }
    return 0;
}
