template <typename Rule>
struct control;

// The mode in which actions are enabled, which PEGTL 3 and 4 name differently. Only at<> and
// not_at<> disable them.
inline constexpr auto with_actions = pegtl::apply_mode(true);
// {{if needs "memo"}}

struct memo_entry {
    std::uint32_t rule, start, symbols;  // the key
    std::uint32_t end = 0, symbols_after = 0;
    bool matched = false;
// {{if needs "tree"}}
    const node* edit = nullptr;
// {{end}}

    bool operator==(const memo_entry& other) const noexcept {
        return rule == other.rule && start == other.start && symbols == other.symbols;
    }
};
// {{end}}

// PEGTL's input, with the rest of the state of a parse.
struct input : input_base {
    // All that backtracking puts back.
    struct state {
        const char* cursor;
// {{if needs "tree"}}
        std::size_t edits;
// {{end}}
// {{if needs "symbols"}}
        std::uint32_t symbols;
// {{end}}
    };

    input(const char* from, const char* to) : input_base(from, to), first(from) {}

    const char* const first;
    const char* farthest = first;  // where a rule failed; the plain control does not keep track
    limit_stop limit{*this};
// {{if needs "functions"}}
    std::uintptr_t stack_limit = 0;  // the lowest address at which a rule may start
// {{end}}
// {{if needs "tree"}}
    edit_stack edits{first, limit};
// {{end}}
// {{if needs "symbols"}}
    symbol_stack symbols{limit};
// {{end}}
// {{if needs "memo"}}
    intern_table<memo_entry> memo{limit};
// {{end}}

    [[gnu::always_inline]] state save() const noexcept {
        state saved;
        saved.cursor = current();
// {{if needs "tree"}}
        saved.edits = edits.size();
// {{end}}
// {{if needs "symbols"}}
        saved.symbols = symbols.state;
// {{end}}
        return saved;
    }

    [[gnu::always_inline]] void restore(const state& saved) noexcept {
        seek(saved.cursor);
// {{if needs "tree"}}
        edits.truncate(saved.edits);
// {{end}}
// {{if needs "symbols"}}
        symbols.state = saved.symbols;
// {{end}}
    }

// {{if needs "memo"}}
    static std::uint32_t memo_key(std::uint32_t rule) noexcept { return rule; }

// {{end}}
    // Matches a sequence, and does not clean up if that fails.
    template <typename... Rules>
    [[gnu::always_inline]] bool run() {
        return (control<Rules>::template match<with_actions, no_rewind, pegtl::nothing, control>(*this) && ...);
    }
// {{if needs "functions"}}

    // Tells whether there is stack left for another rule, and ends the parse if not.
    [[gnu::always_inline]] bool check_stack() {
        if (stack_pointer() >= stack_limit) return true;
        limit.reach("the input is nested too deeply for the stack");
        return false;
    }
// {{end}}
};

// PEGTL's rules come with two kinds of match(). The simple kind takes only the input.
template <typename Rule, typename = bool>
inline constexpr bool is_simple = false;

template <typename Rule>
inline constexpr bool is_simple<Rule, decltype(Rule::match(std::declval<input&>()))> = true;
// {{if needs "functions"}}

template <typename Rule, typename Input>
[[gnu::noinline]] bool call(Input& in);
// {{end}}

// {{include "loops.hpp"}}

// Runs a rule in place of pegtl::normal, whose search for actions doubles the time to compile.
// It also does all the rewinding: where parsing goes on after a failure, PEGTL either asks for
// that or, in a predicate, disables actions.
template <typename Rule>
struct control : control_base<Rule> {
    template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class, template <typename...> class>
    [[gnu::always_inline]] static bool match(input& in) {
// {{if needs "functions"}}
        constexpr bool is_function = is_in<Rule, rules::function_rules>;
        if constexpr (is_simple<Rule> && !is_function) {
// {{else}}
        if constexpr (is_simple<Rule>) {
// {{end}}
            return Rule::match(in);  // a terminal, which changes nothing if it fails
        } else {
            if (in.limit.unwinding()) return false;
            [[maybe_unused]] const input::state saved = in.save();
            using fast = decltype(detail::fast_form(static_cast<const Rule*>(nullptr)));
// {{if needs "functions"}}
            if constexpr (is_function) {
                if (call<Rule>(in)) return true;
            } else if constexpr (!std::is_void_v<fast>) {
// {{else}}
            if constexpr (!std::is_void_v<fast>) {
// {{end}}
                if (fast::match(in)) return true;
            } else {
                if (Rule::template match<with_actions, no_rewind, pegtl::nothing, detail::control>(in)) return true;
            }
            if constexpr (M == pegtl::rewind_mode::required || A != with_actions) in.restore(saved);
            return false;
        }
    }
};
