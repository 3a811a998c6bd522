namespace NEZ_NAMESPACE {

// {{include "errors.hpp"}}

// {{include "limit.hpp"}}
// {{if needs "tree"}}

// {{include "tree.hpp"}}
// {{end}}

namespace detail {

using combinators::rule_list;

template <typename Rule, typename List>
inline constexpr bool is_in = std::is_base_of_v<listed<Rule>, List>;

// Picks an overload by what a type derives from.
template <typename Type>
inline constexpr const Type* pointer = nullptr;

// Stands for the first of start_rules.
struct default_start;
// {{if needs "char-tables"}}

// {{include "char_table.hpp"}}
// {{end}}
// {{if needs "index"}}

// {{include "index.hpp"}}
// {{end}}
// {{if needs "symbols"}}

// {{include "symbols.hpp"}}
// {{end}}
// {{if needs "functions"}}

// {{include "stack.hpp"}}
// {{end}}

// {{include "control.hpp"}}
// {{if needs "functions"}}

// {{include "call.hpp"}}
// {{end}}

// {{include "hooks.hpp"}}
// {{if needs "symbols"}}

// {{include "symbol_effects.hpp"}}
// {{end}}

// {{include "explain.hpp"}}

}  // namespace detail

// {{include "parse.hpp"}}

}  // namespace NEZ_NAMESPACE
