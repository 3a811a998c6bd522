#include <setjmp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __GNUC__
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define RARE __attribute__((cold, noinline))
#define STACK_ADDRESS() ((uintptr_t)__builtin_frame_address(0))
#else
#define UNLIKELY(condition) (condition)
#define RARE
#define STACK_ADDRESS() ((uintptr_t)&(char){0})
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MAX_INPUT 4000000000u

/* What a rule returns in place of an offset. */
#define fail SIZE_MAX

typedef struct Text {
    const char *bytes;
    size_t length;
} Text;

/* The opcodes of the machine that explains a rejection, with their operands. */
enum {
    opReturn,
    opMark,   /* opens a frame */
    opOnce,   /* opens a frame in place of the choice that follows */
    opClose,
    opRewind, /* goes back to the start of the frame */
    // {{if .Symbols}}
    opUnwind,
    // {{end}}
    opFail,     /* item */
    opByte,     /* byte, item */
    opLiteral,  /* literal, item */
    opCaseless, /* literal, item */
    opSet,      /* set, item */
    opClass,    /* table of characters, set, item */
    opCall,     /* address */
    opChoice,   /* address: opens a frame whose failure leads there */
    opCommit,   /* address: closes a frame, and jumps */
    opToken,    /* item: opens a frame in which nothing is noted */
    opNot,      /* address: is a choice in which nothing is noted */
    opRefuse,   /* item: makes that frame fail */
    opName,     /* item: opens a frame that renames what is expected at its start */
    opLoop,     /* address: closes a frame, and jumps unless that consumed nothing */
    opRecall,   /* rule */
    // {{if .Symbols}}
    opRecallWithSymbols,
    opDeclare, opDeclareIndexed, opHide, opIs, opIsa, opMatch, opExists, opDecimal, /* table */
    opExistsText, /* table, literal */
    opMasked,     /* table, mask, shift */
    opCount,      /* table: opens a frame that holds its latest count */
    opCountDown,  /* address: jumps at zero, and otherwise opens a frame */
    // {{end}}
};

// {{.Data}}

/* What encloses the code that the machine runs. */
typedef struct Context {
    bool quiet;
    int32_t name; /* the item that replaces those expected at namedAt */
    size_t namedAt;
} Context;

typedef struct Frame {
    Context context;
    size_t pos;
    int32_t alternative; /* where a failure carries on, or 0 */
    int32_t item;        /* what a failure expects otherwise */
    int32_t caller;
    // {{if .Memo}}
    uint32_t key; /* of the call in the memo, or 0 */
    size_t state, work;
    // {{end}}
    // {{if .Symbols}}
    size_t height, count;
    // {{end}}
} Frame;

enum { maxQuoted = 32, quotedSize = 136 };

typedef struct Explainer {
    Context context;
    size_t pos;
    int32_t pc;
    Frame *stack;
    size_t depth, room;
    size_t farthest, triedCount, quotedCount;
    const char *tried[COUNT(items) + maxQuoted];
    size_t listedAt[COUNT(items)]; /* 1 more than the offset at which each was last tried */
    // {{if .Symbols}}
    char quoted[maxQuoted][quotedSize]; /* the symbols among those tried */
    // {{end}}
} Explainer;

// {{if .Tree}}
/* A node, or an edit on the way to one. */
typedef nez_node Cell;

enum {
    nodeEdit,
    foldEdit, /* a node that has yet to get its first child */
    linkEdit,
    tagEdit,
    textEdit,
    groupEdit /* its children are edits, kept together for the memo */
};

/* A part of a tree's memory. Runs of cells may be shared, and so never change. */
typedef struct Chunk {
    struct Chunk *older;
    size_t size;
    Cell cells[];
} Chunk;

// {{end}}
// {{if .Symbols}}
enum {
    barrier,       /* hides the earlier symbols of its table */
    plainSymbol,   /* a span of the input */
    indexedSymbol, /* the same, in a table that is searched */
    countSymbol    /* a number, kept in start and end */
};

/* An entry of the stack of symbols. Entries refer to each other by height. */
typedef struct Symbol {
    uint32_t start, end, table;
    uint32_t previous; /* in its table */
    uint8_t kind;
    // {{if .Search}}
    bool listed;    /* in the index, which leaves out one that repeats a visible one */
    uint32_t floor; /* the latest barrier of its table */
    uint32_t hash;
    uint32_t chain; /* the previous entry in its bucket */
    // {{end}}
    // {{if .SymbolMemo}}
    uint32_t state; /* the number of the stack up to here; 0 until it is asked for */
    // {{end}}
} Symbol;

// {{end}}
// {{if .SymbolMemo}}
/* The content of a stack of symbols: that of a lower one, and an entry. */
typedef struct State {
    uint32_t below, start, end, table, kind, hash;
    uint32_t chain;  /* the previous state in its bucket */
    uint32_t bucket; /* the latest state whose hash leads to this place */
} State;

// {{end}}
// {{if .Memo}}
/* A call and its result. Its state is that of the symbols, or 0 if they do not matter. */
typedef struct Call {
    uint32_t pos, rule, state;
    uint32_t end; /* 1 more than the offset after the match; 0 for a failure */
    // {{if .SymbolMemo}}
    uint32_t after; /* the state that the match left */
    // {{end}}
    // {{if .Tree}}
    bool edited;
    Cell edit;
    // {{end}}
} Call;

// {{end}}
/* The state of one pass over an input. */
typedef struct Parser {
    const unsigned char *in;
    size_t end;
    uintptr_t stackLow, stackSpan; /* where frames may lie */
    Explainer *explainer;
    // {{if .Tree}}
    Cell *edits;
    size_t top, editRoom;
    Chunk *chunk; /* the newest */
    Cell *unused; /* its free cells */
    size_t unusedCount;
    Chunk *spare; /* those of an earlier tree that are yet to be reused */
    Cell *pending; /* for ungroup */
    size_t pendingRoom;
    // {{end}}
    // {{if .Symbols}}
    Symbol *symbols; /* over one barrier for all tables */
    size_t height, symbolRoom;
    uint32_t latest[tableCount];
    // {{end}}
    // {{if .Search}}
    uint32_t *buckets; /* by hash: the latest listed symbol */
    // {{end}}
    // {{if .SymbolMemo}}
    State *states;
    size_t stateCount, stateRoom;
    // {{end}}
    // {{if .Memo}}
    Call *recent, *costly;
    size_t costlyCount, costlyRoom;
    size_t costlyEnd; /* no costly call starts at this offset or later */
    size_t work;      /* counts cache misses, but for those inside costly calls */
    // {{end}}
    nez_result *result;
    nez_status status;
    jmp_buf escape;
} Parser;

// {{include "utf8.c"}}

static void setError(Parser *p, nez_status status, size_t pos, const char *message) {
    nez_error *error = &p->result->error;
    p->status = status;
    error->offset = pos;
    error->line = error->column = 1;
    for (size_t i = 0; i < pos; i += characterLength(p->in + i, pos - i)) {
        error->line += p->in[i] == '\n';
        error->column = p->in[i] == '\n' ? 1 : error->column + 1;
    }
    snprintf(error->message, sizeof error->message, "%s", message);
}

/* Ends the pass with an error. */
RARE static _Noreturn void giveUp(Parser *p, nez_status status, size_t pos, const char *message) {
    setError(p, status, pos, message);
    longjmp(p->escape, 1);
}

/* Returns memory, unless it is null. */
static void *obtained(Parser *p, void *memory) {
    if (!memory) giveUp(p, NEZ_NO_MEMORY, 0, "out of memory");
    return memory;
}

/* Returns an array of twice the room. If that fails, the old one stays. */
RARE static void *doubled(Parser *p, void *array, size_t *room, size_t size) {
    size_t more = *room ? 2 * *room : 32;
    if (*room >= (size_t)1 << 31) giveUp(p, NEZ_LIMIT, 0, "there are too many nodes or symbols");
    array = obtained(p, *room > SIZE_MAX / 2 / size ? NULL : realloc(array, more * size));
    *room = more;
    return array;
}

// {{if needs "enter"}}
/* Starts a call that may nest deeply. */
static inline void enter(Parser *p, size_t pos) {
    if (UNLIKELY(STACK_ADDRESS() - p->stackLow > p->stackSpan))
        giveUp(p, NEZ_LIMIT, pos, "the input is nested too deeply");
}
// {{end}}

// {{if needs "skipTo"}}
/* Returns the offset of the next stop, or the end of the input. */
static inline size_t skipTo(const Parser *p, size_t pos, unsigned char stop) {
    const unsigned char *found = memchr(p->in + pos, stop, p->end - pos);
    return found ? (size_t)(found - p->in) : p->end;
}
// {{end}}

// {{if needs "skipToEither"}}
/* Is skipTo for two stops. Where it can, it looks at eight bytes at a time. */
static inline size_t skipToEither(const Parser *p, size_t pos, unsigned char a, unsigned char b) {
#if defined __GNUC__ && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    const uint64_t ones = 0x0101010101010101, highs = 0x8080808080808080;
    for (uint64_t word; p->end - pos >= 8; pos += 8) {
        memcpy(&word, p->in + pos, 8);
        uint64_t x = word ^ (ones * a), y = word ^ (ones * b);
        uint64_t zeros = (((x - ones) & ~x) | ((y - ones) & ~y)) & highs;
        if (zeros) return pos + (size_t)__builtin_ctzll(zeros) / 8;
    }
#endif
    while (pos < p->end && p->in[pos] != a && p->in[pos] != b) pos++;
    return pos;
}
// {{end}}

// {{if needs "caseless"}}
/* Tells whether text, which is ASCII in lower case, stands at pos in any case. */
static inline bool caseless(const Parser *p, size_t pos, const char *text, size_t length) {
    if (p->end - pos < length) return false;
    for (size_t i = 0; i < length; i++) {
        int byte = p->in[pos + i];
        if ((byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte) != text[i]) return false;
    }
    return true;
}
// {{end}}

// {{if needs "skipAnyChar" "strideChars"}}
/* Returns the offset after a well-formed character outside ASCII, or fail. */
static inline size_t skipAnyChar(const Parser *p, size_t pos) {
    const unsigned char *s = p->in + pos;
    size_t room = p->end - pos;
    if (room < 2 || s[1] >> 6 != 2) return fail;
    /* The first two bytes rule out overlong forms, surrogates and all past U+10FFFF. */
    unsigned head = (unsigned)s[0] << 8 | s[1];
    if (head < 0xe000) return head >= 0xc280 ? pos + 2 : fail;
    if (room < 3 || s[2] >> 6 != 2) return fail;
    if (head < 0xf000) return head >= 0xe0a0 && (head < 0xeda0 || head >= 0xee00) ? pos + 3 : fail;
    return room >= 4 && s[3] >> 6 == 2 && head >= 0xf090 && head < 0xf490 ? pos + 4 : fail;
}
// {{end}}

// {{include "stride.c"}}

// {{if needs "skipChar"}}
/* Returns the offset after a well-formed character outside ASCII that is in a table, or fail.
   There is a byte at pos. A table lists the code points at which its ranges start and stop,
   in blocks: the first in full, and the others as distances from the one before. */
static size_t skipChar(const Parser *p, size_t pos, const uint32_t *table, size_t count) {
    enum { block = 16 };
    size_t length = characterLength(p->in + pos, p->end - pos);
    if (length == 1) return fail;
    uint32_t c = (uint32_t)decode(p->in + pos, length);
    size_t low = 0, high = (count + block - 1) / block;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (table[middle * block] <= c) low = middle;
        else high = middle;
    }
    size_t passed = low * block, stop = passed + block < count ? passed + block : count;
    while (passed < stop && table[passed] <= c) c -= table[passed++];
    return passed % 2 ? pos + length : fail;
}
// {{end}}

// {{if .Tree}}
// {{include "tree.c"}}
// {{end}}

// {{if .Symbols}}
// {{include "symbols.c"}}
// {{end}}

// {{if .Memo}}
// {{include "memo.c"}}
// {{end}}

// {{include "error.c"}}

// {{include "explain.c"}}

// {{include "run.c"}}
