// {{if needs "symbols"}}
// PEGTL's own inputs have no place for symbols, and a further state would change what actions are
// passed. So with_symbols<> lends the thread its tables while it matches.
inline thread_local symbol_stack* lent_symbols = nullptr;

template <typename Input>
symbol_stack& symbols_of([[maybe_unused]] Input& in) noexcept {
    if constexpr (is_own<Input>) return in.symbols;
    else return *lent_symbols;
}

// {{end}}
// The effects so far, which PEGTL does not undo when it rewinds the cursor.
template <typename Input>
class snapshot {
public:
    explicit snapshot([[maybe_unused]] Input& in) noexcept {
// {{if needs "tree"}}
        if constexpr (is_own<Input>) m_edits = in.edits.size();
// {{end}}
// {{if needs "symbols"}}
        m_symbols = symbols_of(in).state;
// {{end}}
    }

    void restore([[maybe_unused]] Input& in) const noexcept {
// {{if needs "tree"}}
        if constexpr (is_own<Input>) in.edits.truncate(m_edits);
// {{end}}
// {{if needs "symbols"}}
        symbols_of(in).state = m_symbols;
// {{end}}
    }
// {{if needs "tree" "symbols"}}

private:
// {{end}}
// {{if needs "tree"}}
    std::size_t m_edits = 0;
// {{end}}
// {{if needs "symbols"}}
    std::uint32_t m_symbols = 0;
// {{end}}
};

struct undoes_effects {};

// Adds what the grammar needs to a control class of PEGTL's kind, with its hooks and actions. It takes
// no shortcut and keeps no memo, since either would skip some of those.
template <template <typename...> class Base>
struct undoing {
    template <typename Rule>
    struct control : Base<Rule>, undoes_effects {
        template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
                  template <typename...> class Control, typename Input, typename... States>
        static bool match(Input& in, States&&... st) {
            if constexpr (is_own<Input>) {
                if (in.limit.unwinding()) return false;
// {{if needs "functions"}}
                if (is_in<Rule, rules::function_rules> && !in.check_stack()) return false;
// {{end}}
            }
            const snapshot<Input> before(in);
            if (Base<Rule>::template match<A, M, Action, Control>(in, st...)) return true;
            before.restore(in);
            if constexpr (is_own<Input>) in.farthest = std::max(in.farthest, in.current());
            return false;
        }
    };
};
