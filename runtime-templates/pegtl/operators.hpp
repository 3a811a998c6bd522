struct input;

// Whether an input is that of parse(), and not one that was given to a function of PEGTL.
template <typename Input>
inline constexpr bool is_own = std::is_base_of_v<input, Input>;

template <typename Rule>
struct listed {};

// Has analyze() take a rule for one of PEGTL's own.
template <typename Rule>
struct analyzed_as {
    using rule_t = typename Rule::rule_t;
    using subs_t = typename Rule::subs_t;
};

// Matches a sequence between Effect::open() and Effect::close(), which may still reject it. Effects
// are not actions, since they also happen inside at<>, and backtracking undoes them.
template <typename Effect, typename... Rules>
struct operation : analyzed_as<pegtl::seq<Rules...>> {
    template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
              template <typename...> class Control, typename Input, typename... States>
    static bool match(Input& in, States&&... st) {
        if constexpr (M == pegtl::rewind_mode::required) {
            auto guard = detail::rewind_guard<A, M, Action, Control>(in, st...);
            return guard(match<A, no_rewind, Action, Control>(in, st...));
        } else {
            const char* const from = in.current();
            const auto mark = Effect::template open<Control<pegtl::success>>(in);
            return (Control<Rules>::template match<A, M, Action, Control>(in, st...) && ...) && Effect::close(in, mark, from);
        }
    }
};

struct must_advance {
    template <typename Control, typename Input>
    static int open(Input&) noexcept { return 0; }

    template <typename Input>
    static bool close(Input& in, int, const char* from) noexcept { return in.current() != from; }
};
// {{if needs "tree"}}

enum class tree_op { build, fold, link, resolve, grow, drop, set_tag };

template <tree_op Op, label Label = label{}, tag Tag = tag{}>
struct tree_effect;
template <char... Text>
struct set_text_effect;
// {{end}}
// {{if needs "symbols"}}

enum class symbol_op { push, is, isa, match, exists, block, local, scan };

template <symbol_op Op, table Table = table{}, std::uint64_t Mask = 0>
struct symbol_effect;
template <table Table, char... Text>
struct exists_text_effect;
template <typename Input>
class snapshot;
template <typename Input>
struct symbol_scope;
// {{end}}
// {{if needs "char-tables"}}

inline bool table_has(const char32_t* ends, std::size_t ranges, std::string_view text) noexcept;
// {{end}}
