class result;

// Parses the bytes of text from a start rule. It may be called from many threads at once.
template <typename Start = detail::default_start>
[[nodiscard]] result parse(std::string_view text, const options& how = {});

// The same with actions, a control class and states, which it uses as tao::pegtl::parse does.
template <typename Start, template <typename...> class Action, template <typename...> class Control = detail::pegtl::normal,
          typename... States>
[[nodiscard]] result parse(std::string_view text, const options& how = {}, States&&... st);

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
    template <typename, template <typename...> class, template <typename...> class, typename... States>
    friend result parse(std::string_view, const options&, States&&...);

    // The first pass is start(in, closure).
    [[gnu::noinline]] result(bool (*start)(detail::input&, const void*), const void* closure,
                             bool (*explain)(detail::explaining_input&), std::string_view text, const options& how) {
        if (text.empty()) text = "";  // its data may be null
        detail::input in(text.data(), text.data() + text.size());
// {{if needs "functions"}}
        in.stack_limit = detail::stack_limit(how.max_stack);
// {{end}}
        bool accepted = false;
        const bool finished = in.limit.run([&] {
// {{if needs "tree" "memo"}}
            if (text.size() >= UINT32_MAX) return in.limit.reach("the input is 4 GiB or longer");
// {{end}}
            accepted = start(in, closure) && (how.prefix || in.empty());
// {{if needs "tree"}}
            if (accepted && !in.limit.unwinding()) m_root = in.edits.finish(in.current());
// {{end}}
        });
        if (!finished) {
            m_error = in.limit.error(text);
        } else if (!accepted) {
            m_error = detail::explain(explain, text, how, static_cast<std::size_t>(in.farthest - in.first));
        } else {
            m_consumed = static_cast<std::size_t>(in.current() - in.first);
// {{if needs "tree"}}
            m_nodes = std::move(in.edits.nodes);
// {{end}}
        }
    }

    std::size_t m_consumed = 0;
    std::optional<parse_error> m_error;
// {{if needs "tree"}}
    std::optional<const node*> m_root;
    detail::arena m_nodes;
// {{end}}
};

namespace detail {

template <typename Start, typename First, typename... Others>
auto start_rule(const rule_list<First, Others...>*) -> std::conditional_t<std::is_same_v<Start, default_start>, First, Start>;

// One pass over the input, with no hooks.
template <typename Start, typename Input>
bool pass(Input& in) {
    using rule = decltype(start_rule<Start>(pointer<rules::start_rules>));
    static_assert(is_in<rule, rules::start_rules>, "not a start rule: add it to start_rules");
    return in.template run<rule>();
}

}  // namespace detail

template <typename Start>
result parse(std::string_view text, const options& how) {
// {{if needs "functions"}}
    detail::instantiate<Start, detail::input>(detail::pointer<rules::function_rules>);
    detail::instantiate<Start, detail::explaining_input>(detail::pointer<rules::function_rules>);
// {{end}}
    const auto start = [](detail::input& in, const void*) { return detail::pass<Start>(in); };
    return result(start, nullptr, detail::pass<Start>, text, how);
}

template <typename Start, template <typename...> class Action, template <typename...> class Control, typename... States>
result parse(std::string_view text, const options& how, States&&... st) {
// {{if needs "functions"}}
    detail::instantiate<Start, detail::explaining_input>(detail::pointer<rules::function_rules>);
// {{end}}
    const auto run = [&](detail::input& in) {
        return detail::undoing<Control>::template control<Start>::template match<
            detail::with_actions, detail::no_rewind, Action, detail::undoing<Control>::template control>(in, st...);
    };
    const auto start = [](detail::input& in, const void* closure) { return (*static_cast<decltype(&run)>(closure))(in); };
    return result(start, &run, detail::pass<Start>, text, how);
}
// {{if needs "tree"}}

// A tree would outlive a temporary string that it points into.
template <typename Start = detail::default_start, typename Text,
          typename = std::enable_if_t<std::is_same_v<std::remove_const_t<Text>, std::string>>>
result parse(Text&& text, const options& how = {}) = delete;

template <typename Start, template <typename...> class Action, template <typename...> class Control = detail::pegtl::normal,
          typename Text, typename... States, typename = std::enable_if_t<std::is_same_v<std::remove_const_t<Text>, std::string>>>
result parse(Text&& text, const options& how = {}, States&&... st) = delete;
// {{end}}
