#include <tao/pegtl/version.hpp>

// All that differs between PEGTL 3 and PEGTL 4.
#if TAO_PEGTL_VERSION_MAJOR >= 4

#include <tao/pegtl.hpp>

namespace NEZ_NAMESPACE::detail {

namespace pegtl = ::TAO_PEGTL_NAMESPACE;

inline constexpr auto no_rewind = pegtl::rewind_mode::optional;

template <typename Rule>
using control_base = pegtl::normal<Rule>;

struct input_base : pegtl::view_input<void> {
    input_base(const char* from, const char* to) : pegtl::view_input<void>(from, to) {}
    void seek(const char* to) noexcept { private_set_current(to); }
};

template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
          template <typename...> class Control, typename Input, typename... States>
auto rewind_guard(Input& in, States&... st) {
    return Control<pegtl::success>::template guard<A, M, Action, Control>(in, st...);
}

}  // namespace NEZ_NAMESPACE::detail

#else

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/normal.hpp>
#include <tao/pegtl/rules.hpp>
// {{if needs "classes"}}
#include <tao/pegtl/utf8.hpp>
// {{end}}

namespace NEZ_NAMESPACE::detail {

namespace pegtl = ::TAO_PEGTL_NAMESPACE;

inline constexpr auto no_rewind = pegtl::rewind_mode::dontcare;

struct no_hooks {};

template <typename>
using control_base = no_hooks;

struct input_base : pegtl::memory_input<pegtl::tracking_mode::lazy, pegtl::eol::lf_crlf, const char*> {
    input_base(const char* from, const char* to) : memory_input(from, to, "") {}
    void seek(const char* to) noexcept { iterator() = to; }
};

template <pegtl::apply_mode, pegtl::rewind_mode M, template <typename...> class, template <typename...> class,
          typename Input, typename... States>
auto rewind_guard(Input& in, States&...) {
    return in.template mark<M>();
}

}  // namespace NEZ_NAMESPACE::detail

#endif
