/* A libFuzzer harness for the loader, which also runs what loads.

   A case is a byte that gives the length of a text, that text, and the body of a
   .nzb file. The harness adds a valid header, or the checksum would stop every case. */
#include <assert.h>

#include "nezvm.c"

/* Reads nodes and texts, and returns how many more it may. Shared nodes can make a tree vast. */
static int walk(const nezvm_grammar *grammar, const nezvm_result *result, const nezvm_node *node, int budget) {
    size_t length;
    const char *text = nezvm_text(result, node, &length);
    free(memcpy(malloc(length + 1), text, length));
    assert(node->kind_ == kindNode || node->kind_ == kindLink);
    assert(node->start <= node->end || node->count > 0);
    assert(node->tag < grammar->programs[toParse].nameCount && node->label < grammar->programs[toParse].nameCount);
    for (uint32_t i = 0; i < node->count && budget > 0; i++) budget = walk(grammar, result, &node->children[i], budget - 1);
    return budget;
}

static void runAll(const nezvm_grammar *grammar, const unsigned char *input, size_t length) {
    nezvm_options options = {.prefix = length % 2, .max_depth = 1000, .max_memory = 1 << 20, .max_steps = 5000};
    for (size_t i = 0; i < 4 && (options.start = nezvm_start_name(grammar, i / 2)) != NULL; i++) {
        nezvm_result result = {0};
        nezvm_status status = (i % 2 ? nezvm_parse : nezvm_match)(grammar, input, length, &options, &result);
        assert(result.length <= length && result.error.offset <= length && result.steps <= options.max_steps);
        assert((status == NEZVM_MATCHED) == (strlen(result.error.message) == 0));
        if (result.root) walk(grammar, &result, result.root, 1000);
        nezvm_free(&result);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || data[0] >= size) return 0;
    /* Each part lies in a block of its own, so that reading on is caught. */
    size_t inputLength = data[0], fileLength = headerSize + size - 1 - inputLength;
    unsigned char *input = malloc(inputLength), *file = calloc(fileLength, 1);
    if (!input || !file) abort();
    memcpy(input, data + 1, inputLength);
    memcpy(file, magic, versionAt);
    file[versionAt] = formatVersion;
    memcpy(file + headerSize, data + 1 + inputLength, fileLength - headerSize);
    checksum(file, fileLength, file + sumAt);

    nezvm_grammar *grammar = nezvm_load("fuzz.nzb", file, fileLength, NULL);
    free(file);
    if (grammar) runAll(grammar, input, inputLength);
    nezvm_unload(grammar);
    free(input);
    return 0;
}
