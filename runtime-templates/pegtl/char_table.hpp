// Tells whether text starts with a well-formed character that lies in one of a table's ascending ranges.
inline bool table_has(const char32_t* ends, std::size_t ranges, std::string_view text) noexcept {
    const std::size_t size = character_size(text);
    if (size < 2) return false;
    const char32_t c = decode(text, size);
    while (ranges > 1) {
        const std::size_t half = ranges / 2;
        if (ends[2 * half] <= c) ends += 2 * half;
        ranges -= half;
    }
    return ends[0] <= c && c <= ends[1];
}

namespace combinators::utf8 {
// {{.CharTables}}

}  // namespace combinators::utf8
