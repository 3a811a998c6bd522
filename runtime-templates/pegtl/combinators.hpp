template <typename... Rules>
struct rule_list : listed<Rules>... {};

// Fails where Rules match nothing, which ends a loop that would otherwise spin.
template <typename... Rules>
struct advance : operation<must_advance, Rules...> {
    using rule_t = typename seq<Rules..., any>::rule_t;
};

// <token 'Item' e>: an error names Item, and nothing inside.
template <const char* Item, typename... Rules>
struct token : seq<Rules...> {
    static constexpr const char* token_item = Item;
};

// <name 'Item' e>: an error names Item for what Rules expected at their start.
template <const char* Item, typename... Rules>
struct named : seq<Rules...> {
    static constexpr const char* name_item = Item;
};
// {{if needs "tree"}}

// { #Tag e }
template <tag Tag, typename... Rules>
struct build : operation<tree_effect<tree_op::build, label{}, Tag>, Rules...> {};

// {$Label #Tag e }
template <label Label, tag Tag, typename... Rules>
struct fold : operation<tree_effect<tree_op::fold, Label, Tag>, Rules...> {};

// $Label(e)
template <label Label, typename... Rules>
struct link : operation<tree_effect<tree_op::link, Label>, Rules...> {};

// $(e)
template <typename... Rules>
using child = link<label{}, Rules...>;

// A left-recursive rule: one node and then folds, each of which spans from where the rule starts.
template <typename... Rules>
struct grow : operation<tree_effect<tree_op::grow>, Rules...> {};

// The base of a left-recursive rule, as one node.
template <typename... Rules>
struct resolve : operation<tree_effect<tree_op::resolve>, Rules...> {};

// ~e
template <typename... Rules>
struct drop : operation<tree_effect<tree_op::drop>, Rules...> {};

// #Tag
template <tag Tag>
struct set_tag : operation<tree_effect<tree_op::set_tag, label{}, Tag>> {};

// `Text`
template <char... Text>
struct set_text : operation<set_text_effect<Text...>> {};
// {{end}}
// {{if needs "symbols"}}

// {{include "symbol_combinators.hpp"}}
// {{end}}
