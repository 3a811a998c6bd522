// {{if needs "symbols"}}

// {{.Tables}}
// {{end}}
// {{if needs "advance"}}

// Fails where Rules match nothing, which ends a loop that would otherwise spin.
template <typename... Rules>
struct advance {
    template <detail::pegtl::apply_mode A, detail::pegtl::rewind_mode M, template <typename...> class Action,
              template <typename...> class Control, typename Input, typename... States>
    static bool match(Input& in, States&&... st) {
        const char* const from = in.current();
        return Control<detail::pegtl::seq<Rules...>>::template match<A, M, Action, Control>(in, st...) &&
               in.current() != from;
    }
};
// {{end}}
// {{if needs "tree" "symbols"}}

// The base of the Nez operators that PEGTL lacks. They are rules and not actions, since they
// also run inside at<>. One that fails leaves the cleaning up to detail::control.
struct operation {};
// {{end}}
// {{if needs "build"}}

// { #Tag e }
template <tag Tag, typename... Rules>
struct build : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.build(mark, Tag, from, in.current());
        return true;
    }
};
// {{end}}
// {{if needs "fold"}}

// {$Label #Tag e }
template <label Label, tag Tag, typename... Rules>
struct fold : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.fold(mark, Label, Tag, from, in.current());
        return true;
    }
};
// {{end}}
// {{if needs "link"}}

// $Label(e)
template <label Label, typename... Rules>
struct link : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.link(mark, Label, from, in.current());
        return true;
    }
};
// {{end}}
// {{if needs "resolve"}}

// The base of a left-recursive rule, as one node.
template <typename... Rules>
struct resolve : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.make_one(mark, from, in.current(), false);
        return true;
    }
};
// {{end}}
// {{if needs "grow"}}

// A left-recursive rule: one node and then folds, each of which spans from where the rule starts.
template <typename... Rules>
struct grow : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.make_one(mark, from, in.current(), true);
        return true;
    }
};
// {{end}}
// {{if needs "set_tag"}}

// #Tag
template <tag Tag>
struct set_tag : operation {
    template <typename Input>
    static bool match(Input& in) {
        in.edits.set_tag(Tag);
        return true;
    }
};
// {{end}}
// {{if needs "set_text"}}

// `Text`
template <char... Text>
struct set_text : operation {
    template <typename Input>
    static bool match(Input& in) {
        static constexpr char text[] = {Text..., '\0'};
        in.edits.set_text({text, sizeof...(Text)});
        return true;
    }
};
// {{end}}
// {{if needs "drop"}}

// ~e
template <typename... Rules>
struct drop : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        if (!in.template run<Rules...>()) return false;
        in.edits.truncate(mark);
        return true;
    }
};
// {{end}}
// {{include "symbol_operators.hpp"}}
