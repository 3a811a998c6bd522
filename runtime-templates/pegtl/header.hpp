// {{.Title}}
//
// Needs C++17 and PEGTL 3.2 (Debian: tao-pegtl-dev). Include it from any number of files:
//
//     #include "NEZ_NAME.hpp"
//
//     int main() {
//         const auto result = NEZ_NAMESPACE::parse("some text");
// {{if needs "tree"}}
//         return result ? 0 : 1;  // see result.root(), or else result.error()
// {{else}}
//         return result ? 0 : 1;  // see result.consumed(), or else result.error()
// {{end}}
//     }
//
// Save that as main.cpp, and build it with:
//
//     g++ -std=c++17 -O2 -pthread main.cpp -o NEZ_NAME
// {{.Doc}}

#ifndef NEZ_GUARD
#define NEZ_GUARD

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>
// {{if needs "tree"}}
#include <memory>
// {{end}}
// {{if needs "functions"}}

#if defined(__linux__) || defined(__APPLE__)
#include <pthread.h>
#elif defined(_WIN64)
extern "C" __declspec(dllimport) void __stdcall GetCurrentThreadStackLimits(unsigned long long*, unsigned long long*);
#endif
// {{end}}

// {{include "version.hpp"}}

namespace NEZ_NAMESPACE {
// {{if needs "tree"}}

// {{.TagsAndLabels}}
// {{end}}
// {{if needs "char-tables"}}

namespace detail {
inline bool table_has(const char32_t* table, std::size_t ranges, std::string_view text) noexcept;
}
// {{end}}

namespace rules {

// {{.Imports}}
// {{include "operators.hpp"}}
// {{if needs "classes"}}

// {{include "classes.hpp"}}
// {{end}}

// {{if needs "items"}}

// {{include "expect.hpp"}}
// {{end}}

// The grammar.

// {{.Rules}}

}  // namespace rules

namespace detail {

template <typename Rule>
struct listed {};

template <typename... Rules>
struct rule_list : listed<Rules>... {};

template <typename Rule, typename List>
inline constexpr bool is_in = std::is_base_of_v<listed<Rule>, List>;

// The rules that a parse may start from.
// {{.StartRules}}
// {{if needs "functions"}}

// Rules that check the stack on entry. Every cycle of calls must hold one.
// {{.FunctionRules}}
// {{end}}
// {{if needs "memo"}}

// Those of them whose results are kept by offset, without which time may be exponential.
// {{.MemoRules}}
// {{end}}
// {{if needs "symbol-memo"}}

// Those of them that read or write symbols, and so are kept by the state of the symbols too.
// {{.SymbolMemoRules}}
// {{end}}

}  // namespace detail

// What follows runs the grammar.

// {{include "errors.hpp"}}
// {{if needs "tree"}}

// {{include "tree.hpp"}}
// {{end}}

namespace detail {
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

// {{include "explain.hpp"}}

}  // namespace detail

// {{include "parse.hpp"}}

}  // namespace NEZ_NAMESPACE

#endif
