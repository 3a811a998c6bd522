/* Symbols. */

enum {
    hidingSymbol, /* hides the earlier symbols of its table */
    textSymbol,
    countSymbol
};

static void startSymbols(Machine *m) {
    Symbols *s = &m->symbols;
    s->all = doubled(m, NULL, &s->room, sizeof(Symbol));
    s->all[0] = (Symbol){.kind = hidingSymbol};
    s->latest = zeros(m, m->program->tableCount, sizeof *s->latest);
    s->bucketCount = 16;
    s->buckets = zeros(m, s->bucketCount, sizeof *s->buckets);
}

static uint32_t *bucketOf(const Symbols *s, uint32_t hash) { return &s->buckets[hash & (s->bucketCount - 1)]; }

/* Moves the view to a child of the viewed state. */
static void enterState(Symbols *s, uint32_t state) {
    Symbol *c = &s->all[state];
    c->previous = s->latest[c->table];
    c->floor = c->kind == hidingSymbol ? c->depth : s->all[c->previous].floor;
    s->viewed = s->latest[c->table] = state;
    if (c->listed) {
        c->chain = *bucketOf(s, c->hash);
        *bucketOf(s, c->hash) = state;
    }
}

/* Moves the view to any state, by way of the ancestor that the two share. */
static void view(Machine *m, uint32_t state) {
    Symbols *s = &m->symbols;
    size_t length = 0;
    while (s->viewed != state) {
        const Symbol *c = &s->all[s->viewed];
        step(m);
        if (c->depth >= s->all[state].depth) {
            s->viewed = c->parent;
            s->latest[c->table] = c->previous;
            if (c->listed) *bucketOf(s, c->hash) = c->chain;
        } else {
            if (length == s->pathRoom) s->path = doubled(m, s->path, &s->pathRoom, sizeof *s->path);
            s->path[length++] = state;
            state = s->all[state].parent;
        }
    }
    while (length > 0) enterState(s, s->path[--length]);
}

static inline bool isText(const Machine *m, const Symbol *c, const void *text, size_t length) {
    return c->kind == textSymbol && c->end - c->start == length && memcmp(m->in + c->start, text, length) == 0;
}

/* Tells whether text is a visible symbol of a searched table, in the viewed state. */
static bool isListed(const Machine *m, uint32_t table, uint32_t hash, const void *text, size_t length) {
    const Symbols *s = &m->symbols;
    uint32_t floor = s->all[s->latest[table]].floor;
    for (const Symbol *c = &s->all[*bucketOf(s, hash)]; c->depth > floor; c = &s->all[c->chain])
        if (c->hash == hash && c->table == table && isText(m, c, text, length)) return true;
    return false;
}

APART static bool contains(Machine *m, uint32_t table, const void *text, size_t length) {
    view(m, m->symbols.top);
    return isListed(m, table, hashText(m, table, text, length), text, length);
}

/* Returns the last symbol of a table, which is a hiding one if it has none. */
static inline const Symbol *latest(Machine *m, uint32_t table) {
    const Symbols *s = &m->symbols;
    if (s->all[s->top].table == table) return &s->all[s->top];
    view(m, s->top);
    return &s->all[s->latest[table]];
}

RARE static void growBuckets(Machine *m, size_t depth) {
    Symbols *s = &m->symbols;
    view(m, 0);
    while (s->bucketCount < 2 * depth) s->bucketCount *= 2;
    s->buckets = zeros(m, s->bucketCount, sizeof *s->buckets);
    view(m, s->top);
}

/* Returns the state that adding a symbol has made before, or else a new number. */
static uint32_t intern(Machine *m, const Symbol *c, bool *isNew) {
    Symbols *s = &m->symbols;
    uint32_t hash = hashPair(c->parent, c->kind == textSymbol ? c->hash : c->start + c->table);
    for (uint32_t state = 0; (state = findInIndex(&s->interned, hash, state)) != 0;) {
        const Symbol *old = &s->all[state];
        if (old->parent != c->parent || old->table != c->table || old->kind != c->kind) continue;
        if (c->kind == textSymbol ? !isText(m, old, m->in + c->start, c->end - c->start) : old->start != c->start) continue;
        *isNew = false;
        return state;
    }
    return addToIndex(m, &s->interned, hash);
}

APART static void addSymbol(Machine *m, uint32_t table, uint8_t kind, uint32_t start, uint32_t end) {
    Symbols *s = &m->symbols;
    bool indexed = kind == textSymbol && m->program->searched[table], keyed = m->program->keyed, isNew = true;
    Symbol c = {.parent = s->top, .depth = s->all[s->top].depth + 1, .table = table, .start = start, .end = end, .kind = kind};
    /* The view must also leave any symbol that is about to be overwritten. */
    if (indexed || (!keyed && s->viewed > s->top)) view(m, s->top);
    if (indexed || (keyed && kind == textSymbol)) c.hash = hashText(m, table, m->in + start, end - start);
    c.listed = indexed && !isListed(m, table, c.hash, m->in + start, end - start);
    if (c.listed && c.depth > s->bucketCount) growBuckets(m, c.depth);
    uint32_t state = keyed ? intern(m, &c, &isNew) : s->top + 1;
    if (state == s->room) s->all = doubled(m, s->all, &s->room, sizeof(Symbol));
    if (isNew) s->all[state] = c;
    s->top = state;
}

/* Is addSymbol for a text, where the symbols are a mere stack. It is false elsewhere. */
static INLINE bool pushSymbol(Machine *m, uint32_t table, uint32_t start, uint32_t end) {
    Symbols *s = &m->symbols;
    uint32_t state = s->top + 1;
    if (m->program->keyed || m->program->searched[table] || s->viewed >= state || state == s->room) return false;
    s->all[state] = (Symbol){.parent = s->top, .depth = state, .table = table, .start = start, .end = end, .kind = textSymbol};
    s->top = state;
    return true;
}

/* Adds the operand of <scan>, if it is a count: decimal digits or, given a mask, a big-endian number. */
APART static bool addCount(Machine *m, uint32_t table, size_t start, size_t end, uint64_t mask) {
    uint64_t n = 0;
    if (mask != 0) {
        for (size_t i = start; i < end; i++) n = n << 8 | m->in[i];
        for (n &= mask; (mask & 1) == 0; mask >>= 1) n >>= 1;
    } else {
        if (start == end) return false;
        for (size_t i = start; i < end && n <= INT32_MAX; i++) {
            unsigned digit = m->in[i] - (unsigned)'0';
            if (digit > 9) return false;
            n = 10 * n + digit;
        }
    }
    if (n > INT32_MAX) return false;
    addSymbol(m, table, countSymbol, (uint32_t)n, (uint32_t)n);
    return true;
}
