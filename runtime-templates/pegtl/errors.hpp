struct options {
    // Accept a match that leaves text over.
    bool prefix = false;
    // The bytes of stack that the parse may use; 0 means what the thread has left.
    // Set it on a stack that the system does not know of, such as a fiber's.
    std::size_t max_stack = 0;
};

enum class error_kind { syntax, limit };

struct parse_error {
    error_kind kind;
    std::size_t offset;  // in bytes, from 0
    std::size_t line;    // from 1
    std::size_t column;  // from 1, in characters; a byte that is not UTF-8 counts as one
    std::string message;
    std::vector<std::string> expected = {};  // what could have stood there, the likeliest first
    std::string found = {};                  // the word, character or line end there; empty at the end
};

namespace detail {

// Returns the length of the UTF-8 character that starts text, or 0 if none does.
inline std::size_t character_size(std::string_view text) noexcept {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xff; };
    const int lead = byte(0);
    if (lead < 0x80) return 1;
    if (lead < 0xc2 || lead > 0xf4) return 0;
    if (byte(1) < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return 0;  // overlong
    if (byte(1) > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return 0;  // a surrogate, or too large
    const std::size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (std::size_t i = 2; i < size; ++i) {
        if ((byte(i) & 0xc0) != 0x80) return 0;
    }
    return size;
}

// Returns the character that starts text, given its size.
inline char32_t decode(std::string_view text, std::size_t size) noexcept {
    char32_t c = static_cast<unsigned char>(text[0]) & (size == 1 ? 0x7fu : 0x7fu >> size);
    for (std::size_t i = 1; i < size; ++i) c = c << 6 | (static_cast<unsigned char>(text[i]) & 0x3fu);
    return c;
}

// Spells out what would not show, and puts a backslash before the signs.
[[gnu::cold]] inline std::string escape(std::string_view text, std::string_view signs) {
    std::string out;
    const auto hex = [&](const char* prefix, char32_t c, int digits) {
        for (out += prefix; digits-- > 0;) out += "0123456789ABCDEF"[c >> 4 * digits & 15];
    };
    for (std::size_t size; !text.empty(); text.remove_prefix(size > 0 ? size : 1)) {
        size = character_size(text);
        const char32_t c = size > 0 ? decode(text, size) : static_cast<unsigned char>(text[0]);
        const bool invisible = c <= 0xa0 || (c >= 0x2000 && c <= 0x200f) || (c >= 0x2028 && c <= 0x202f) ||
                               (c >= 0x205f && c <= 0x206f) || c == 0xfeff;
        if (c == '\t' || c == '\n' || c == '\r') out += c == '\t' ? "\\t" : c == '\n' ? "\\n" : "\\r";
        else if (size == 0 || c < ' ' || c == 0x7f) hex("\\x", c, 2);
        else if (size > 1 && invisible) hex("\\u", c, 4);
        else out.append(signs.find(text[0]) != signs.npos ? "\\" : "").append(text.data(), size);
    }
    return out;
}

[[gnu::cold, gnu::noinline]] inline std::string quote(std::string_view text) { return '\'' + escape(text, "'\\") + '\''; }

// Returns the word, the line end or the one character that starts rest.
[[gnu::cold]] inline std::string_view found_text(std::string_view rest) {
    if (rest.substr(0, 2) == "\r\n") return rest.substr(0, 2);
    std::size_t end = 0;
    for (int count = 0; count < 24; ++count) {
        const std::size_t size = character_size(rest.substr(end));
        const char32_t c = size > 0 ? decode(rest.substr(end), size) : 0;
        const bool in_word = c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ||
                             (c >= 0xc0 && c <= 0x1fff) || (c >= 0x3040 && c <= 0xd7ff);
        if (!in_word) return rest.substr(0, end > 0 ? end : size > 0 ? size : 1);
        end += size;
    }
    return rest.substr(0, end);
}

template <typename List, typename Item>
bool contains(const List& list, const Item& item) {
    return std::find(std::begin(list), std::end(list), item) != std::end(list);
}

[[gnu::cold]] inline parse_error error_at(error_kind kind, std::string_view text, std::size_t offset, std::string message) {
    parse_error error{kind, offset, 1, 1, std::move(message)};
    for (std::string_view before(text.data(), offset); !before.empty();) {
        error.line += before[0] == '\n';
        error.column = before[0] == '\n' ? 1 : error.column + 1;
        const std::size_t size = character_size(before);
        before.remove_prefix(size > 0 ? size : 1);
    }
    return error;
}

// The items for blanks and comments. Errors list these only if nothing else was expected.
// {{.Layout}}

// Words a syntax error, given the distinct items in the order in which they were tried.
[[gnu::cold]] inline parse_error rejection(std::string_view text, std::size_t offset, const std::vector<std::string>& tried) {
    const std::string_view found = found_text(text.substr(offset));
    const std::string opening = "unexpected " + (found.empty() ? "end of input" : found.back() == '\n' ? "end of line" : quote(found));
    parse_error error = error_at(error_kind::syntax, text, offset, opening);
    error.found = found.empty() || character_size(found) > 0 ? found : "\xef\xbf\xbd";
    // What was tried last is most often what is required. Layout is the least help.
    std::vector<std::string> minor;
    for (auto item = tried.rbegin(); item != tried.rend(); ++item) {
        if (*item != "any byte" || found.empty()) (contains(layout, *item) ? minor : error.expected).push_back(*item);
    }
    const std::size_t listed = error.expected.empty() ? minor.size() : error.expected.size();
    error.expected.insert(error.expected.end(), minor.begin(), minor.end());
    for (std::size_t n = listed < 4 ? listed : 4; n > 0; --n) {
        error.message = opening;
        for (std::size_t i = 0; i < n; ++i) error.message += (i == 0 ? "; expected " : i + 1 == listed ? " or " : ", ") + error.expected[i];
        if (n < listed) error.message += " or something else";
        if (error.message.size() <= 80) break;
    }
    return error;
}

}  // namespace detail
