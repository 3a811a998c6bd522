/* Verification: every operand names something that exists, no loop can spin
   without taking steps or input, and the stack is used in order. */

static bool has(const StoredInstr *in, uint32_t operands) { return (operandsOf[in->op] & operands) != 0; }

static bool within(const StoredInstr *in, uint32_t operand, uint32_t index, uint64_t count) {
    return !has(in, operand) || index < count;
}

static bool validOperands(const Stored *s, const StoredInstr *in) {
    const Program *p = &s->program;
    return in->next < (has(in, hasNext) ? s->size : 1) && in->alt < (has(in, hasAlt) ? s->size : 1) &&
           within(in, hasSet, in->x, s->setCount) && within(in, hasClass, in->x, s->classCount) &&
           within(in, hasJumps, in->y, s->jumpTableCount) && within(in, hasTable, in->x, p->tableCount) &&
           within(in, hasText, in->y, s->textCount) && within(in, hasItem, in->x, p->itemCount) &&
           within(in, hasMemo, in->x, p->memoCount) && within(in, hasMemo, in->x, maxMemos) &&
           in->tag < p->nameCount && in->label < p->nameCount &&
           (in->op != opExpect || in->b != expectsSymbol || in->y < p->tableCount) &&
           (!has(in, hasWord) || (in->b >= 1 && in->b <= wordSize)) &&
           ((in->op != opLeaf && in->op != opNode) || in->b == kindNode || in->b == kindLink) &&
           (in->op != opMarks || in->b >= 1) &&
           (!has(in, hasMemo) || in->b == 0 || (in->b == 1 && p->keyed));
}

typedef struct Targets {
    uint32_t pcs[2 + jumpTableSize];
    size_t count;
} Targets;

/* Lists where an instruction can lead; if idly, only without advancing or taking a step. */
static void listTargets(const Stored *s, const StoredInstr *in, bool idly, Targets *t) {
    t->count = 0;
    if (idly && has(in, polls)) return;
    if (has(in, hasNext) && !(idly && has(in, advances))) t->pcs[t->count++] = in->next;
    if (has(in, hasAlt)) t->pcs[t->count++] = in->alt;
    if (!has(in, hasJumps)) return;
    const uint32_t *table = &s->jumps[(size_t)in->y * jumpTableSize];
    for (size_t i = 0; i < jumpTableSize; i++)
        if (i == 0 || table[i] != table[i - 1]) t->pcs[t->count++] = table[i];
}

/* Sorts the instructions topologically. Those of a cycle are left over. */
static bool hasIdleLoop(Loader *l, const Stored *s) {
    size_t *sources = take(l, &l->scratch, s->size, sizeof *sources), count = 0;
    uint32_t *sorted = take(l, &l->scratch, s->size, sizeof *sorted);
    Targets t;
    for (size_t pc = 0; pc < s->size; pc++) {
        listTargets(s, &s->code[pc], true, &t);
        for (size_t i = 0; i < t.count; i++) sources[t.pcs[i]]++;
    }
    for (uint32_t pc = 0; pc < s->size; pc++)
        if (sources[pc] == 0) sorted[count++] = pc;
    for (size_t done = 0; done < count; done++) {
        listTargets(s, &s->code[sorted[done]], true, &t);
        for (size_t i = 0; i < t.count; i++)
            if (--sources[t.pcs[i]] == 0) sorted[count++] = t.pcs[i];
    }
    return count < s->size;
}

/* The stack check gives each reachable instruction one stack type: the kinds of the
   frames pushed since its routine was called. Every path to the instruction must
   agree on that type, and it may only use the kind of frame that it is meant for. */

typedef enum FrameKind { noFrame, returnFrame, choiceFrame, markFrame, counterFrame, memoFrame, frameKindCount } FrameKind;

/* An index into the checker's types. Equal types have equal indexes. */
typedef uint32_t StackType;

enum { badStack, emptyStack }; /* the first comes of popping a frame that is not there */

typedef struct StackNode {
    FrameKind top;
    StackType below;
    StackType pushed[frameKindCount]; /* this type with one more frame, once that is made */
} StackNode;

typedef struct Checker {
    Loader *loader;
    const Stored *stored;
    StackNode *types;
    size_t typeCount, typeRoom;
    StackType *typeAt; /* by instruction; badStack until it is reached */
    uint32_t *reached;
    size_t reachedCount;
} Checker;

static StackType pushed(Checker *c, StackType s, FrameKind kind) {
    if (c->types[s].pushed[kind] != badStack) return c->types[s].pushed[kind];
    if (c->typeCount == c->typeRoom) {
        c->typeRoom = c->typeRoom < maxStackTypes ? 2 * c->typeRoom : c->typeRoom + UINT8_MAX;
        StackNode *types = take(c->loader, &c->loader->scratch, c->typeRoom, sizeof *types);
        c->types = memcpy(types, c->types, c->typeCount * sizeof *types);
    }
    c->types[c->typeCount] = (StackNode){.top = kind, .below = s};
    return c->types[s].pushed[kind] = (StackType)c->typeCount++;
}

static bool isOnTop(const Checker *c, StackType s, FrameKind kind) { return c->types[s].top == kind; }

static StackType popped(const Checker *c, StackType s, FrameKind kind) { return isOnTop(c, s, kind) ? c->types[s].below : badStack; }

/* Tells whether pc may be entered with a stack of type s. Any stack can backtrack. */
static bool reach(Checker *c, uint32_t pc, StackType s) {
    if (s == badStack) return false;
    if (c->typeAt[pc] == badStack) {
        c->typeAt[pc] = s;
        c->reached[c->reachedCount++] = pc;
    }
    return pc == 0 || c->typeAt[pc] == s;
}

static bool reachAll(Checker *c, const StoredInstr *in, StackType s) {
    Targets t;
    listTargets(c->stored, in, false, &t);
    for (size_t i = 0; i < t.count; i++)
        if (!reach(c, t.pcs[i], s)) return false;
    return true;
}

/* Tells whether an instruction may run on a stack of type s, and its successors on
   the stacks that it leaves them. */
static bool fitsStack(Checker *c, const StoredInstr *in, StackType s) {
    switch ((Opcode)in->op) {
    case opFail: case opByte: case opSet: case opWord: case opPeek: case opCaseless: case opChar: case opTest:
    case opSwitch: case opSpan: case opSpanswitch: case opPeekswitch: case opBytespan: case opUntil:
    case opLabel: case opTag: case opReplace: case opMatch: case opExists: case opExiststext: case opHide:
    case opExpect: case opOpen: case opClose:
        return reachAll(c, in, s);
    case opRewind: case opLeaf: case opNode: case opFold: case opLink: case opResolve: case opDrop:
    case opSymbol: case opIs: case opIsa: case opBlock: case opScan:
        return reachAll(c, in, popped(c, s, markFrame));
    case opEnd: return s == emptyStack && reachAll(c, in, s);
    case opCall: return reach(c, in->next, s) && reach(c, in->alt, pushed(c, emptyStack, returnFrame));
    case opReturn: return isOnTop(c, s, returnFrame);
    case opChoice: return reach(c, in->next, pushed(c, s, choiceFrame)) && reach(c, in->alt, s);
    case opCommit: return reachAll(c, in, popped(c, s, isOnTop(c, s, counterFrame) ? counterFrame : choiceFrame));
    case opFailtwice: return isOnTop(c, s, choiceFrame);
    case opProgress: return reachAll(c, in, popped(c, s, isOnTop(c, s, markFrame) ? markFrame : choiceFrame));
    case opMark: return reachAll(c, in, pushed(c, s, markFrame));
    case opMarks:
        for (int i = 0; i < in->b; i++) s = pushed(c, s, markFrame);
        return reachAll(c, in, s);
    case opCount: return reachAll(c, in, pushed(c, s, counterFrame));
    case opCountdown: return isOnTop(c, s, counterFrame) && reachAll(c, in, s);
    case opMemo: return reach(c, in->next, s) && reach(c, in->alt, pushed(c, s, memoFrame));
    case opStore: return reachAll(c, in, popped(c, popped(c, s, choiceFrame), memoFrame));
    case opStorefail: return isOnTop(c, s, memoFrame);
    case opEnter: case opLeave: break; /* never stored */
    }
    return false;
}

static void verifyStack(Loader *l, const Stored *s) {
    Checker c = {.loader = l, .stored = s, .typeCount = emptyStack + 1, .typeRoom = 64};
    c.types = take(l, &l->scratch, c.typeRoom, sizeof *c.types);
    c.typeAt = take(l, &l->scratch, s->size, sizeof *c.typeAt);
    c.reached = take(l, &l->scratch, s->size, sizeof *c.reached);
    for (size_t i = 0; i < s->program.startCount; i++) reach(&c, s->program.starts[i].pc, emptyStack);
    for (size_t done = 0; done < c.reachedCount; done++) {
        size_t pc = c.reached[done];
        if (!fitsStack(&c, &s->code[pc], c.typeAt[pc])) refuse(l, DAMAGED("instruction %zu misuses the stack"), pc);
        if (c.typeCount > maxStackTypes) refuse(l, DAMAGED("the code nests too deeply"));
    }
}

static bool isBlank(const StoredInstr *in) {
    return !(in->op || in->b || in->tag || in->label || in->next || in->alt || in->x || in->y || in->word);
}

static bool jumpsStayInside(const Stored *s) {
    bool inside = true;
    for (size_t i = 0; i < s->program.startCount; i++) inside &= s->program.starts[i].pc < s->size;
    for (size_t i = 0; i < s->ruleCount; i++) inside &= s->rules[i].pc < s->size;
    for (size_t i = 0; i < s->jumpTableCount * jumpTableSize; i++) inside &= s->jumps[i] < s->size;
    return inside;
}

static void verify(Loader *l, const Stored *s, Purpose purpose) {
    const Program *p = &s->program;
    const uint32_t forbidden = observes | (purpose == toParse ? 0u : builds) | (purpose == toExplain ? 0u : explains);
    if (s->size == 0 || !isBlank(&s->code[0]) || p->startCount == 0 || p->nameCount == 0 || p->nameCount > maxNames ||
        (purpose == toExplain && p->itemCount == 0))
        refuse(l, DAMAGED("a program is incomplete"));
    if (!jumpsStayInside(s)) refuse(l, DAMAGED("a jump leaves the code"));
    for (size_t pc = 0; pc < s->size; pc++) {
        const StoredInstr *in = &s->code[pc];
        if (in->op >= opcodeCount || !validOperands(s, in) || has(in, forbidden))
            refuse(l, DAMAGED("instruction %zu is not valid"), pc);
    }
    if (hasIdleLoop(l, s)) refuse(l, DAMAGED("the code loops without consuming"));
    verifyStack(l, s);
}
