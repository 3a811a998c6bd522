#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "nezvm.h"

/* The library is compiled to call these. The allocation that takes the count to 0 fails. */
static long countdown = -1;
void *scarceMalloc(size_t size) { return --countdown ? malloc(size) : NULL; }
void *scarceRealloc(void *old, size_t size) { return --countdown ? realloc(old, size) : NULL; }

static bool same(const char *a, const char *b) { return strcmp(a, b) == 0; }

static bool hasText(const nezvm_result *result, const nezvm_node *node, const char *want) {
    size_t length;
    const char *text = nezvm_text(result, node, &length);
    return length == strlen(want) && memcmp(text, want, length) == 0;
}

static nezvm_status statusOf(const nezvm_grammar *g, const char *input, nezvm_options options) {
    nezvm_result r;
    nezvm_status status = nezvm_parse(g, input, strlen(input), &options, &r);
    assert((status == NEZVM_MATCHED) == (r.root != NULL));
    nezvm_free(&r);
    return status;
}

static void testTree(const nezvm_grammar *g) {
    nezvm_result r;
    nezvm_status status = nezvm_parse(g, "12,nil,a3 b4 ?b", 15, NULL, &r);
    assert(status == NEZVM_MATCHED && r.length == 15);
    assert(r.root->tag == nezvm_lookup(g, "List") && r.root->count == 3 && hasText(&r, r.root, ""));
    const nezvm_node *first = nezvm_child(r.root, nezvm_lookup(g, "first")), *nil = &r.root->children[1];
    assert(hasText(&r, first, "12") && same(nezvm_name(g, first->label), "first"));
    assert(hasText(&r, nil, "0") && nil->start == 3 && nil->end == 6 && same(nezvm_name(g, nil->tag), "Number"));
    assert(nezvm_child(r.root, nezvm_lookup(g, "")) == nil && !nezvm_child(r.root, nezvm_lookup(g, "missing")));
    assert(hasText(&r, NULL, ""));
    assert(!nezvm_child(NULL, 0) && same(nezvm_name(g, 999), "") && same(nezvm_name(g, -1), ""));
    nezvm_free(&r);
    nezvm_free(&r);
    assert(!r.root);
}

static void testOptionsAndErrors(const nezvm_grammar *g) {
    nezvm_result r = {0};
    assert(same(nezvm_start_name(g, 0), "List") && same(nezvm_start_name(g, 1), "Number") && !nezvm_start_name(g, 2));
    nezvm_status status = nezvm_match(g, "12,3", 4, &(nezvm_options){.start = "Number", .prefix = true}, &r);
    assert(status == NEZVM_MATCHED && r.length == 2 && !r.root);
    assert(statusOf(g, "1", (nezvm_options){.start = "Item"}) == NEZVM_UNSUPPORTED);
    status = nezvm_parse(g, NULL, 0, NULL, &r);
    assert(status == NEZVM_SYNTAX && r.error.found_length == 0);
    nezvm_free(&r);
    status = nezvm_parse(g, "1,2;", 4, NULL, &r);
    assert(status == NEZVM_SYNTAX && r.error.offset == 3 && r.error.line == 1 && r.error.column == 4);
    assert(same(r.error.message, "unexpected ';'; expected end of input, ',' or [0-9]") && same(r.error.found, ";"));
    assert(r.error.expected_count == 3 && memcmp(r.error.expected, "end of input\0','\0[0-9]", 23) == 0);
    nezvm_free(&r);
}

/* Each input lies in a block of its own length, so that reading on is caught. */
static void testEveryPrefix(const nezvm_grammar *g) {
    const char text[] = "12,nil,(ab3 )=b4 ?ab";
    for (size_t length = 1; length < sizeof text; length++) {
        char *input = memcpy(malloc(length), text, length);
        nezvm_result r;
        bool whole = length <= 2 || length == 6 || length == sizeof text - 1;
        nezvm_status status = nezvm_parse(g, input, length, NULL, &r);
        assert(status == (whole ? NEZVM_MATCHED : NEZVM_SYNTAX));
        nezvm_free(&r);
        free(input);
    }
}

/* Returns a text with names nested 100 deep, whose last byte is the given one. */
static const char *nested(char last) {
    static char text[1000];
    *text = '\0';
    for (int i = 0; i < 100; i++) strcat(text, i % 2 ? "a1 (" : "b2 (");
    memset(text + 400, ')', 100);
    text[500] = last;
    text[501] = '\0';
    return text;
}

static void testLimits(const nezvm_grammar *g) {
    assert(statusOf(g, nested('!'), (nezvm_options){.max_depth = 100}) == NEZVM_LIMIT);
    assert(statusOf(g, nested('!'), (nezvm_options){.max_memory = 10000}) == NEZVM_LIMIT);
    assert(statusOf(g, nested('!'), (nezvm_options){.max_depth = SIZE_MAX, .max_memory = SIZE_MAX, .max_steps = UINT64_MAX}) == NEZVM_MATCHED);
    /* The steps of a rejection include those that explain it. */
    for (const char *last = "!;"; *last; last++) {
        nezvm_result r;
        nezvm_status status = nezvm_parse(g, nested(*last), 501, NULL, &r);
        assert(status == (*last == '!' ? NEZVM_MATCHED : NEZVM_SYNTAX));
        assert(statusOf(g, nested(*last), (nezvm_options){.max_steps = r.steps}) == status);
        assert(statusOf(g, nested(*last), (nezvm_options){.max_steps = r.steps - 1}) == NEZVM_LIMIT);
        nezvm_free(&r);
    }
}

static void testFiles(void) {
    nezvm_load_error error;
    const nezvm_grammar *none = nezvm_load_file("missing.nzb", &error);
    assert(!none && error.status == NEZVM_BAD_FILE && strncmp(error.message, "missing.nzb: ", 13) == 0);
    none = nezvm_load("empty", NULL, 0, &error);
    assert(!none && error.status == NEZVM_BAD_FILE && strstr(error.message, "not a neztrans bytecode file"));
    none = nezvm_load_file(".", NULL);
    assert(!none);
    nezvm_unload(NULL);

    nezvm_grammar *bare = nezvm_load_file("bare.nzb", NULL);
    nezvm_result r;
    nezvm_status status = nezvm_match(bare, "1", 1, NULL, &r);
    assert(status == NEZVM_MATCHED && !nezvm_builds_trees(bare) && nezvm_lookup(bare, "List") == -1);
    assert(statusOf(bare, "1", (nezvm_options){0}) == NEZVM_UNSUPPORTED);
    nezvm_unload(bare);
}

/* Makes each allocation fail in turn. The sanitizer reports what is then leaked. */
static void testScarceMemory(const nezvm_grammar *g) {
    for (int call = 0; call < 3; call++) {
        long n = 0;
        for (bool failed = true; failed;) {
            nezvm_load_error error = {0};
            countdown = ++n;
            if (call == 0) nezvm_unload(nezvm_load_file("list.nzb", &error));
            else error.status = statusOf(g, nested(call == 1 ? '!' : ';'), (nezvm_options){0});
            failed = countdown <= 0;
            assert(failed == (error.status == NEZVM_NO_MEMORY));
        }
        assert(n > 10);
    }
    countdown = -1;
}

int main(void) {
    nezvm_grammar *g = nezvm_load_file("list.nzb", NULL);
    assert(g && nezvm_builds_trees(g));
    testTree(g);
    testOptionsAndErrors(g);
    testEveryPrefix(g);
    testLimits(g);
    testFiles();
    testScarceMemory(g);
    nezvm_unload(g);
    return 0;
}
