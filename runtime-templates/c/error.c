/* Writes text in quotes, spelling out what would not show, and returns the end. */
static char *quote(char *out, const unsigned char *text, size_t size) {
    static const char signs[] = "\t\n\r'\\";
    *out++ = '\'';
    for (size_t i = 0, length; i < size; i += length) {
        length = characterLength(text + i, size - i);
        int32_t c = decode(text + i, length);
        const char *sign = memchr(signs, text[i], sizeof signs - 1);
        bool invisible = c <= 0xa0 || (c >= 0x2000 && c <= 0x200f) || (c >= 0x2028 && c <= 0x202f) ||
                         (c >= 0x205f && c <= 0x206f) || c == 0xfeff;
        if (sign) out += snprintf(out, 3, "\\%c", "tnr'\\"[sign - signs]);
        else if (c < ' ' || c == 0x7f) out += snprintf(out, 5, "\\x%02X", text[i]);
        else if (length > 1 && invisible) out += snprintf(out, 7, "\\u%04X", (unsigned)c & 0xffff);
        else out = (char *)memcpy(out, text + i, length) + length;
    }
    return (char *)memcpy(out, "'", 2) + 1;
}

/* Returns the length of the word, the line end or the one character at s. */
static size_t foundLength(const unsigned char *s, size_t room) {
    if (room >= 2 && s[0] == '\r' && s[1] == '\n') return 2;
    size_t end = 0;
    for (int count = 0; count < 24 && end < room; count++) {
        size_t length = characterLength(s + end, room - end);
        int32_t c = decode(s + end, length);
        bool inWord = c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ||
                      (c >= 0xc0 && c <= 0x1fff) || (c >= 0x3040 && c <= 0xd7ff);
        if (!inWord) return end > 0 ? end : length;
        end += length;
    }
    return end;
}

static bool isAmong(const char *item, const char *const *list, size_t count) {
    while (count > 0)
        if (strcmp(item, list[--count]) == 0) return true;
    return false;
}

/* Adds the first n of count expected items to a message that ends at out, and returns its end. */
static char *listItems(char *out, const char *item, size_t n, size_t count) {
    for (size_t i = 0; i < n; i++, item += strlen(item) + 1) {
        const char *before = i == 0 ? "; expected " : i + 1 == count ? " or " : ", ";
        out += strlen(strcat(strcpy(out, before), item));
    }
    return out + strlen(strcpy(out, n < count ? " or something else" : ""));
}

typedef struct Items {
    const char *const *list;
    size_t count;
} Items;

/* Words a syntax error at found, given the items in the order in which they were
   tried. It writes the error's two longer texts to message and expected. */
static void describe(nez_error *error, char *message, char *expected, const unsigned char *found, size_t room, Items tried, Items blanks) {
    size_t length = foundLength(found, room), major = 0;
    bool isLineEnd = length > 0 && found[length - 1] == '\n', isInvalid = length == 1 && found[0] >= 0x80;
    strcpy(message, length == 0 ? "unexpected end of input" : isLineEnd ? "unexpected end of line" : "unexpected ");
    char *end = message + strlen(message), *out = expected;
    if (length > 0 && !isLineEnd) end = quote(end, found, length);
    error->found_length = isInvalid ? 3 : length;
    memcpy(error->found, isInvalid ? (const void *)"\xef\xbf\xbd" : found, error->found_length);

    /* What was tried last is most often what is required. Layout is the least help. */
    for (int minor = 0; minor < 2; minor++) {
        major = error->expected_count;
        for (size_t i = tried.count; i-- > 0;) {
            const char *item = tried.list[i];
            bool anyByte = strcmp(item, "any byte") == 0;
            if ((anyByte && length > 0) || (anyByte || isAmong(item, blanks.list, blanks.count)) != minor) continue;
            // {{if not (needs "bytecode")}}
            if (isAmong(item, tried.list, i)) continue;
            // {{end}}
            out += strlen(strcpy(out, item)) + 1;
            error->expected_count++;
        }
    }
    if (major == 0) major = error->expected_count;
    for (size_t n = major < 4 ? major : 4; n > 0; n--)
        if (listItems(end, expected, n, major) - message <= 80) break;
}
// {{if not (needs "bytecode")}}

static void reject(Parser *p, size_t pos, const char *const *tried, size_t count) {
    nez_error *error = &p->result->error;
    setError(p, NEZ_SYNTAX, pos, "");
    describe(error, error->message, error->expected, p->in + pos, p->end - pos, (Items){tried, count}, (Items){layout, COUNT(layout)});
}
// {{end}}
