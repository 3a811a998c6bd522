/* Decoding. Numbers are unsigned LEB128, and texts and lists start with their length. */

/* An instruction as it is stored. */
typedef struct StoredInstr {
    uint8_t op, b;
    uint16_t tag, label;
    uint32_t next, alt, x, y;
    uint64_t word;
} StoredInstr;

enum { jumpTableSize = endOfInput + 1 };

/* A program, with the parts that only verifying and linking need. */
typedef struct Stored {
    Program program;
    StoredInstr *code;
    Entry *rules;
    Set *sets;
    uint32_t *jumps; /* one table after another */
    size_t size, ruleCount, setCount, classCount, jumpTableCount, textCount;
} Stored;

typedef struct Loader {
    const char *name;
    const unsigned char *at, *end;
    Block *kept, *scratch; /* what the grammar will own, and what it will not */
    nezvm_grammar *grammar;
    nezvm_load_error *error;
    jmp_buf escape;
} Loader;

/* Names in messages are cut to this many bytes, so that the rest fits. */
#define FILE_NAME "%.400s"

PRINTF(3, 4) RARE static _Noreturn void refuse(Loader *l, nezvm_status status, const char *format, ...) {
    char *message = l->error->message;
    size_t used = (size_t)snprintf(message, sizeof l->error->message, FILE_NAME ": ", l->name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof l->error->message - used, format, arguments);
    va_end(arguments);
    l->error->status = status;
    longjmp(l->escape, 1);
}

#define DAMAGED(problem) NEZVM_BAD_FILE, "the bytecode file is damaged: " problem "; translate its grammar again"

/* Returns an array of zeros. */
static void *take(Loader *l, Block **list, size_t count, size_t size) {
    void *memory = addBlock(list, count, size);
    if (!memory) refuse(l, NEZVM_NO_MEMORY, "out of memory");
    return memset(memory, 0, count * size);
}

static uint64_t readNumber(Loader *l, uint64_t highest) {
    uint64_t n = 0;
    for (int shift = 0; l->at < l->end && (shift < 63 || *l->at <= 1); shift += 7) {
        unsigned char byte = *l->at++;
        n |= (uint64_t)(byte & 0x7f) << shift;
        if (n > highest) break;
        if (byte < 0x80) return n;
    }
    refuse(l, DAMAGED("a number is missing or too large"));
}

static uint32_t readIndex(Loader *l) { return (uint32_t)readNumber(l, INT32_MAX); }

static bool readFlag(Loader *l) { return readNumber(l, UINT8_MAX) != 0; }

/* Reads the length of a list whose elements take at least so many bytes each. */
static size_t readLength(Loader *l, size_t each) {
    uint64_t n = readIndex(l);
    if (n > (size_t)(l->end - l->at) / each) refuse(l, DAMAGED("a text or list runs past the end"));
    return (size_t)n;
}

static void skipText(Loader *l) {
    size_t length = readLength(l, 1);
    l->at += length;
}

static Text readText(Loader *l, Block **list) {
    size_t length = readLength(l, 1);
    char *bytes = memcpy(take(l, list, length + 1, 1), l->at, length);
    l->at += length;
    return (Text){bytes, length};
}

static Text *readTexts(Loader *l, size_t *count) {
    *count = readLength(l, 1);
    Text *texts = take(l, &l->kept, *count, sizeof *texts);
    for (size_t i = 0; i < *count; i++) texts[i] = readText(l, &l->kept);
    return texts;
}

static const char **readStrings(Loader *l, size_t *count) {
    *count = readLength(l, 1);
    const char **strings = take(l, &l->kept, *count, sizeof *strings);
    for (size_t i = 0; i < *count; i++) strings[i] = readText(l, &l->kept).bytes;
    return strings;
}

/* A jump table is stored as a list of runs, each a length and a target. */
static void readJumpTable(Loader *l, uint32_t *table) {
    size_t filled = 0;
    for (size_t runs = readLength(l, 2); runs > 0; runs--) {
        size_t end = filled + (size_t)readNumber(l, UINT16_MAX);
        uint32_t pc = readIndex(l);
        if (end == filled || end > jumpTableSize) refuse(l, DAMAGED("a jump table has the wrong size"));
        while (filled < end) table[filled++] = pc;
    }
    if (filled < jumpTableSize) refuse(l, DAMAGED("a jump table has the wrong size"));
}

static Entry *readEntries(Loader *l, Block **list, size_t *count) {
    *count = readLength(l, 2);
    Entry *entries = take(l, list, *count, sizeof *entries);
    for (size_t i = 0; i < *count; i++) {
        entries[i].name = readText(l, list);
        entries[i].pc = readIndex(l);
    }
    return entries;
}

static void readInstr(Loader *l, StoredInstr *in) {
    in->op = (uint8_t)readNumber(l, UINT8_MAX);
    in->b = (uint8_t)readNumber(l, UINT8_MAX);
    in->tag = (uint16_t)readNumber(l, UINT16_MAX);
    in->label = (uint16_t)readNumber(l, UINT16_MAX);
    in->next = readIndex(l);
    in->alt = readIndex(l);
    in->x = readIndex(l);
    in->y = readIndex(l);
    in->word = readNumber(l, UINT64_MAX);
}

static void readSet(Loader *l, Set *set) {
    for (size_t first = 0; first < 256; first += 64) {
        uint64_t bits = readNumber(l, UINT64_MAX);
        for (size_t i = 0; i < 64; i++) set->has[first + i] = bits >> i & 1;
    }
    size_t stops = 0;
    for (size_t byte = 0; byte < 256; byte++) {
        if (set->has[byte]) continue;
        for (size_t i = stops++; i < sizeof set->stops; i++) set->stops[i] = (unsigned char)byte;
    }
    set->hasFewStops = stops >= 1 && stops <= sizeof set->stops;
}

static Class readClass(Loader *l) {
    size_t count = readLength(l, 2);
    Range *ranges = take(l, &l->kept, count, sizeof *ranges);
    for (size_t i = 0; i < count; i++) {
        ranges[i].low = (int32_t)readIndex(l);
        ranges[i].high = (int32_t)readIndex(l);
    }
    return (Class){ranges, count};
}

static void readProgram(Loader *l, Stored *s) {
    Program *p = &s->program;
    s->size = readLength(l, 9);
    s->code = take(l, &l->scratch, s->size, sizeof *s->code);
    for (size_t i = 0; i < s->size; i++) readInstr(l, &s->code[i]);

    p->starts = readEntries(l, &l->kept, &p->startCount);
    s->rules = readEntries(l, &l->scratch, &s->ruleCount);

    s->setCount = readLength(l, 4);
    s->sets = take(l, &l->kept, s->setCount, sizeof *s->sets);
    for (size_t i = 0; i < s->setCount; i++) readSet(l, &s->sets[i]);

    s->classCount = readLength(l, 1);
    p->classes = take(l, &l->kept, s->classCount, sizeof *p->classes);
    for (size_t i = 0; i < s->classCount; i++) p->classes[i] = readClass(l);

    s->jumpTableCount = readLength(l, 3);
    if (s->jumpTableCount > maxJumpTables) refuse(l, DAMAGED("it has too many jump tables"));
    s->jumps = take(l, &l->scratch, s->jumpTableCount * jumpTableSize, sizeof *s->jumps);
    for (size_t i = 0; i < s->jumpTableCount; i++) readJumpTable(l, &s->jumps[i * jumpTableSize]);

    p->names = readTexts(l, &p->nameCount);
    p->texts = readTexts(l, &s->textCount);

    p->tableCount = readLength(l, 2);
    p->searched = take(l, &l->kept, p->tableCount, sizeof *p->searched);
    for (size_t i = 0; i < p->tableCount; i++) {
        skipText(l); /* the table's name */
        p->searched[i] = readFlag(l);
    }

    p->memoCount = readNumber(l, INT64_MAX);
    p->keyed = readFlag(l);
    p->items = readStrings(l, &p->itemCount);
    p->layout = readStrings(l, &p->layoutCount);
}
