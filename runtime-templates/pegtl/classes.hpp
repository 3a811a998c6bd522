// Rules that match one well-formed character.
namespace NEZ_UTF8 {

using namespace detail::pegtl::utf8;
// {{if needs "any_but"}}

// Tells whether c is in one of the ranges. The default range is empty.
template <char Lo = 1, char Hi = 0, char... Rest>
constexpr bool in_ranges(int c) noexcept {
    if constexpr (sizeof...(Rest) > 0) {
        if (in_ranges<Rest...>(c)) return true;
    }
    return Lo <= c && c <= Hi;
}

// Any character but the ASCII ranges, each given by its first and last. It does not decode, which
// makes it faster than utf8::any and utf8::not_one.
template <char... Ends>
struct any_but {
    template <typename Input>
    [[gnu::always_inline]] static bool match(Input& in) {
        if (in.empty()) return false;
        const char* const text = in.current();
        const auto has = [&](std::ptrdiff_t i, int lo, int hi) {
            return i < in.end() - text && lo <= static_cast<unsigned char>(text[i]) && static_cast<unsigned char>(text[i]) <= hi;
        };
        const auto take = [&] { return detail::pegtl::any::match(in); };
        const int lead = static_cast<unsigned char>(text[0]);
        if (lead < 0x80) return !in_ranges<Ends...>(lead) && take();
        if (lead < 0xe0) return lead >= 0xc2 && has(1, 0x80, 0xbf) && take() && take();
        // The second byte rules out overlong forms, surrogates and what is too large.
        if (lead < 0xf0) {
            return has(1, lead == 0xe0 ? 0xa0 : 0x80, lead == 0xed ? 0x9f : 0xbf) && has(2, 0x80, 0xbf) &&
                   take() && take() && take();
        }
        return lead <= 0xf4 && has(1, lead == 0xf0 ? 0x90 : 0x80, lead == 0xf4 ? 0x8f : 0xbf) && has(2, 0x80, 0xbf) &&
               has(3, 0x80, 0xbf) && take() && take() && take() && take();
    }
};
// {{end}}
// {{if needs "char-tables"}}

// A character of Table, which lists the first and last of each range outside ASCII, or else one of Bytes.
template <const auto& Table, typename Bytes = detail::pegtl::failure>
struct in_table {
    template <typename Input>
    static bool match(Input& in) {
        if (!in.empty() && static_cast<unsigned char>(*in.current()) >= 0x80) {
            const std::string_view rest(in.current(), static_cast<std::size_t>(in.end() - in.current()));
            if (detail::table_has(Table, sizeof Table / sizeof *Table / 2, rest)) return detail::pegtl::utf8::any::match(in);
        }
        return Bytes::match(in);
    }
};
// {{.CharTables}}
// {{end}}

}  // namespace NEZ_UTF8
