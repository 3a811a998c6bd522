/* The machine has an input offset, a stack of frames, a stack of tree edits, the
   symbols and a memo. Failure pops to the nearest choice point, which restores the
   offset, the height of the edits and the state of the symbols.

   Verified code pops frames in order. So no frame has an offset past the machine's,
   and in a program that builds trees none has a height above the edits. */

enum { maxInput = 1 << 30, explainingDepth = 64000000 };

typedef struct Frame {
    const Instr *alt; /* where failure resumes; null unless this is a choice point */
    union {
        struct { /* of a choice point or a mark */
            uint32_t pos, height, symbols;
        };
        struct { /* of a call that the memo lacks */
            uint32_t pos, misses, symbols;
        } call;
        const Instr *caller;
        uint32_t counter;
    };
} Frame;

/* A node, or an edit on the way to one. */
typedef nezvm_node Cell;

/* Finds the items of an append-only list by their hash. They count from 1. */
typedef struct Index {
    struct Slot {
        uint32_t hash, chain; /* of the item with this number */
        uint32_t bucket;      /* the latest item whose hash leads here */
    } *slots;
    size_t count, room;
} Index;

typedef struct Symbol {
    uint32_t parent, depth, table;
    uint32_t start, end; /* the span of a text; a count is in both */
    uint32_t hash;
    uint8_t kind;
    bool listed; /* in the buckets, which leave out a text that repeats a visible one */
    /* The view keeps these. */
    uint32_t previous; /* the table's last symbol before this one */
    uint32_t floor;    /* the depth up to which the table is hidden */
    uint32_t chain;    /* the next symbol in its bucket */
} Symbol;

/* Symbols form a tree, each pointing to the one added before it, so a state is an
   index and backtracking is one assignment. Lookups use a view of one state. */
typedef struct Symbols {
    uint32_t top, viewed;
    Symbol *all; /* the first is the empty state */
    size_t room;
    uint32_t *latest;  /* by table, in the viewed state */
    uint32_t *buckets; /* the searched tables, in the viewed state */
    uint32_t *path;
    size_t bucketCount, pathRoom;
    /* If a memo is keyed on states, equal states must be identical. No symbol is
       then overwritten, and this finds one that is added again. */
    Index interned;
} Symbols;

typedef struct Key {
    uint32_t pos;
    uint32_t rule;    /* from 1 */
    uint32_t symbols; /* their state, if the rule touches them */
    uint32_t name;    /* see nameAt */
} Key;

/* The result of a call. */
typedef struct Call {
    Key key;
    uint32_t end, symbols;
    Cell edit; /* unless its kind is blank */
} Call;

typedef struct Memo {
    Call *recent, *costly;
    size_t recentMask, stride, costlyRoom;
    Index costlyIndex;
    size_t costlyEnd; /* no costly call starts at this offset or later */
    uint32_t misses;  /* but for those inside costly calls; it may wrap around */
} Memo;

/* An item that was expected or, if that is null, a symbol. */
typedef struct Expected {
    const char *item;
    uint32_t start, end;
} Expected;

/* What has failed at the farthest offset. */
typedef struct Expectations {
    size_t pos;
    Expected *tried;
    size_t count, room;
    uint32_t *listedAt; /* by item: 1 more than the offset at which it was last tried */
    Index distinct;
} Expectations;

/* The state of one pass over an input. */
typedef struct Machine {
    const Program *program;
    Purpose purpose;
    const unsigned char *in;
    size_t end;
    size_t pos; /* for errors; the loop stores it before it calls what may give up */
    bool prefix;
    int64_t stepsLeft;
    size_t memoryLeft, maxDepth;

    Frame *stack, *stackEnd;
    size_t stackRoom;

    Cell *edits, *pending;
    size_t height, editRoom, pendingRoom;
    Cell *unused; /* the free cells of the tree's newest chunk */
    size_t unusedCount, chunkSize;

    Symbols symbols;
    Memo memo;
    Expectations expectations;

    Block *kept, *scratch; /* what the result will own, and what it will not */
    nezvm_result *result;
    nezvm_status status;
    jmp_buf escape;
} Machine;

static void setError(Machine *m, nezvm_status status, size_t pos, const char *message) {
    nezvm_error *error = &m->result->error;
    m->status = status;
    error->message = message;
    error->offset = pos;
    error->line = error->column = 1;
    for (size_t i = 0; i < pos; i += characterLength(m->in + i, pos - i)) {
        error->line += m->in[i] == '\n';
        error->column = m->in[i] == '\n' ? 1 : error->column + 1;
    }
}

/* Ends the pass with an error. */
RARE static _Noreturn void giveUp(Machine *m, nezvm_status status, const char *message) {
    setError(m, status, m->pos, message);
    longjmp(m->escape, 1);
}

RARE static _Noreturn void outOfSteps(Machine *m) { giveUp(m, NEZVM_LIMIT, "the parse takes more steps than its limit"); }

/* The verifier does not follow the stack of edits, so this fault is found as code runs. */
RARE static _Noreturn void noEdit(Machine *m) {
    giveUp(m, NEZVM_BAD_FILE, "the bytecode is not valid: an instruction finds nothing to label or to close");
}

static inline void step(Machine *m) {
    if (UNLIKELY(--m->stepsLeft < 0)) outOfSteps(m);
}

static void chargeMemory(Machine *m, size_t count, size_t size) {
    if (count > m->memoryLeft / size || count > INT32_MAX / 2) giveUp(m, NEZVM_LIMIT, "the parse takes more memory than its limit");
    m->memoryLeft -= count * size;
}

static void *obtained(Machine *m, void *memory) {
    if (!memory) giveUp(m, NEZVM_NO_MEMORY, "out of memory");
    return memory;
}

static void *obtainBlock(Machine *m, Block **list, size_t count, size_t size) {
    chargeMemory(m, count, size);
    return obtained(m, addBlock(list, count, size));
}

/* Returns an array of zeros, which lasts as long as the pass. */
static void *zeros(Machine *m, size_t count, size_t size) { return memset(obtainBlock(m, &m->scratch, count, size), 0, count * size); }

/* Returns an array with twice the room. If that fails, the old one stays. */
APART static void *doubled(Machine *m, void *array, size_t *room, size_t size) {
    size_t more = *room ? *room : 32;
    chargeMemory(m, more, size);
    array = obtained(m, realloc(array, (*room + more) * size));
    *room += more;
    return array;
}

/* Makes room for count frames at sp, and returns where that place is now. */
APART static Frame *growStack(Machine *m, Frame *sp, size_t count) {
    size_t used = sp ? (size_t)(sp - m->stack) : 0;
    if (used + count - 1 > m->maxDepth) giveUp(m, NEZVM_LIMIT, "the input is nested too deeply"); /* the first frame is free */
    while (used + count > m->stackRoom) m->stack = doubled(m, m->stack, &m->stackRoom, sizeof(Frame));
    m->stackEnd = m->stack + (m->stackRoom <= m->maxDepth ? m->stackRoom : m->maxDepth + 1);
    return m->stack + used;
}
