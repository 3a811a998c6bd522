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

[[gnu::cold]] inline std::string unexpected(std::string_view rest) {
    if (rest.empty()) return "unexpected end of input";
    if (rest[0] == '\n') return "unexpected end of line";
    if (rest[0] == '\r') return "unexpected carriage return";
    const auto lead = static_cast<unsigned char>(rest[0]);
    const std::size_t size = character_size(rest);
    std::string message = "unexpected ";
    if (size > 0 && lead >= ' ' && lead != 0x7f) return message.append("'").append(rest.data(), size).append("'");
    const char* const hex = "0123456789abcdef";
    message.append("byte 0x").append(hex + lead / 16, 1).append(hex + lead % 16, 1);
    return message.append(size > 0 ? "" : ", which is not valid UTF-8");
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

// Thrown to end a parse. As a failure it would let another alternative match.
struct limit_reached {
    const char* message;
    const char* cursor;  // null if unknown
};

}  // namespace detail
