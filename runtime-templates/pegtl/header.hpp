//nez insert title
//
// Needs C++17 and PEGTL 3.2 (Debian: tao-pegtl-dev). Include it from any number of files:
//
//     #include "NEZ_NAME.hpp"
//
//     int main() {
//         const auto result = NEZ_NAMESPACE::parse("some text");
//nez if tree
//         return result ? 0 : 1;  // see result.root(), or else result.error()
//nez else
//         return result ? 0 : 1;  // see result.consumed(), or else result.error()
//nez end
//     }
//
// Save that as main.cpp, and build it with:
//
//     g++ -std=c++17 -O2 -pthread main.cpp -o NEZ_NAME
//nez insert doc

#ifndef NEZ_GUARD
#define NEZ_GUARD

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
//nez if tree
#include <memory>
//nez end
//nez if tree index
#include <vector>
//nez end
//nez if functions

#if defined(__linux__) || defined(__APPLE__)
#include <pthread.h>
#elif defined(_WIN64)
extern "C" __declspec(dllimport) void __stdcall GetCurrentThreadStackLimits(unsigned long long*, unsigned long long*);
#endif
//nez end

//nez include version.hpp

namespace NEZ_NAMESPACE {
//nez if tree

//nez insert tags
//nez end

namespace rules {

//nez insert imports
//nez include operators.hpp

// The grammar.

//nez insert rules

}  // namespace rules

namespace detail {

template <typename Rule>
struct listed {};

template <typename... Rules>
struct rule_list : listed<Rules>... {};

template <typename Rule, typename List>
inline constexpr bool is_in = std::is_base_of_v<listed<Rule>, List>;

// The rules that a parse may start from.
//nez insert starts
//nez if functions

// Rules that check the stack on entry. Every cycle of calls must hold one.
//nez insert functions
//nez end
//nez if memo

// Those of them whose results are kept by offset, without which time may be exponential.
//nez insert memos
//nez end
//nez if symbol-memo

// Those of them that read or write symbols, and so are kept by the state of the symbols too.
//nez insert symbol-memos
//nez end

}  // namespace detail

// What follows runs the grammar.

//nez include errors.hpp
//nez if tree

//nez include tree.hpp
//nez end

namespace detail {
//nez if index

//nez include index.hpp
//nez end
//nez if symbols

//nez include symbols.hpp
//nez end
//nez if functions

//nez include stack.hpp
//nez end

//nez include control.hpp
//nez if functions

//nez include call.hpp
//nez end

}  // namespace detail

//nez include parse.hpp

}  // namespace NEZ_NAMESPACE

#endif
