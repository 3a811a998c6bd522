/* Loading. A file is the magic, the format version as four little-endian bytes,
   the SHA-256 of all other bytes, and a body. */

static const char magic[] = "\x89NZB\r\n\x1a\n";

enum { versionAt = sizeof magic - 1, sumAt = versionAt + 4, headerSize = sumAt + sumSize, maxFile = 256 << 20 };

static void checksum(const unsigned char *file, size_t length, unsigned char sum[sumSize]) {
    Sha256 s = shaStart();
    shaAdd(&s, file, sumAt);
    shaAdd(&s, file + headerSize, length - headerSize);
    shaFinish(&s, sum);
}

/* The message ends in a command, which must be safe to paste into a shell. */
static _Noreturn void refuseVersion(Loader *l, const char *what, unsigned long found, unsigned long wanted) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
    const char *name = l->name[0] == '-' || strchr(l->name, '\'') ? "FILE" : l->name;
    const char *mark = name[strspn(name, plain)] == '\0' ? "" : "'";
    refuse(l, NEZVM_OTHER_VERSION,
           "the bytecode file has %s %lu, and this library reads %lu; remake both with: neztrans translate -t cvm -d new %s" FILE_NAME "%s",
           what, found, wanted, mark, name, mark);
}

static void readHeader(Loader *l) {
    const unsigned char *file = l->at;
    size_t length = (size_t)(l->end - file);
    if (length < 4 || memcmp(file, magic, 4) != 0) refuse(l, NEZVM_BAD_FILE, "not a neztrans bytecode file, or its start is damaged");
    if (length < headerSize) refuse(l, DAMAGED("it is cut short"));
    if (length > maxFile) refuse(l, NEZVM_BAD_FILE, "the file is larger than %d MiB", maxFile >> 20);
    unsigned char sum[sumSize];
    checksum(file, length, sum);
    if (memcmp(file, magic, versionAt) != 0 || memcmp(file + sumAt, sum, sumSize) != 0)
        refuse(l, DAMAGED("its checksum does not match"));
    unsigned long version = 0;
    for (size_t i = sumAt; i > versionAt; i--) version = version << 8 | file[i - 1];
    if (version != formatVersion) refuseVersion(l, "format version", version, formatVersion);
    l->at += headerSize;
}

static void linkWord(Instr *to, const StoredInstr *in) {
    unsigned char word[wordSize] = {0}, mask[wordSize] = {0};
    for (int i = 0; i < in->b; i++) {
        word[i] = (unsigned char)(in->word >> 8 * i);
        mask[i] = 0xff;
    }
    memcpy(&to->word, word, wordSize);
    memcpy(&to->mask, mask, wordSize);
}

static void setHandlers(Instr *code, size_t size);

/* Turns the indexes in verified code into pointers. */
static const Instr *linkCode(Loader *l, const Stored *s) {
    Instr *code = take(l, &l->kept, s->size, sizeof *code);
    const Instr **jumps = take(l, &l->kept, s->jumpTableCount * jumpTableSize, sizeof *jumps);
    for (size_t i = 0; i < s->jumpTableCount * jumpTableSize; i++) jumps[i] = &code[s->jumps[i]];
    for (size_t pc = 0; pc < s->size; pc++) {
        const StoredInstr *in = &s->code[pc];
        Instr *to = &code[pc];
        *to = (Instr){.next = &code[in->next], .alt = &code[in->alt], .word = in->word, .x = in->x, .y = in->y,
                      .tag = in->tag, .label = in->label, .op = in->op, .b = in->b};
        if (has(in, hasWord)) linkWord(to, in);
        if (has(in, hasSet)) to->set = &s->sets[in->x];
        if (has(in, hasJumps)) to->jumps = &jumps[(size_t)in->y * jumpTableSize];
    }
    setHandlers(code, s->size);
    return code;
}

static bool spells(Text text, const char *bytes, size_t length) {
    return text.length == length && memcmp(text.bytes, bytes, length) == 0;
}

static bool haveSameStarts(const Program *a, const Program *b) {
    bool same = a->startCount == b->startCount;
    for (size_t i = 0; same && i < a->startCount; i++)
        same = spells(a->starts[i].name, b->starts[i].name.bytes, b->starts[i].name.length);
    return same;
}

APART static void readGrammar(Loader *l) {
    readHeader(l);
    /* The grammar's name and text, its start rules and its conditions serve to remake the file. */
    skipText(l);
    skipText(l);
    for (int list = 0; list < 2; list++)
        for (size_t n = readLength(l, 1); n > 0; n--) skipText(l);
    bool buildsTrees = !readFlag(l);
    unsigned long instructionSet = (unsigned long)readNumber(l, UINT32_MAX);
    if (instructionSet != NEZVM_INSTRUCTION_SET) refuseVersion(l, "instruction set", instructionSet, NEZVM_INSTRUCTION_SET);

    Stored stored[toParse + 1] = {0};
    size_t count = readLength(l, 1);
    if (count != (buildsTrees ? toParse : toMatch) + 1u) refuse(l, DAMAGED("it holds the wrong number of programs"));
    for (size_t i = 0; i < count; i++) readProgram(l, &stored[i]);
    if (l->at < l->end) refuse(l, DAMAGED("it goes on after its end"));

    nezvm_grammar *grammar = take(l, &l->kept, 1, sizeof *grammar);
    for (size_t i = 0; i < count; i++) {
        if (!haveSameStarts(&stored[i].program, &stored[0].program)) refuse(l, DAMAGED("its programs have different start rules"));
        verify(l, &stored[i], (Purpose)i);
        grammar->programs[i] = stored[i].program;
        grammar->programs[i].code = linkCode(l, &stored[i]);
    }
    grammar->buildsTrees = buildsTrees;
    grammar->memory = l->kept;
    l->kept = NULL;
    l->grammar = grammar;
}

/* Is where refuse returns to. It has no variable that the jump could spoil. */
APART static void guardedRead(Loader *l) {
    if (setjmp(l->escape) == 0) readGrammar(l);
}

nezvm_grammar *nezvm_load(const char *name, const void *bytes, size_t length, nezvm_load_error *error) {
    nezvm_load_error unwanted = {0};
    Loader l = {.name = name ? name : "FILE", .at = bytes ? bytes : "", .error = error ? error : &unwanted};
    l.end = l.at + length;
    guardedRead(&l);
    freeBlocks(l.kept);
    freeBlocks(l.scratch);
    return l.grammar;
}

static nezvm_grammar *cannotRead(const char *path, nezvm_status status, const char *problem, nezvm_load_error *error) {
    if (error) {
        error->status = status;
        snprintf(error->message, sizeof error->message, FILE_NAME ": %s", path, problem);
    }
    return NULL;
}

nezvm_grammar *nezvm_load_file(const char *path, nezvm_load_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) return cannotRead(path, NEZVM_BAD_FILE, strerror(errno), error);
    unsigned char *bytes = NULL, *larger;
    size_t length = 0, room = 0;
    do {
        room = room < maxFile / 2 ? 2 * room + 65536 : maxFile + 1;
        larger = realloc(bytes, room);
        if (!larger) break;
        bytes = larger;
        length += fread(bytes + length, 1, room - length, file);
    } while (length == room && length <= maxFile);
    nezvm_grammar *grammar = !larger        ? cannotRead(path, NEZVM_NO_MEMORY, "out of memory", error)
                             : ferror(file) ? cannotRead(path, NEZVM_BAD_FILE, strerror(errno), error)
                                            : nezvm_load(path, bytes, length, error);
    free(bytes);
    fclose(file);
    return grammar;
}

void nezvm_unload(nezvm_grammar *grammar) {
    if (grammar) freeBlocks(grammar->memory);
}

const char *nezvm_start_name(const nezvm_grammar *grammar, size_t index) {
    const Program *p = &grammar->programs[toMatch];
    return index < p->startCount ? p->starts[index].name.bytes : NULL;
}

bool nezvm_builds_trees(const nezvm_grammar *grammar) { return grammar->buildsTrees; }
