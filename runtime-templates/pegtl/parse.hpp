class result;

// Parses the bytes of text from a start rule. It may be called from many threads at once.
template <typename Start = rules::NEZ_START>
[[nodiscard]] result parse(std::string_view text, const options& how = {});

// What parse() returns. It is true if the text was accepted.
class result {
public:
    explicit operator bool() const noexcept { return !m_error; }

    // The length of the match, in bytes.
    std::size_t consumed() const noexcept { return m_consumed; }
// {{if needs "tree"}}

    // The tree of a text that was accepted. It lasts as long as this result and the text both do.
    const node& root() const { return *m_root.value(); }
// {{end}}

    // Why the text was rejected.
    const parse_error& error() const { return m_error.value(); }

private:
    template <typename>
    friend result parse(std::string_view, const options&);

    [[gnu::noinline]] result(bool (*start)(detail::input&), bool (*explain)(detail::explaining_input&),
                             std::string_view text, const options& how) {
        const char* const first = text.empty() ? "" : text.data();
        detail::input in(first, first + text.size());
        const auto offset = [&](const char* cursor) { return static_cast<std::size_t>(cursor - first); };
        try {
// {{if needs "tree" "memo"}}
            if (text.size() >= UINT32_MAX) throw detail::limit_reached{"the input is 4 GiB or longer", first};
// {{end}}
// {{if needs "functions"}}
            in.stack_limit = detail::stack_limit(how.max_stack);
// {{end}}
            if (!start(in) || !(how.prefix || in.empty())) {
                m_error = detail::explain(explain, {first, text.size()}, how);
                return;
            }
// {{if needs "tree"}}
            m_root = in.edits.finish(in.current());
            m_nodes = std::move(in.edits.nodes);
// {{end}}
            m_consumed = offset(in.current());
        } catch (const detail::limit_reached& limit) {
            const std::size_t at = offset(limit.cursor ? limit.cursor : in.current());
            m_error = detail::error_at(error_kind::limit, text, at, limit.message);
        }
    }

    std::size_t m_consumed = 0;
    std::optional<parse_error> m_error;
// {{if needs "tree"}}
    std::optional<const node*> m_root;
    detail::arena m_nodes;
// {{end}}
};

template <typename Start>
result parse(std::string_view text, const options& how) {
    static_assert(detail::is_in<Start, detail::start_rules>, "not a start rule: name it with -s when translating");
// {{if needs "functions"}}
    detail::instantiate<Start, detail::input>(detail::function_rules());
    detail::instantiate<Start, detail::explaining_input>(detail::function_rules());
// {{end}}
    const auto start = [](auto& in) { return in.template run<Start>(); };
    return result(start, start, text, how);
}
// {{if needs "tree"}}

// A tree would outlive a temporary string that it points into.
template <typename Start = rules::NEZ_START, typename Text,
          typename = std::enable_if_t<std::is_same_v<std::remove_const_t<Text>, std::string>>>
result parse(Text&& text, const options& how = {}) = delete;
// {{end}}
