#ifndef NEZTRANS_ENUM
// Defines an enum class, and name(), which spells its values. The first has the empty name. Any other
// has its identifier, less a final underscore, or what NEZTRANS_SPELLED after it says.
#define NEZTRANS_ENUM(type, ...)                                                                            \
    enum class type : std::uint16_t { __VA_ARGS__ };                                                        \
    inline std::string_view name(type value) noexcept {                                                     \
        static constexpr auto names = detail::split_names<detail::count_names(#__VA_ARGS__)>(#__VA_ARGS__); \
        return &names.text[names.starts[static_cast<std::size_t>(value)]];                                  \
    }
#define NEZTRANS_SPELLED(text)
#endif

namespace NEZ_NAMESPACE::detail {

constexpr std::size_t count_names(std::string_view list) noexcept {
    std::size_t count = 1;
    for (const char c : list) count += c == ',';
    return count;
}

// Names end to end, each with a null after it, so that name().data() is a C string.
template <std::size_t Count, std::size_t Size>
struct name_table {
    char text[Size];
    std::size_t starts[Count];
};

template <std::size_t Count, std::size_t Size>
constexpr name_table<Count, Size> split_names(const char (&enumerators)[Size]) noexcept {
    name_table<Count, Size> names{};
    std::string_view list(enumerators, Size - 1);
    std::size_t end = 0;
    for (std::size_t i = 1; i < Count; ++i) {
        list.remove_prefix(list.find_first_of(",") + 1);
        std::string_view id = list.substr(0, list.find_first_of(","));
        id.remove_prefix(std::min(id.find_first_not_of(' '), id.size()));
        id.remove_suffix(id.size() - (id.find_last_not_of(' ') + 1));
        const std::size_t from = id.find_first_of("\"") + 1, to = id.find_last_of("\"");
        const std::string_view spelling = from > 0 ? id.substr(from, to - from) : id.substr(0, id.size() - (!id.empty() && id.back() == '_'));
        names.starts[i] = ++end;
        for (const char c : spelling) names.text[end++] = c;
    }
    return names;
}

}  // namespace NEZ_NAMESPACE::detail
