/* Programs. Every instruction names its successor, next. One that can fail also
   names where to go then, alt, which is often instruction 0: that backtracks. */

typedef enum Opcode {
    // {{range .Opcodes}}
    /*{{.Name}}*/,
    // {{end}}
} Opcode;

/* What the fields of an instruction hold, and where it may stand. */
enum {
    // {{range .Operands}}
    /*{{.Name}}*/ = /*{{printf "%#x" .Value}}*/,
    // {{end}}
};

static const uint32_t operandsOf[] = {
    // {{range .Opcodes}}
    [/*{{.Name}}*/] = /*{{printf "%#x" .Value}}*/,
    // {{end}}
};

enum {
    formatVersion = /*{{.FormatVersion}}*/,
    opcodeCount = /*{{len .Opcodes}}*/,
    // {{range .Constants}}
    /*{{.Name}}*/ = /*{{.Value}}*/,
    // {{end}}
};

/* Bytes with a zero after them. */
typedef struct Text {
    const char *bytes;
    size_t length;
} Text;

typedef struct Set {
    bool has[256];
    /* If it lacks one to three bytes, as the inside of a string does, these are they. */
    bool hasFewStops;
    unsigned char stops[3];
} Set;

typedef struct Range {
    int32_t low, high;
} Range;

/* Characters, as sorted ranges. */
typedef struct Class {
    const Range *ranges;
    size_t count;
} Class;

/* An instruction as it runs. */
typedef struct Instr {
    const void *handler; /* under threaded dispatch, the address of its code */
    const struct Instr *next, *alt;
    union {
        struct {
            const Set *set;
            const struct Instr *const *jumps; /* by the byte ahead, or endOfInput */
        };
        /* With hasWord, both are in the order of memory, and mask covers b bytes. */
        struct {
            uint64_t word, mask;
        };
    };
    uint32_t x, y;
    uint16_t tag, label;
    uint8_t op, b;
} Instr;

typedef struct Entry {
    Text name;
    uint32_t pc;
} Entry;

typedef struct Program {
    const Instr *code;
    Entry *starts;
    Class *classes;
    Text *names; /* tags, labels and replacement texts */
    Text *texts;
    bool *searched; /* by symbol table: whether it has an index */
    size_t startCount, nameCount, tableCount;
    uint64_t memoCount;
    bool keyed; /* some memo depends on the symbols */
    /* Only the program that explains has these. */
    const char **items, **layout;
    size_t itemCount, layoutCount;
} Program;

/* The programs of a file, in their order. The last is left out by --no-tree. */
typedef enum Purpose { toExplain, toMatch, toParse } Purpose;

/* The head of an allocation, in a list that is freed as one. */
typedef union Block {
    union Block *older;
    max_align_t alignment;
} Block;

struct nezvm_grammar {
    Program programs[toParse + 1];
    bool buildsTrees;
    Block *memory;
};

/* Adds an allocation to a list, and returns it or null. */
static void *addBlock(Block **list, size_t count, size_t size) {
    Block *block = count <= (SIZE_MAX - sizeof(Block)) / size ? malloc(sizeof(Block) + count * size) : NULL;
    if (!block) return NULL;
    block->older = *list;
    *list = block;
    return block + 1;
}

static void freeBlocks(Block *block) {
    for (Block *older; block; block = older) {
        older = block->older;
        free(block);
    }
}
