// Rules that match one well-formed character.
namespace utf8 {

using namespace pegtl::utf8;

// Any character at which none of the terminals Excluded matches. It does not decode, which makes it
// faster than utf8::any and utf8::not_one.
template <typename... Excluded>
struct any_but : analyzed_as<pegtl::any> {
    template <typename Input>
    [[gnu::always_inline]] static bool match(Input& in) {
        if (in.empty()) return false;
        const char* const text = in.current();
        [[maybe_unused]] input_base ahead(text, in.end());
        if ((Excluded::match(ahead) || ...)) return false;
        const auto has = [&](std::ptrdiff_t i, int lo, int hi) {
            return i < in.end() - text && lo <= static_cast<unsigned char>(text[i]) && static_cast<unsigned char>(text[i]) <= hi;
        };
        const auto take = [&] { return pegtl::any::match(in); };
        const int lead = static_cast<unsigned char>(text[0]);
        if (lead < 0x80) return take();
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
// {{if needs "char-tables"}}

// A character of Table, which lists the first and last of each range outside ASCII, or else one of Bytes.
template <const auto& Table, typename Bytes = pegtl::failure>
struct in_table : analyzed_as<pegtl::any> {
    template <typename Input>
    static bool match(Input& in) {
        if (!in.empty() && static_cast<unsigned char>(*in.current()) >= 0x80) {
            const std::string_view rest(in.current(), static_cast<std::size_t>(in.end() - in.current()));
            if (table_has(Table, sizeof Table / sizeof *Table / 2, rest)) return pegtl::utf8::any::match(in);
        }
        return Bytes::match(in);
    }
};

// {{.CharTableNames}}
// {{end}}

}  // namespace utf8
