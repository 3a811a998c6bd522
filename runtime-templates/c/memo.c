/* The memo keeps the results of calls. A direct-mapped cache has the recent ones.
   Costly ones, which took many calls to compute, are also kept until the parse
   ends, so recomputing an evicted result takes a bounded number of calls. */
enum { recentSize = 1 << 9, costlyWork = 128 };

/* What recall returns for a call that it has not seen. */
#define unknown (fail - 1)

static inline Call *recentSlot(const Parser *p, uint32_t rule, size_t pos) { return &p->recent[(pos * 23 + rule) % recentSize]; }

static inline bool isCall(const Call *call, uint32_t rule, size_t pos, size_t state) {
    return call->pos == pos && call->rule == rule && call->state == state;
}

/* Returns the place of a costly call, where the rule is 0 if it is not there. */
static Call *costlySlot(const Parser *p, uint32_t rule, size_t pos, size_t state) {
    const uint64_t odd = 0x9e3779b97f4a7c15;
    for (size_t i = (size_t)(((pos * odd + state) * odd + rule) * odd >> 32);; i++) {
        Call *slot = &p->costly[i & (p->costlyRoom - 1)];
        if (slot->rule == 0 || isCall(slot, rule, pos, state)) return slot;
    }
}

RARE static void keepCostly(Parser *p, const Call *call) {
    if (2 * ++p->costlyCount > p->costlyRoom) {
        Call *old = p->costly;
        size_t oldRoom = p->costlyRoom, room = oldRoom ? 2 * oldRoom : 64;
        p->costly = obtained(p, calloc(room, sizeof(Call)));
        p->costlyRoom = room;
        for (size_t i = 0; i < oldRoom; i++)
            if (old[i].rule != 0) *costlySlot(p, old[i].rule, old[i].pos, old[i].state) = old[i];
        free(old);
    }
    *costlySlot(p, call->rule, call->pos, call->state) = *call;
    if (call->pos >= p->costlyEnd) p->costlyEnd = (size_t)call->pos + 1;
}

/* Repeats a known call, with its edits and symbols, and returns its result. */
static size_t recall(Parser *p, uint32_t rule, size_t pos, size_t state) {
    const Call *call = recentSlot(p, rule, pos);
    if (!isCall(call, rule, pos, state) && (pos >= p->costlyEnd || (call = costlySlot(p, rule, pos, state))->rule == 0)) {
        p->work++;
        return unknown;
    }
    // {{if .SymbolMemo}}
    if (call->after != call->state) replay(p, call->state, call->after);
    // {{end}}
    // {{if .Tree}}
    if (call->edited) *push(p) = call->edit;
    // {{end}}
    return (size_t)call->end - 1;
}

/* Notes and returns the result of a call, which began at the given count of
   work and left that many edits. */
static size_t remember(Parser *p, uint32_t rule, size_t pos, size_t state, size_t work, size_t edits, size_t end) {
    Call *call = recentSlot(p, rule, pos);
    call->pos = (uint32_t)pos;
    call->rule = rule;
    call->state = (uint32_t)state;
    call->end = (uint32_t)(end + 1);
    // {{if .SymbolMemo}}
    call->after = (uint32_t)(state != 0 && end != fail ? symbolState(p) : state);
    // {{end}}
    // {{if .Tree}}
    call->edited = edits > 0 && end != fail;
    if (call->edited) {
        if (edits > 1) group(p, edits);
        call->edit = p->edits[p->top - 1];
    }
    // {{else}}
    (void)edits;
    // {{end}}
    if (UNLIKELY(p->work - work >= costlyWork)) {
        keepCostly(p, call);
        p->work = work;
    }
    return end;
}
