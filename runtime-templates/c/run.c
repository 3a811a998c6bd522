/* Runs a start rule. Each rule takes an offset, and returns the one after its match or fail. */
static size_t startRule(Parser *p, nez_start rule, bool tree);

typedef enum Purpose { toMatch, toParse, toReparse, toExplain } Purpose;

/* Makes a pass over the input, and sets the status. */
static void pass(Parser *p, const nez_options *options, Purpose purpose) {
    size_t stack = options->max_stack ? options->max_stack : NEZ_DEFAULT_MAX_STACK;
    p->stackSpan = stack < UINTPTR_MAX / 2 ? 2 * stack : UINTPTR_MAX - 1;
    p->stackLow = STACK_ADDRESS() - p->stackSpan / 2;
    if (p->end > MAX_INPUT) giveUp(p, NEZ_LIMIT, 0, "the input is longer than 4 GB");
    if ((size_t)options->start >= startCount) giveUp(p, NEZ_SYNTAX, 0, "there is no such start rule");
    // {{if .Symbols}}
    startSymbols(p);
    // {{end}}
    // {{if .Memo}}
    p->recent = obtained(p, calloc(recentSize, sizeof(Call)));
    // {{end}}
    if (purpose == toExplain) {
        explain(p, options->start);
        return;
    }
    size_t end = startRule(p, options->start, purpose != toMatch);
    if (end == fail || (end < p->end && !options->prefix)) {
        p->status = NEZ_SYNTAX;
        return;
    }
    // {{if .Tree}}
    if (purpose != toMatch) {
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
    Parser parser = {.in = input ? input : "", .end = length, .result = result}, *p = &parser;
    memset(result, 0, offsetof(nez_result, error) + offsetof(nez_error, expected) + 1); /* the list may be large */
    // {{if .Tree}}
    if (purpose == toReparse) p->spare = result->memory_;
    result->root = NULL;
    result->input_ = result->memory_ = NULL;
    // {{end}}
    guardedPass(p, options ? options : &defaults, purpose);
    if (p->explainer) free(p->explainer->stack);
    free(p->explainer);
    // {{if .Tree}}
    free(p->edits);
    free(p->pending);
    freeChunks(p->chunk);
    freeChunks(p->spare);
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

nez_status nez_reparse(const void *input, size_t length, const nez_options *options, nez_result *result) {
    return run(input, length, options, result, toReparse);
}
// {{end}}
