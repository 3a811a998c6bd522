#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "list.h"

/* The parser is compiled to call these. The allocation that takes the count to 0 fails. */
static long countdown = -1;
void *scarceMalloc(size_t size) { return --countdown ? malloc(size) : NULL; }
void *scarceCalloc(size_t count, size_t size) { return --countdown ? calloc(count, size) : NULL; }
void *scarceRealloc(void *old, size_t size) { return --countdown ? realloc(old, size) : NULL; }

static bool hasText(const list_result *result, const list_node *node, const char *want) {
    size_t length;
    const char *text = list_text(result, node, &length);
    return length == strlen(want) && memcmp(text, want, length) == 0;
}

static void testTree(void) {
    list_result r;
    assert(list_parse("12,nil,a3 b4 ?b", 15, NULL, &r) == LIST_MATCHED && r.length == 15);
    assert(r.root->tag == LIST_TAG_List && r.root->count == 3 && hasText(&r, r.root, ""));
    const list_node *first = list_child(r.root, LIST_LABEL_first), *nil = &r.root->children[1];
    assert(hasText(&r, first, "12") && strcmp(list_label_name(first->label), "first") == 0);
    assert(hasText(&r, nil, "0") && nil->start == 3 && nil->end == 6 && strcmp(list_tag_name(nil->tag), "Number") == 0);
    assert(!list_child(list_child(first, LIST_LABEL_first), LIST_LABEL_first) && !*list_tag_name(999));
    list_free(&r);
    list_free(&r);
    assert(!r.root);
}

static void testOptionsAndErrors(void) {
    list_result r;
    assert(list_match("12,3", 4, &(list_options){.start = LIST_START_Number, .prefix = true}, &r) == LIST_MATCHED && r.length == 2);
    assert(list_match("1", 1, &(list_options){.start = 7}, &r) == LIST_SYNTAX);
    assert(list_parse(NULL, 0, NULL, &r) == LIST_SYNTAX && !r.root);
    assert(list_parse("1,2;", 4, NULL, &r) == LIST_SYNTAX && r.error.offset == 3 && r.error.line == 1 && r.error.column == 4);
    assert(strcmp(r.error.message, "unexpected ';'; expected end of input, ',' or [0-9]") == 0);
    assert(r.error.expected_count == 3 && memcmp(r.error.expected, "end of input\0','\0[0-9]", 23) == 0);
    assert(r.error.found_length == 1 && strcmp(r.error.found, ";") == 0);
    list_free(&r);
}

/* Each input lies in a block of its own length, so that reading on is caught. */
static void testEveryPrefix(void) {
    const char text[] = "12,nil,(ab3 )=b4 ?ab";
    for (size_t length = 1; length < sizeof text; length++) {
        char *input = memcpy(malloc(length), text, length);
        list_result r;
        bool whole = length <= 2 || length == 6 || length == sizeof text - 1;
        assert(list_parse(input, length, NULL, &r) == (whole ? LIST_MATCHED : LIST_SYNTAX));
        list_free(&r);
        free(input);
    }
}

static char *repeat(char *at, const char *text, size_t times) {
    for (size_t length = strlen(text); times > 0; times--, at += length) memcpy(at, text, length);
    return at;
}

static void testLimits(void) {
    static char input[1000000];
    list_result r;
    memset(input, '(', sizeof input);
    assert(list_parse(input, sizeof input, NULL, &r) == LIST_LIMIT && !r.root);

    size_t length = (size_t)(repeat(repeat(repeat(input, "(a1 b2 ", 300), ")", 300), "?b;", 1) - input) - 1;
    assert(list_parse(input, length, &(list_options){.max_stack = 4096}, &r) == LIST_LIMIT);
    for (size_t extra = 0; extra < 2; extra++) { /* the extra byte is an error */
        long failing = 0;
        list_status status;
        do {
            countdown = ++failing;
            status = list_parse(input, length + extra, NULL, &r);
            assert((status == LIST_NO_MEMORY) == (countdown <= 0));
        } while (status == LIST_NO_MEMORY);
        assert(failing > 10 && (extra ? status == LIST_SYNTAX : r.root->children->count == 600));
        list_free(&r);
    }
}

static void testReparse(void) {
    static char input[20000];
    repeat(input, "7,", sizeof input / 2);
    list_result r = {0};
    const size_t counts[] = {1, 10000, 3, 5000, 10000, 1};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        assert(list_reparse(input, 2 * counts[i] - 1, NULL, &r) == LIST_MATCHED && r.root->count == counts[i]);
        for (size_t j = 0; j < counts[i]; j++) assert(r.root->children[j].start == 2 * j);
    }
    const list_node *root = r.root;
    assert(list_reparse("8", 1, NULL, &r) == LIST_MATCHED && r.root == root && hasText(&r, root->children, "8"));
    assert(list_reparse(";", 1, NULL, &r) == LIST_SYNTAX && !r.root);
    assert(list_reparse("9", 1, NULL, &r) == LIST_MATCHED && hasText(&r, r.root->children, "9"));
    list_free(&r);
}

int main(void) {
    testTree();
    testOptionsAndErrors();
    testEveryPrefix();
    testReparse();
    testLimits();
    return 0;
}
