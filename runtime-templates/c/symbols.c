// {{if needs "spells"}}
static inline bool spells(const Parser *p, uint32_t start, uint32_t end, const void *text, size_t length) {
    return end - start == length && memcmp(p->in + start, text, length) == 0;
}
// {{end}}

// {{if needs "hashOf"}}
/* The parser's address varies the hash, so that no input is slow every time. */
static uint32_t hashOf(const Parser *p, uint64_t salt, const unsigned char *text, size_t length) {
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t hash = ((uintptr_t)p ^ salt) * odd;
    for (size_t i = 0; i < length; i++) hash = ((hash ^ hash >> 29) + text[i]) * odd;
    return (uint32_t)(hash >> 32);
}
// {{end}}

// {{if .Search}}
static inline uint32_t *bucketOf(const Parser *p, uint32_t hash) { return &p->buckets[hash & (p->symbolRoom - 1)]; }

static void list(Parser *p, size_t at) {
    uint32_t *bucket = bucketOf(p, p->symbols[at].hash);
    p->symbols[at].chain = *bucket;
    *bucket = (uint32_t)at;
}
// {{end}}

// {{if needs "find"}}{{use "spells"}}
/* Reports whether text is a visible symbol of a table. */
static bool find(const Parser *p, uint32_t table, uint32_t hash, const void *text, size_t length) {
    uint32_t floor = p->symbols[p->latest[table]].floor;
    for (uint32_t at = *bucketOf(p, hash); at > floor; at = p->symbols[at].chain) {
        const Symbol *s = &p->symbols[at];
        if (s->hash == hash && s->table == table && spells(p, s->start, s->end, text, length)) return true;
    }
    return false;
}
// {{end}}

// {{if needs "existsText"}}{{use "find" "hashOf"}}
static bool existsText(const Parser *p, uint32_t table, const void *text, size_t length) {
    return find(p, table, hashOf(p, table, text, length), text, length);
}
// {{end}}

// {{if needs "isKnown"}}{{use "existsText"}}
static inline bool isKnown(const Parser *p, uint32_t table, size_t start, size_t end) {
    return existsText(p, table, p->in + start, end - start);
}
// {{end}}

RARE static void growSymbols(Parser *p) {
    p->symbols = doubled(p, p->symbols, &p->symbolRoom, sizeof(Symbol));
    // {{if .Search}}
    uint32_t *buckets = obtained(p, calloc(p->symbolRoom, sizeof *buckets));
    free(p->buckets);
    p->buckets = buckets;
    for (size_t at = 0; at < p->height; at++)
        if (p->symbols[at].listed) list(p, at);
    // {{end}}
}

// {{if needs "declare"}}
static inline void declare(Parser *p, uint32_t table, uint8_t kind, size_t start, size_t end) {
    if (UNLIKELY(p->height == p->symbolRoom)) growSymbols(p);
    Symbol *s = &p->symbols[p->height];
    *s = (Symbol){.start = (uint32_t)start, .end = (uint32_t)end, .table = table, .kind = kind, .previous = p->latest[table]};
    // {{if .Search}}{{use "find" "hashOf"}}
    s->floor = kind == barrier ? (uint32_t)p->height : p->symbols[s->previous].floor;
    if (kind == indexedSymbol) {
        s->hash = hashOf(p, table, p->in + start, end - start);
        s->listed = !find(p, table, s->hash, p->in + start, end - start);
        if (s->listed) list(p, p->height);
    }
    // {{end}}
    p->latest[table] = (uint32_t)p->height++;
}
// {{end}}

// {{if needs "unwind"}}
/* Drops the symbols from a height on. */
static void unwind(Parser *p, size_t height) {
    while (p->height > height) {
        const Symbol *s = &p->symbols[--p->height];
        p->latest[s->table] = s->previous;
        // {{if .Search}}
        if (s->listed) *bucketOf(p, s->hash) = s->chain;
        // {{end}}
    }
}
// {{end}}

// {{if needs "exists"}}
static inline bool exists(const Parser *p, uint32_t table) { return p->symbols[p->latest[table]].kind != barrier; }
// {{end}}

// {{if needs "isLatest"}}{{use "spells"}}
static inline bool isLatest(const Parser *p, uint32_t table, size_t start, size_t end) {
    const Symbol *s = &p->symbols[p->latest[table]];
    return s->kind != barrier && spells(p, s->start, s->end, p->in + start, end - start);
}
// {{end}}

// {{if needs "skipLatest"}}{{use "spells"}}
/* Matches the latest symbol. The span of a barrier is empty. */
static size_t skipLatest(const Parser *p, uint32_t table, size_t pos) {
    const Symbol *s = &p->symbols[p->latest[table]];
    size_t length = s->end - s->start;
    return length <= p->end - pos && spells(p, s->start, s->end, p->in + pos, length) ? pos + length : fail;
}
// {{end}}

// {{if needs "latestCount"}}
static inline size_t latestCount(const Parser *p, uint32_t table) { return p->symbols[p->latest[table]].start; }
// {{end}}

// {{if needs "decimalCount"}}
/* Reads a span as a count, or fails. */
static size_t decimalCount(const Parser *p, size_t start, size_t end) {
    uint64_t n = 0;
    for (size_t i = start; i < end; i++) {
        unsigned digit = p->in[i] - (unsigned)'0';
        n = 10 * n + digit;
        if (digit > 9 || n > INT32_MAX) return fail;
    }
    return start == end ? fail : (size_t)n;
}
// {{end}}

// {{if needs "maskedCount"}}
/* Reads some bits of a big-endian number as a count, or fails. */
static size_t maskedCount(const Parser *p, size_t start, size_t end, uint64_t mask, int shift) {
    uint64_t n = 0;
    for (size_t i = start; i < end; i++) n = n << 8 | p->in[i];
    n = (n & mask) >> shift;
    return n > INT32_MAX ? fail : (size_t)n;
}
// {{end}}

// {{if .SymbolMemo}}{{use "declare" "hashOf" "spells"}}
static void listState(Parser *p, size_t number) {
    State *home = &p->states[p->states[number].hash & (p->stateRoom - 1)];
    p->states[number].chain = home->bucket;
    home->bucket = (uint32_t)number;
}

/* Makes room for more states. The numbers 0 and 1 have no entry of their own. */
RARE static void growStates(Parser *p) {
    p->states = doubled(p, p->states, &p->stateRoom, sizeof(State));
    for (size_t i = 0; i < p->stateRoom; i++) p->states[i].bucket = 0;
    for (size_t number = 2; number < p->stateCount; number++) listState(p, number);
}

/* Returns the number of the state that a symbol makes of another. */
static uint32_t stateAfter(Parser *p, uint32_t below, const Symbol *s) {
    bool count = s->kind == countSymbol;
    const unsigned char *text = count ? p->in : p->in + s->start;
    size_t length = s->end - s->start;
    uint32_t hash = hashOf(p, (uint64_t)below << 32 | (count ? s->start : s->table), text, length);
    if (p->stateCount >= p->stateRoom) growStates(p);
    for (uint32_t n = p->states[hash & (p->stateRoom - 1)].bucket; n != 0; n = p->states[n].chain) {
        const State *t = &p->states[n];
        if (t->hash == hash && t->below == below && t->table == s->table && t->kind == s->kind &&
            (count ? t->start == s->start : spells(p, t->start, t->end, text, length)))
            return n;
    }
    State *fresh = &p->states[p->stateCount];
    *fresh = (State){below, s->start, s->end, s->table, s->kind, hash, 0, fresh->bucket};
    listState(p, p->stateCount);
    return (uint32_t)p->stateCount++;
}

/* Returns a number that only stacks with the same content share. */
static size_t symbolState(Parser *p) {
    size_t at = p->height - 1;
    while (p->symbols[at].state == 0) at--;
    for (; at + 1 < p->height; at++) p->symbols[at + 1].state = stateAfter(p, p->symbols[at].state, &p->symbols[at + 1]);
    return p->symbols[at].state;
}

/* Declares the symbols that lead from the present state to a later one. It
   first writes their states, last to first, into the places that they will take. */
static void replay(Parser *p, uint32_t now, uint32_t later) {
    size_t height = p->height;
    for (uint32_t n = later; n != now; n = p->states[n].below) height++;
    while (height > p->symbolRoom) growSymbols(p);
    for (size_t at = height; later != now; later = p->states[later].below) p->symbols[--at].state = later;
    while (p->height < height) {
        uint32_t n = p->symbols[p->height].state;
        const State *t = &p->states[n];
        declare(p, t->table, (uint8_t)t->kind, t->start, t->end);
        p->symbols[p->height - 1].state = n;
    }
}
// {{end}}

static void startSymbols(Parser *p) {
    growSymbols(p);
    p->symbols[p->height++] = (Symbol){.kind = barrier};
    // {{if .SymbolMemo}}
    p->symbols[0].state = 1;
    p->stateCount = 2;
    // {{end}}
}
