/* Parsing, and reading trees. */

static const Entry *findStart(Machine *m, const char *name) {
    const Program *p = m->program;
    for (size_t i = 0; i < p->startCount; i++)
        if (!name || strcmp(p->starts[i].name.bytes, name) == 0) return &p->starts[i];
    giveUp(m, NEZVM_UNSUPPORTED, "there is no such start rule");
}

/* Makes a pass over the input, and sets the status. */
APART static void pass(Machine *m, const char *startName) {
    const Program *p = m->program;
    if (!p->code) giveUp(m, NEZVM_UNSUPPORTED, "the bytecode file was made with --no-tree, and can only match");
    const Entry *start = findStart(m, startName);
    if (m->end > maxInput) giveUp(m, NEZVM_LIMIT, "the input is larger than the limit of 1 GiB");
    m->edits = doubled(m, NULL, &m->editRoom, sizeof(Cell));
    if (p->tableCount > 0) startSymbols(m);
    if (p->memoCount > 0) startMemo(m);
    if (m->purpose == toExplain) m->expectations.listedAt = zeros(m, p->itemCount, sizeof(uint32_t));

    uint32_t end = run(m, &p->code[start->pc], NULL);
    if (m->purpose == toExplain) {
        reject(m);
    } else if (end == FAILED) {
        m->status = NEZVM_SYNTAX;
        return;
    } else if (m->purpose == toParse) {
        resolve(m, 0, 0, end, false);
        m->result->root = memcpy(allocate(m, 1), m->edits, sizeof(Cell));
    }
    if (m->status == NEZVM_MATCHED) m->result->length = end;
    m->result->memory_ = m->kept;
    m->kept = NULL;
}

/* Is where giveUp returns to. It has no variable that the jump could spoil. */
APART static void guardedPass(Machine *m, const char *start) {
    if (setjmp(m->escape) == 0) pass(m, start);
}

static void release(Machine *m) {
    freeBlocks(m->kept);
    freeBlocks(m->scratch);
    free(m->stack);
    free(m->edits);
    free(m->pending);
    free(m->symbols.all);
    free(m->symbols.path);
    free(m->symbols.interned.slots);
    free(m->memo.costly);
    free(m->memo.costlyIndex.slots);
    free(m->expectations.tried);
    free(m->expectations.distinct.slots);
}

/* Runs one program on the result's input, with the steps that earlier ones have left. */
static nezvm_status runProgram(Purpose purpose, size_t length, const nezvm_options *o, nezvm_result *result) {
    const uint64_t steps = (o->max_steps > 0 && o->max_steps < INT64_MAX ? o->max_steps : INT64_MAX) - result->steps;
    Machine m = {
        .program = &result->grammar_->programs[purpose], .purpose = purpose, .result = result,
        .in = (const unsigned char *)result->input_, .end = length, .prefix = o->prefix, .stepsLeft = (int64_t)steps,
        .memoryLeft = o->max_memory ? o->max_memory : NEZVM_DEFAULT_MAX_MEMORY,
        .maxDepth = o->max_depth ? o->max_depth : NEZVM_DEFAULT_MAX_DEPTH,
    };
    /* This program takes more frames for the same input. */
    if (purpose == toExplain && m.maxDepth < explainingDepth) m.maxDepth = explainingDepth;
    guardedPass(&m, o->start);
    release(&m);
    result->steps += steps - (m.stepsLeft > 0 ? (uint64_t)m.stepsLeft : 0);
    return m.status;
}

/* Matches the input and, if it is rejected, goes over it again to say why. */
static nezvm_status parse(const nezvm_grammar *grammar, const void *input, size_t length, const nezvm_options *options,
                          nezvm_result *result, Purpose purpose) {
    static const nezvm_options defaults = {0};
    if (!options) options = &defaults;
    *result = (nezvm_result){.error = {.message = "", .expected = ""}, .grammar_ = grammar, .input_ = input ? input : ""};
    nezvm_status status = runProgram(purpose, length, options, result);
    return status == NEZVM_SYNTAX ? runProgram(toExplain, length, options, result) : status;
}

nezvm_status nezvm_match(const nezvm_grammar *grammar, const void *input, size_t length, const nezvm_options *options,
                         nezvm_result *result) {
    return parse(grammar, input, length, options, result, toMatch);
}

nezvm_status nezvm_parse(const nezvm_grammar *grammar, const void *input, size_t length, const nezvm_options *options,
                         nezvm_result *result) {
    return parse(grammar, input, length, options, result, toParse);
}

void nezvm_free(nezvm_result *result) {
    freeBlocks(result->memory_);
    result->memory_ = NULL;
    result->root = NULL;
    result->error.message = result->error.expected = "";
    result->error.expected_count = 0;
}

const char *nezvm_text(const nezvm_result *result, const nezvm_node *node, size_t *length) {
    Text text = {"", 0};
    bool isLeaf = node && node->count == 0;
    if (isLeaf && node->text_ != 0) text = result->grammar_->programs[toParse].names[node->text_];
    else if (isLeaf && node->start < node->end) text = (Text){result->input_ + node->start, node->end - node->start};
    *length = text.length;
    return text.bytes;
}

const nezvm_node *nezvm_child(const nezvm_node *node, int label) {
    for (uint32_t i = 0; node && i < node->count; i++)
        if (node->children[i].label == label) return &node->children[i];
    return NULL;
}

int nezvm_lookup(const nezvm_grammar *grammar, const char *name) {
    const Program *p = &grammar->programs[toParse];
    size_t length = strlen(name);
    for (size_t i = 0; i < p->nameCount; i++)
        if (spells(p->names[i], name, length)) return (int)i;
    return length == 0 ? 0 : -1;
}

const char *nezvm_name(const nezvm_grammar *grammar, int number) {
    const Program *p = &grammar->programs[toParse];
    return number >= 0 && (size_t)number < p->nameCount ? p->names[number].bytes : "";
}
