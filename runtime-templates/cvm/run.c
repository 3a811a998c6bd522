/* The machine's loop. */

static INLINE size_t span(const Set *set, const unsigned char *in, size_t pos, size_t end) {
#if VECTORS
    if (set->hasFewStops) {
        const __m128i a = _mm_set1_epi8((char)set->stops[0]), b = _mm_set1_epi8((char)set->stops[1]), c = _mm_set1_epi8((char)set->stops[2]);
        for (; end - pos >= sizeof(__m128i); pos += sizeof(__m128i)) {
            __m128i bytes = _mm_loadu_si128((const void *)(in + pos));
            int found = _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, a) | _mm_cmpeq_epi8(bytes, b) | _mm_cmpeq_epi8(bytes, c));
            if (found) return pos + (size_t)__builtin_ctz((unsigned)found);
        }
    }
#endif
    while (pos < end && set->has[in[pos]]) pos++;
    return pos;
}

static inline size_t until(unsigned char stop, const unsigned char *in, size_t pos, size_t end) {
    const unsigned char *found = memchr(in + pos, stop, end - pos);
    return found ? (size_t)(found - in) : end;
}

static inline bool seesWord(const Instr *ip, const unsigned char *s, size_t room) {
    if (UNLIKELY(room < wordSize)) return room >= ip->b && memcmp(s, &ip->word, ip->b) == 0;
    uint64_t ahead;
    memcpy(&ahead, s, wordSize);
    return (ahead & ip->mask) == ip->word;
}

/* The bits of x pick the bytes that are letters, which the word has in lower case. */
static inline bool seesCaseless(const Instr *ip, const unsigned char *s, size_t room) {
    if (room < ip->b) return false;
    for (unsigned i = 0; i < ip->b; i++)
        if ((s[i] | (ip->x >> i & 1) << 5) != ((const unsigned char *)&ip->word)[i]) return false;
    return true;
}

/* Returns the length of the character at s if it has several bytes and is in a class, or else 0. */
APART static size_t lengthInClass(const Class *class, const unsigned char *s, size_t room) {
    size_t length = characterLength(s, room), low = 0, high = class->count;
    int32_t c = decode(s, length);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (class->ranges[middle].high < c) low = middle + 1;
        else high = middle;
    }
    return length > 1 && low < class->count && class->ranges[low].low <= c ? length : 0;
}

/* With labels as values, each instruction ends in an indirect jump of its own, which
   a processor predicts better than the one jump of a switch. */
#if EXTENSIONS
#define INSTRUCTION(op) case op: run_##op
#define DISPATCH() goto *ip->handler
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
#else
#define INSTRUCTION(op) case op
#define DISPATCH() goto dispatch
#endif

#define GO(target) do { ip = (target); DISPATCH(); } while (0)

/* Goes to alt unless the condition holds. */
#define REQUIRE(condition) do { if (!(condition)) GO(ip->alt); } while (0)

/* Goes where the jump table says for what is at an offset. */
#define JUMP(at) do { if (UNLIKELY((at) >= end)) GO(ip->jumps[endOfInput]); GO(ip->jumps[in[at]]); } while (0)

/* Makes a call that may give up, or that works on the edits. */
#define CALL(call) do { m->pos = pos, m->height = height; call; height = m->height; } while (0)

#define STEP() do { if (UNLIKELY(--m->stepsLeft < 0)) CALL(outOfSteps(m)); } while (0)

/* Takes a step, and makes room for frames. */
#define RESERVE(count) do { STEP(); if (UNLIKELY(m->stackEnd - sp < (count))) CALL(sp = growStack(m, sp, count)); } while (0)

#define PUSH(resume) (sp->alt = (resume), sp->pos = (uint32_t)pos, sp->height = (uint32_t)height, sp->symbols = m->symbols.top, sp++)

#define ADD_EDIT(...) do { \
        if (UNLIKELY(height == m->editRoom)) CALL(m->edits = doubled(m, m->edits, &m->editRoom, sizeof(Cell))); \
        m->edits[height++] = __VA_ARGS__; \
    } while (0)

/* Runs a program from an instruction. Returns the offset at which it matched, or FAILED.
   Only this function can name its labels, so without a machine it hands those out. */
APART static uint32_t run(Machine *m, const Instr *ip, const void *const **handlers) {
#if EXTENSIONS
    static const void *const labels[] = {
        // {{range .Opcodes}}
        &&run_/*{{.Name}}*/,
        // {{end}}
    };
    if (!m) *handlers = labels;
#else
    (void)handlers;
#endif
    if (!m) return FAILED;
    const unsigned char *const in = m->in;
    const size_t end = m->end;
    size_t pos = 0, height = 0;
    Frame *sp = growStack(m, NULL, 1); /* the first free frame */
    PUSH(ip);                          /* ends the search for a choice point */

#if !EXTENSIONS
dispatch:
#endif
    switch ((Opcode)ip->op) {
    INSTRUCTION(opFailtwice):
        sp--;
        goto backtrack;
    INSTRUCTION(opFail):
    backtrack:
        do sp--;
        while (!sp->alt);
        if (UNLIKELY(sp == m->stack)) return FAILED;
        pos = sp->pos, height = sp->height, m->symbols.top = sp->symbols;
        GO(sp->alt);
    INSTRUCTION(opEnd):
        REQUIRE(m->prefix || pos == end);
        m->pos = pos, m->height = height;
        return (uint32_t)pos;

    /* Terminals */
    INSTRUCTION(opByte):
        REQUIRE(pos < end && in[pos] == ip->b);
        pos++;
        GO(ip->next);
    INSTRUCTION(opSet):
        REQUIRE(pos < end && ip->set->has[in[pos]]);
        pos++;
        GO(ip->next);
    INSTRUCTION(opWord):
        REQUIRE(seesWord(ip, in + pos, end - pos));
        pos += ip->b;
        GO(ip->next);
    INSTRUCTION(opPeek):
        REQUIRE(seesWord(ip, in + pos, end - pos));
        GO(ip->next);
    INSTRUCTION(opCaseless):
        REQUIRE(seesCaseless(ip, in + pos, end - pos));
        pos += ip->b;
        GO(ip->next);
    INSTRUCTION(opChar): {
        REQUIRE(pos < end && in[pos] >= 0x80);
        size_t length = lengthInClass(&m->program->classes[ip->x], in + pos, end - pos);
        REQUIRE(length > 0);
        pos += length;
        GO(ip->next);
    }
    INSTRUCTION(opTest):
        REQUIRE(pos < end && ip->set->has[in[pos]]);
        GO(ip->next);
    INSTRUCTION(opSwitch):
        JUMP(pos);
    INSTRUCTION(opSpan):
        pos = span(ip->set, in, pos, end);
        GO(ip->next);
    INSTRUCTION(opSpanswitch):
        pos = span(ip->set, in, pos, end);
        JUMP(pos);
    INSTRUCTION(opPeekswitch): {
        size_t ahead = span(ip->set, in, pos, end);
        JUMP(ahead);
    }
    INSTRUCTION(opBytespan):
        REQUIRE(pos < end && in[pos] == ip->b);
        pos = span(ip->set, in, pos + 1, end);
        GO(ip->next);
    INSTRUCTION(opUntil):
        pos = until(ip->b, in, pos, end);
        GO(ip->next);

    /* Control */
    INSTRUCTION(opCall):
        RESERVE(1);
        sp->alt = NULL;
        sp++->caller = ip->next;
        GO(ip->alt);
    INSTRUCTION(opReturn):
        GO((--sp)->caller);
    INSTRUCTION(opChoice):
        RESERVE(1);
        PUSH(ip->alt);
        GO(ip->next);
    INSTRUCTION(opCommit):
        sp--;
        GO(ip->next);
    INSTRUCTION(opProgress):
        sp--;
        if (pos != sp->pos) GO(ip->next);
        height = sp->height, m->symbols.top = sp->symbols;
        GO(ip->alt);
    INSTRUCTION(opMark):
        RESERVE(1);
        PUSH(NULL);
        GO(ip->next);
    INSTRUCTION(opMarks):
        RESERVE(ip->b);
        for (int n = ip->b; n > 0; n--) PUSH(NULL);
        GO(ip->next);
    INSTRUCTION(opRewind):
        pos = (--sp)->pos;
        GO(ip->next);

    /* Trees */
    INSTRUCTION(opLeaf):
        sp--;
        ADD_EDIT((Cell){.start = sp->pos, .end = (uint32_t)pos, .tag = ip->tag, .label = ip->label, .kind_ = ip->b});
        GO(ip->next);
    INSTRUCTION(opNode):
        sp--;
        CALL(build(m, sp->height, ip->b, sp->pos, pos, ip->tag, ip->label));
        GO(ip->next);
    INSTRUCTION(opFold):
        sp--;
        CALL(build(m, sp->height, kindFold, sp->pos, pos, ip->tag, ip->label));
        GO(ip->next);
    INSTRUCTION(opLink):
        sp--;
        if (height != sp->height + 1 || m->edits[sp->height].kind_ != kindNode) CALL(resolve(m, sp->height, sp->pos, pos, false));
        m->edits[height - 1].kind_ = kindLink;
        m->edits[height - 1].label = ip->label;
        GO(ip->next);
    INSTRUCTION(opLabel):
        if (UNLIKELY(height == 0 || m->edits[height - 1].kind_ != kindNode)) CALL(noEdit(m));
        m->edits[height - 1].kind_ = kindLink;
        m->edits[height - 1].label = ip->label;
        GO(ip->next);
    INSTRUCTION(opResolve):
        sp--;
        if (height != sp->height + 1 || m->edits[sp->height].kind_ != kindNode) CALL(resolve(m, sp->height, sp->pos, pos, ip->b == 1));
        GO(ip->next);
    INSTRUCTION(opTag):
        ADD_EDIT((Cell){.kind_ = kindTag, .tag = ip->tag});
        GO(ip->next);
    INSTRUCTION(opReplace):
        ADD_EDIT((Cell){.kind_ = kindReplace, .text_ = ip->tag});
        GO(ip->next);
    INSTRUCTION(opDrop):
        height = (--sp)->height;
        GO(ip->next);

    /* Symbols */
    INSTRUCTION(opSymbol):
        sp--;
        if (!pushSymbol(m, ip->x, sp->pos, (uint32_t)pos)) CALL(addSymbol(m, ip->x, textSymbol, sp->pos, (uint32_t)pos));
        GO(ip->next);
    INSTRUCTION(opIs):
        sp--, m->pos = pos;
        REQUIRE(isText(m, latest(m, ip->x), in + sp->pos, pos - sp->pos));
        GO(ip->next);
    INSTRUCTION(opIsa):
        sp--, m->pos = pos;
        REQUIRE(contains(m, ip->x, in + sp->pos, pos - sp->pos));
        GO(ip->next);
    INSTRUCTION(opMatch): {
        m->pos = pos;
        const Symbol *symbol = latest(m, ip->x);
        size_t length = symbol->end - symbol->start; /* 0 unless it is a text */
        REQUIRE(length == 0 || (length <= end - pos && isText(m, symbol, in + pos, length)));
        pos += length;
        GO(ip->next);
    }
    INSTRUCTION(opExists):
        m->pos = pos;
        REQUIRE(latest(m, ip->x)->kind == textSymbol);
        GO(ip->next);
    INSTRUCTION(opExiststext):
        m->pos = pos;
        REQUIRE(contains(m, ip->x, m->program->texts[ip->y].bytes, m->program->texts[ip->y].length));
        GO(ip->next);
    INSTRUCTION(opHide):
        CALL(addSymbol(m, ip->x, hidingSymbol, 0, 0));
        GO(ip->next);
    INSTRUCTION(opBlock):
        m->symbols.top = (--sp)->symbols;
        GO(ip->next);
    INSTRUCTION(opScan):
        sp--, m->pos = pos;
        REQUIRE(addCount(m, ip->x, sp->pos, pos, ip->word));
        GO(ip->next);
    INSTRUCTION(opCount):
        RESERVE(1);
        m->pos = pos;
        sp->alt = NULL;
        sp++->counter = latest(m, ip->x)->start;
        GO(ip->next);
    INSTRUCTION(opCountdown):
        STEP();
        REQUIRE(sp[-1].counter > 0);
        sp[-1].counter--;
        GO(ip->next);

    /* The memo */
    INSTRUCTION(opMemo): {
        RESERVE(1);
        m->height = height;
        uint32_t symbols = ip->b ? m->symbols.top : 0;
        const Call *call = recall(&m->memo, keyOf(m, ip, pos, symbols));
        if (!call) {
            sp->alt = NULL;
            sp->call.pos = (uint32_t)pos, sp->call.misses = ++m->memo.misses, sp->call.symbols = symbols;
            sp++;
            GO(ip->alt);
        }
        if (call->end == FAILED) goto backtrack;
        if (call->edit.kind_ != kindBlank) ADD_EDIT(call->edit);
        if (ip->b) m->symbols.top = call->symbols;
        pos = call->end;
        GO(ip->next);
    }
    INSTRUCTION(opStore): {
        sp -= 2;
        size_t from = m->purpose == toParse ? sp[1].height : height;
        if (height > from + 1) CALL(condense(m, from));
        CALL(remember(m, ip, sp, (uint32_t)pos, height > from ? &m->edits[from] : NULL));
        GO(ip->next);
    }
    INSTRUCTION(opStorefail):
        sp--;
        CALL(remember(m, ip, sp, FAILED, NULL));
        goto backtrack;

    /* Explaining */
    INSTRUCTION(opExpect):
        CALL(expect(m, ip));
        goto backtrack;
    INSTRUCTION(opOpen):
        CALL(openContext(m, ip));
        GO(ip->next);
    INSTRUCTION(opClose):
        if (UNLIKELY(height == 0)) CALL(noEdit(m));
        height--;
        GO(ip->next);
    INSTRUCTION(opEnter):
    INSTRUCTION(opLeave):
        break; /* never stored */
    }
    return FAILED;
}

#if EXTENSIONS
#pragma GCC diagnostic pop
#endif

static void setHandlers(Instr *code, size_t size) {
    const void *const *handlers = NULL;
    run(NULL, NULL, &handlers);
    for (size_t pc = 0; handlers && pc < size; pc++) code[pc].handler = handlers[code[pc].op];
}
