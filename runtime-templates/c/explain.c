/* A rejected input is matched again, by a parsing machine that runs the array
   code and notes what it expected at the farthest failure. */

static int32_t operand(Explainer *x) { return code[x->pc++]; }

static Frame *topFrame(Explainer *x) { return &x->stack[x->depth - 1]; }

static Frame *openFrame(Parser *p, Explainer *x) {
    if (x->depth == x->room) x->stack = doubled(p, x->stack, &x->room, sizeof(Frame));
    Frame *f = &x->stack[x->depth++];
    *f = (Frame){.context = x->context, .pos = x->pos};
    // {{if .Symbols}}{{use "unwind"}}
    f->height = p->height;
    // {{end}}
    return f;
}

static const Frame *closeFrame(Explainer *x) {
    x->context = topFrame(x)->context;
    return &x->stack[--x->depth];
}

/* Closes a frame with its result, which is kept if the frame has a key. */
static const Frame *finishFrame(Parser *p, Explainer *x, size_t end) {
    const Frame *f = closeFrame(x);
    // {{if needs "opRecall" "opRecallWithSymbols"}}
    if (f->key) remember(p, f->key, f->pos, f->state, f->work, 0, end);
    // {{else}}
    (void)p, (void)end;
    // {{end}}
    return f;
}

/* Notes a failure here, and returns false. */
static bool expect(const Parser *p, Explainer *x, int32_t item) {
    if (x->context.quiet || x->pos < x->farthest) return false;
    if (x->pos > x->farthest) x->triedCount = x->quotedCount = 0;
    x->farthest = x->pos;
    // {{if .Symbols}}
    const Symbol *s = &p->symbols[item < 0 ? p->latest[-1 - item] : 0];
    if (item < 0 && s->kind == barrier) item = 0;
    // {{else}}
    (void)p;
    // {{end}}
    if (item != 0 && x->context.namedAt == x->pos) item = x->context.name;
    size_t number = item < 0 ? 0 : (size_t)item;
    if (*items[number] && x->listedAt[number] != x->pos + 1) {
        x->listedAt[number] = x->pos + 1;
        x->tried[x->triedCount++] = items[number];
    }
    // {{if .Symbols}}
    if (item < 0 && x->quotedCount < maxQuoted) {
        size_t length = s->end - s->start;
        char *text = x->quoted[x->quotedCount], *end = quote(text, p->in + s->start, length > 32 ? 32 : length);
        if (length > 32) memcpy(end, "...", sizeof "...");
        if (!isAmong(text, x->tried, x->triedCount)) x->tried[x->triedCount++] = x->quoted[x->quotedCount++];
    }
    // {{end}}
    return false;
}

/* Goes to the latest alternative, and tells whether there is one. */
static bool backtrack(Parser *p, Explainer *x) {
    while (x->depth > 0) {
        const Frame *f = finishFrame(p, x, fail);
        x->pos = f->pos;
        x->pc = f->alternative;
        // {{if .Symbols}}
        unwind(p, f->height);
        // {{end}}
        if (x->pc != 0) return true;
        expect(p, x, f->item);
    }
    return false;
}

/* Ends a terminal, whose last operand is its item. */
static bool consume(const Parser *p, Explainer *x, bool matched, size_t length) {
    int32_t item = operand(x);
    if (!matched) return expect(p, x, item);
    x->pos += length;
    return true;
}

// {{if needs "opSet" "opClass"}}
static bool inSet(const Parser *p, size_t pos, int32_t set) { return pos < p->end && (classes[set / 8][p->in[pos]] >> set % 8 & 1); }
// {{end}}

// {{if needs "opDecimal" "opMasked"}}{{use "declare"}}
static bool declareCount(Parser *p, uint32_t table, size_t count) {
    if (count != fail) declare(p, table, countSymbol, count, count);
    return count != fail;
}
// {{end}}

// {{if needs "opRecall" "opRecallWithSymbols"}}
/* Returns from a rule whose result is known. What a call notes depends on its
   context, so that is part of the key. */
static bool recallCall(Parser *p, Explainer *x, uint32_t rule, size_t state) {
    uint32_t context = x->context.quiet ? 1 : x->context.namedAt == x->pos ? 2 + (uint32_t)x->context.name : 0;
    size_t end = recall(p, context << 16 | rule, x->pos, state);
    if (end == unknown) {
        topFrame(x)->key = context << 16 | rule;
        topFrame(x)->state = state;
        topFrame(x)->work = p->work;
    } else if (end != fail) {
        x->pos = end;
        x->pc = closeFrame(x)->caller;
    }
    return end != fail;
}
// {{end}}

/* Runs one instruction, and tells whether it succeeded. */
static bool execute(Parser *p, Explainer *x) {
    const int32_t op = operand(x), first = op < opFail ? 0 : operand(x);
    const size_t pos = x->pos;
    switch (op) {
    case opReturn: x->pc = finishFrame(p, x, pos)->caller; break;
    case opMark: openFrame(p, x); break;
    case opOnce: openFrame(p, x); x->pc += 2; break;
    case opClose: closeFrame(x); break;
    case opRewind: x->pos = topFrame(x)->pos; break;
    case opFail: return expect(p, x, first);
    case opByte: return consume(p, x, pos < p->end && p->in[pos] == first, 1);
    // {{if needs "opLiteral"}}
    case opLiteral: {
        const Text *t = &literals[first];
        return consume(p, x, p->end - pos >= t->length && memcmp(p->in + pos, t->bytes, t->length) == 0, t->length);
    }
    // {{end}}
    // {{if needs "opCaseless"}}{{use "caseless"}}
    case opCaseless: return consume(p, x, caseless(p, pos, literals[first].bytes, literals[first].length), literals[first].length);
    // {{end}}
    // {{if needs "opSet"}}
    case opSet: return consume(p, x, inSet(p, pos, first), 1);
    // {{end}}
    // {{if needs "opClass"}}{{use "skipChar"}}
    case opClass: {
        size_t after = pos < p->end ? skipChar(p, pos, charTables[first].bounds, charTables[first].count) : fail;
        bool isByte = inSet(p, pos, operand(x));
        return consume(p, x, after != fail || isByte, after != fail ? after - pos : 1);
    }
    // {{end}}
    case opCall: openFrame(p, x)->caller = x->pc; x->pc = first; break;
    case opChoice: openFrame(p, x)->alternative = first; break;
    case opCommit: closeFrame(x); x->pc = first; break;
    case opToken: openFrame(p, x)->item = first; x->context.quiet = true; break;
    case opNot: openFrame(p, x)->alternative = first; x->context.quiet = true; break;
    case opRefuse: topFrame(x)->alternative = 0; topFrame(x)->item = first; return false;
    case opName:
        openFrame(p, x)->item = first;
        if (x->context.namedAt != pos) x->context.name = first;
        x->context.namedAt = pos;
        break;
    case opLoop:
        if (pos > topFrame(x)->pos) x->pc = first;
        // {{if .Symbols}}
        else unwind(p, topFrame(x)->height);
        // {{end}}
        closeFrame(x);
        break;
    // {{if needs "opRecall"}}
    case opRecall: return recallCall(p, x, (uint32_t)first, 0);
    // {{end}}
    // {{if needs "opRecallWithSymbols"}}
    case opRecallWithSymbols: return recallCall(p, x, (uint32_t)first, symbolState(p));
    // {{end}}
    // {{if needs "opDeclare"}}{{use "declare"}}
    case opDeclare: declare(p, (uint32_t)first, plainSymbol, topFrame(x)->pos, pos); break;
    // {{end}}
    // {{if needs "opDeclareIndexed"}}{{use "declare"}}
    case opDeclareIndexed: declare(p, (uint32_t)first, indexedSymbol, topFrame(x)->pos, pos); break;
    // {{end}}
    // {{if needs "opHide"}}{{use "declare"}}
    case opHide: declare(p, (uint32_t)first, barrier, 0, 0); break;
    // {{end}}
    // {{if needs "opUnwind"}}
    case opUnwind: unwind(p, topFrame(x)->height); break;
    // {{end}}
    // {{if needs "opIs"}}{{use "isLatest"}}
    case opIs: return isLatest(p, (uint32_t)first, topFrame(x)->pos, pos);
    // {{end}}
    // {{if needs "opIsa"}}{{use "isKnown"}}
    case opIsa: return isKnown(p, (uint32_t)first, topFrame(x)->pos, pos);
    // {{end}}
    // {{if needs "opMatch"}}{{use "skipLatest"}}
    case opMatch: {
        size_t after = skipLatest(p, (uint32_t)first, pos);
        if (after == fail) return expect(p, x, -1 - first);
        x->pos = after;
        break;
    }
    // {{end}}
    // {{if needs "opExists"}}{{use "exists"}}
    case opExists: return exists(p, (uint32_t)first) || expect(p, x, 0);
    // {{end}}
    // {{if needs "opExistsText"}}{{use "existsText"}}
    case opExistsText: {
        const Text *t = &literals[operand(x)];
        return existsText(p, (uint32_t)first, t->bytes, t->length) || expect(p, x, 0);
    }
    // {{end}}
    // {{if needs "opDecimal"}}{{use "decimalCount"}}
    case opDecimal: return declareCount(p, (uint32_t)first, decimalCount(p, topFrame(x)->pos, pos));
    // {{end}}
    // {{if needs "opMasked"}}{{use "maskedCount"}}
    case opMasked: {
        uint64_t mask = masks[operand(x)];
        return declareCount(p, (uint32_t)first, maskedCount(p, topFrame(x)->pos, pos, mask, operand(x)));
    }
    // {{end}}
    // {{if needs "opCount"}}{{use "latestCount"}}
    case opCount: openFrame(p, x)->count = latestCount(p, (uint32_t)first); break;
    case opCountDown:
        if (topFrame(x)->count-- == 0) x->pc = first;
        else openFrame(p, x);
        break;
    // {{end}}
    }
    return true;
}

/* Sets the error for an input that a start rule rejects. */
RARE static void explain(Parser *p, nez_start rule) {
    Explainer *x = p->explainer = obtained(p, calloc(1, sizeof *x));
    x->context.namedAt = fail;
    x->pc = entries[rule];
    while (execute(p, x) || backtrack(p, x)) continue;
    reject(p, x->farthest, x->tried, x->triedCount);
}
