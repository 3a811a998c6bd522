#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
// {{if needs "tree"}}
#include <memory>
// {{end}}
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>
// {{if needs "functions"}}

#if defined(__linux__) || defined(__APPLE__)
#include <pthread.h>
#elif defined(_WIN64)
extern "C" __declspec(dllimport) void __stdcall GetCurrentThreadStackLimits(unsigned long long*, unsigned long long*);
#endif
// {{end}}

// {{include "version.hpp"}}
// {{if needs "tree"}}

// {{include "enum.hpp"}}
// {{end}}

namespace NEZ_NAMESPACE {

// {{if needs "tree"}}
enum class tag : std::uint16_t;
enum class label : std::uint16_t;
// {{end}}
// {{if needs "symbols"}}
enum class table : std::uint32_t;
// {{end}}

namespace detail {

// {{include "operators.hpp"}}

// What rules are written with. A rule of the same name hides one of these.
namespace combinators {

namespace pegtl = detail::pegtl;

// {{.Imports}}

// {{include "combinators.hpp"}}
// {{if needs "classes"}}

// {{include "classes.hpp"}}
// {{end}}

}  // namespace combinators
}  // namespace detail

namespace rules {

using namespace detail::combinators;

// The lists that follow the rules. One that this runtime would ignore is void, so that defining it is an error.
struct start_rules;
// {{if needs "functions"}}
struct function_rules;
// {{else}}
using function_rules = void;
// {{end}}
// {{if needs "memo"}}
struct memo_rules;
// {{else}}
using memo_rules = void;
// {{end}}
// {{if needs "symbol-memo"}}
struct symbol_memo_rules;
// {{else}}
using symbol_memo_rules = void;
// {{end}}

}  // namespace rules
}  // namespace NEZ_NAMESPACE
