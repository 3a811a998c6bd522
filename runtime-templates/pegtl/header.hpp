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

#ifndef NEZ_GUARD_HPP
#define NEZ_GUARD_HPP

// {{if needs "split"}}
#include "NEZ_NAME_runtime.hpp"
// {{else}}
// {{include "prelude.hpp"}}
// {{end}}

// {{include "grammar.hpp"}}
// {{if not (needs "split")}}

// What follows runs the grammar.

// {{include "engine.hpp"}}
// {{end}}

#endif
