/* Runs a start rule. Each rule takes an offset, and returns the one after its match or fail. */
static size_t startRule(Parser *p, nez_start rule, bool tree);

/* Lists what was missed at the farthest failure, each item once. */
static void explain(Parser *p) {
    enum { most = 16 };
    const char *items[most + 1];
    size_t lengths[most + 1], count = 0;
    for (size_t number = 0; number < COUNT(expected); number++) {
        if (p->missed[number] != p->far + 1) continue;
        for (const char *item = expected[number]; *item && count <= most; item += *item == '\n') {
            size_t length = strcspn(item, "\n"), i = 0;
            while (i < count && (lengths[i] != length || memcmp(items[i], item, length) != 0)) i++;
            items[i] = item;
            lengths[i] = length;
            count += i == count;
            item += length;
        }
    }
    setError(p, NEZ_SYNTAX, p->far, "unexpected input");
    char *out = p->result->error.message, *limit = out + sizeof p->result->error.message;
    for (size_t i = 0; i < count; i++) {
        if (i == most || lengths[i] + sizeof "expected , ..." > (size_t)(limit - out)) {
            snprintf(out, (size_t)(limit - out), ", ...");
            break;
        }
        const char *before = i == 0 ? "expected " : i + 1 == count && count <= most ? " or " : ", ";
        out += snprintf(out, (size_t)(limit - out), "%s%.*s", before, (int)lengths[i], items[i]);
    }
}

typedef enum Purpose { toMatch, toParse, toExplain } Purpose;

/* Makes a pass over the input, and sets the status. */
static void pass(Parser *p, const nez_options *options, Purpose purpose) {
    size_t stack = options->max_stack ? options->max_stack : NEZ_DEFAULT_MAX_STACK;
    p->stackSpan = stack < UINTPTR_MAX / 2 ? 2 * stack : UINTPTR_MAX - 1;
    p->stackLow = STACK_ADDRESS() - p->stackSpan / 2;
    if (p->end > MAX_INPUT) giveUp(p, NEZ_LIMIT, 0, "the input is longer than 4 GB");
    if ((size_t)options->start >= startCount) giveUp(p, NEZ_SYNTAX, 0, "there is no such start rule");
    if (purpose == toExplain) {
        p->missed = obtained(p, calloc(COUNT(expected), sizeof *p->missed));
        p->far = 0;
    }
    // {{if .Symbols}}
    startSymbols(p);
    // {{end}}
    // {{if .Memo}}
    p->recent = obtained(p, calloc(recentSize, sizeof(Call)));
    // {{end}}
    size_t end = startRule(p, options->start, purpose == toParse);
    if (purpose == toExplain) {
        if (end != fail) miss(p, end, 0);
        explain(p);
        return;
    }
    if (end == fail || (end < p->end && !options->prefix)) {
        p->status = NEZ_SYNTAX;
        return;
    }
    // {{if .Tree}}
    if (purpose == toParse) {
        resolve(p, 0, 0, end);
        Cell *root = allocate(p, 1);
        *root = p->edits[0];
        p->result->root = root;
        p->result->input_ = (const char *)p->in;
        p->result->memory_ = p->chunk;
        p->chunk = NULL;
    }
    // {{end}}
    p->result->length = end;
}

/* Is where giveUp returns to. It has no variable that the jump could spoil. */
static void guardedPass(Parser *p, const nez_options *options, Purpose purpose) {
    void (*volatile apart)(Parser *, const nez_options *, Purpose) = pass;
    if (setjmp(p->escape) == 0) apart(p, options, purpose);
}

/* Matches the input and, if it is rejected, goes over it again to say why. */
static nez_status run(const void *input, size_t length, const nez_options *options, nez_result *result, Purpose purpose) {
    static const nez_options defaults = {0};
    Parser parser = {.in = input ? input : "", .end = length, .far = fail, .result = result}, *p = &parser;
    *result = (nez_result){0};
    guardedPass(p, options ? options : &defaults, purpose);
    free(p->missed);
    // {{if .Tree}}
    free(p->edits);
    free(p->pending);
    freeChunks(p->chunk);
    // {{end}}
    // {{if .Symbols}}
    free(p->symbols);
    // {{end}}
    // {{if .Search}}
    free(p->buckets);
    // {{end}}
    // {{if .SymbolMemo}}
    free(p->states);
    // {{end}}
    // {{if .Memo}}
    free(p->recent);
    free(p->costly);
    // {{end}}
    return p->status == NEZ_SYNTAX && purpose != toExplain ? run(input, length, options, result, toExplain) : p->status;
}

nez_status nez_match(const void *input, size_t length, const nez_options *options, nez_result *result) {
    return run(input, length, options, result, toMatch);
}

// {{if .Tree}}
nez_status nez_parse(const void *input, size_t length, const nez_options *options, nez_result *result) {
    return run(input, length, options, result, toParse);
}
// {{end}}
