// Rules that match one well-formed character.
namespace NEZ_UTF8 {

using namespace detail::pegtl::utf8;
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
