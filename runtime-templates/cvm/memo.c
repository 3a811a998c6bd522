/* The memo. A direct-mapped cache has the recent results. Costly ones, which took
   many misses to compute, are also kept until the pass ends, so recomputing an
   evicted result takes a bounded number of misses. */

enum { maxRecent = 1 << 11, costlyMisses = 64 };

/* The end of a call or a pass that did not match. */
#define FAILED UINT32_MAX

static void startMemo(Machine *m) {
    size_t slots = 64;
    while (slots < maxRecent && slots / 4 < m->end) slots *= 2;
    m->memo.recent = zeros(m, slots, sizeof(Call));
    m->memo.recentMask = slots - 1;
    m->memo.stride = (size_t)m->program->memoCount | 1;
}

static inline Key keyOf(const Machine *m, const Instr *ip, size_t pos, uint32_t symbols) {
    return (Key){(uint32_t)pos, ip->x + 1, symbols, m->purpose == toExplain ? nameAt(m, pos) : 0};
}

static inline bool sameKey(Key a, Key b) { return a.pos == b.pos && a.rule == b.rule && a.symbols == b.symbols && a.name == b.name; }

static inline Call *recentSlot(const Memo *t, Key key) {
    return &t->recent[(key.pos * t->stride + key.rule + key.symbols * 0x9e3779b1u) & t->recentMask];
}

static uint32_t hashKey(Key key) { return hashPair((uint64_t)key.pos << 32 | key.rule, (uint64_t)key.name << 32 | key.symbols); }

APART static const Call *findCostly(const Memo *t, Key key) {
    uint32_t hash = hashKey(key);
    for (uint32_t item = 0; (item = findInIndex(&t->costlyIndex, hash, item)) != 0;)
        if (sameKey(t->costly[item - 1].key, key)) return &t->costly[item - 1];
    return NULL;
}

RARE static void keepCostly(Machine *m, const Call *call) {
    Memo *t = &m->memo;
    if (t->costlyIndex.count == t->costlyRoom) t->costly = doubled(m, t->costly, &t->costlyRoom, sizeof(Call));
    uint32_t item = addToIndex(m, &t->costlyIndex, hashKey(call->key));
    t->costly[item - 1] = *call;
    if (call->key.pos >= t->costlyEnd) t->costlyEnd = (size_t)call->key.pos + 1;
}

/* Returns the known result of a call, or null. */
static inline const Call *recall(const Memo *t, Key key) {
    const Call *call = recentSlot(t, key);
    return sameKey(call->key, key) ? call : key.pos < t->costlyEnd ? findCostly(t, key) : NULL;
}

/* Stores the result of the call that pushed a frame, with its edit, if that is not null. */
static inline void remember(Machine *m, const Instr *ip, const Frame *frame, uint32_t end, const Cell *edit) {
    Memo *t = &m->memo;
    Key key = keyOf(m, ip, frame->call.pos, frame->call.symbols);
    Call *call = recentSlot(t, key);
    call->key = key;
    call->end = end;
    call->symbols = m->symbols.top;
    if (edit) call->edit = *edit;
    else call->edit.kind_ = kindBlank;
    if (UNLIKELY(t->misses - frame->call.misses >= costlyMisses)) {
        keepCostly(m, call);
        t->misses = frame->call.misses;
    }
}
