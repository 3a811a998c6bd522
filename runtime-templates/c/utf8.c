/* Returns the length of the UTF-8 character at s, or 1 if there is none. */
static size_t characterLength(const unsigned char *s, size_t room) {
    size_t length = s[0] < 0xc2 ? 1 : s[0] < 0xe0 ? 2 : s[0] < 0xf0 ? 3 : s[0] < 0xf5 ? 4 : 1;
    unsigned low = s[0] == 0xe0 ? 0xa0 : s[0] == 0xf0 ? 0x90 : 0x80;
    unsigned high = s[0] == 0xed ? 0x9f : s[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (i >= room || s[i] < low || s[i] > high) return 1;
    return length;
}

/* Returns the character at s, or the negated byte if it starts none. */
static int32_t decode(const unsigned char *s, size_t length) {
    if (length == 1) return s[0] < 0x80 ? s[0] : -s[0];
    int32_t c = s[0] & (0x7f >> length);
    for (size_t i = 1; i < length; i++) c = c << 6 | (s[i] & 0x3f);
    return c;
}
