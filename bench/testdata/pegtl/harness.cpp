// harness PARSER FILE SECONDS prints the best time of a parse, in seconds, and the tree's node count.
// A time includes freeing the tree.

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <map>
#include <optional>
#include <string>

#include "json_match.hpp"
#include "json_tree.hpp"
#include "native_json.hpp"

namespace {

namespace pegtl = tao::pegtl;

// A parser returns nothing if it rejects the text, and counts nodes only if asked to.
using outcome = std::optional<std::size_t>;
using parser = outcome (*)(std::string_view text, bool count);

template <typename Node>
std::size_t count_nodes(const Node& n) {
    std::size_t total = 1;
    for (const Node& child : n) total += count_nodes(child);
    return total;
}

template <typename Result>
outcome emitted_tree(const Result& result, bool count) {
    if (!result) return std::nullopt;
    return count ? count_nodes(result.root()) : 0;
}

using lazy_input = pegtl::memory_input<pegtl::tracking_mode::lazy>;

template <typename Rule, template <typename...> class Action, typename State>
outcome native_tree(std::string_view text, bool count) {
    State state;
    if (!pegtl::parse<Rule, Action>(lazy_input(text, ""), state)) return std::nullopt;
    return count ? count_nodes(state.finished.back()) : 0;
}

outcome matched(bool ok) { return ok ? outcome(0) : std::nullopt; }

const std::map<std::string_view, parser> parsers = {
    {"json_match", [](std::string_view text, bool) { return matched(bool(nez::json_match::parse(text))); }},
    {"json_tree", [](std::string_view text, bool count) { return emitted_tree(nez::json_tree::parse(text), count); }},
    {"native_json_match",
     [](std::string_view text, bool) { return matched(pegtl::parse<native::json::file>(lazy_input(text, ""))); }},
    {"native_json_tree", native_tree<native::json::file, native::json::action, native::builder>},
};

int fail(const char* subject, const char* problem) {
    std::fprintf(stderr, "%s: %s\n", subject, problem);
    return 1;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 4 || parsers.count(argv[1]) == 0) return fail("usage", "harness PARSER FILE SECONDS");
    const parser parse = parsers.at(argv[1]);
    std::ifstream file(argv[2], std::ios::binary);
    if (!file) return fail(argv[2], "cannot be read");
    const std::string text(std::istreambuf_iterator<char>(file), {});

    const outcome nodes = parse(text, true);
    if (!nodes) return fail(argv[2], "rejected");

    using clock = std::chrono::steady_clock;
    using seconds = std::chrono::duration<double>;
    const auto deadline = clock::now() + seconds(std::atof(argv[3]));
    seconds best = seconds::max();
    do {
        const auto start = clock::now();
        if (!parse(text, false)) return fail(argv[2], "rejected");
        best = std::min<seconds>(best, clock::now() - start);
    } while (clock::now() < deadline);
    std::printf("%.9f %zu\n", best.count(), *nodes);
}
