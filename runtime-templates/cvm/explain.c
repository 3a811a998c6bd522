/* A rejected input is parsed again, by a program that notes what it expected at
   the farthest failure. That builds no tree, so its stack of edits holds contexts:
   text_ is the item of the innermost <name> that counts, and start is its offset.
   Backtracking may bring back a context that was closed, but never an unwritten one. */

enum { maxQuoted = 32, quotedSize = 4 * maxQuoted + sizeof "''..." };

/* Returns 1 more than the item that replaces what is expected at pos, or 0 without
   one. It is part of a memo's key, so that a hit loses no expectation. */
static inline uint32_t nameAt(const Machine *m, size_t pos) {
    return m->height > 0 && m->edits[m->height - 1].start == pos ? m->edits[m->height - 1].text_ + 1 : 0;
}

/* Of the names that start at one offset, the outermost counts. A bracket changes nothing. */
APART static void openContext(Machine *m, const Instr *ip) {
    Cell context = m->height > 0 ? m->edits[m->height - 1] : (Cell){.start = UINT32_MAX};
    if (ip->b != opensBracket && context.start != m->pos) context = (Cell){.start = (uint32_t)m->pos, .text_ = ip->x};
    *pushEdit(m) = context;
}

APART static void expect(Machine *m, const Instr *ip) {
    Expectations *x = &m->expectations;
    const char *const *items = m->program->items;
    if (m->pos < x->pos) return;
    if (m->pos > x->pos) x->count = 0;
    x->pos = m->pos;
    const Symbol *symbol = ip->b == expectsSymbol ? latest(m, ip->y) : NULL;
    bool isSymbol = symbol && symbol->kind == textSymbol;
    uint32_t item = ip->x, name = nameAt(m, m->pos);
    if (name != 0 && (isSymbol || *items[item])) {
        item = name - 1;
        isSymbol = false;
    }
    if (!isSymbol) {
        if (!*items[item] || x->listedAt[item] == m->pos + 1) return;
        x->listedAt[item] = (uint32_t)m->pos + 1;
    }
    if (x->count == x->room) x->tried = doubled(m, x->tried, &x->room, sizeof *x->tried);
    x->tried[x->count++] = isSymbol ? (Expected){NULL, symbol->start, symbol->end} : (Expected){items[item], 0, 0};
}

static const char *quoteSymbol(const Machine *m, Expected symbol, char out[quotedSize]) {
    size_t length = symbol.end - symbol.start;
    char *end = quote(out, m->in + symbol.start, length > maxQuoted ? maxQuoted : length);
    if (length > maxQuoted) memcpy(end, "...", sizeof "...");
    return out;
}

/* Sets the error from the expectations. */
RARE static void reject(Machine *m) {
    Expectations *x = &m->expectations;
    const char **items = zeros(m, x->count, sizeof *items);
    size_t count = 0, size = 0;
    for (size_t i = 0; i < x->count; i++) {
        char quoted[quotedSize];
        const char *item = x->tried[i].item ? x->tried[i].item : quoteSymbol(m, x->tried[i], quoted);
        size_t length = strlen(item);
        uint32_t hash = hashText(m, 0, item, length), twin = 0;
        do twin = findInIndex(&x->distinct, hash, twin);
        while (twin != 0 && strcmp(items[twin - 1], item) != 0);
        if (twin != 0) continue;
        addToIndex(m, &x->distinct, hash);
        items[count++] = memcpy(zeros(m, length + 1, 1), item, length);
        size += length + 1;
    }
    enum { wording = 256 }; /* more than a message holds besides its items */
    char *expected = obtainBlock(m, &m->kept, 2 * size + wording, 1), *message = expected + size + 1;
    nezvm_error *error = &m->result->error;
    *expected = '\0';
    error->expected = expected;
    setError(m, NEZVM_SYNTAX, x->pos, message);
    describe(error, message, expected, m->in + x->pos, m->end - x->pos, (Items){items, count},
             (Items){m->program->layout, m->program->layoutCount});
}
