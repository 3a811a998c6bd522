// Uses PEGTL's analysis, tracer and actions on grammars with trees and symbols.
#include <cstdio>
#include <iostream>
#include <sstream>
#include <string>

#include "calc.hpp"
#include "hooks.hpp"

#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/analyze.hpp>
#include <tao/pegtl/contrib/trace.hpp>

namespace calc = nez::calc;
namespace hooks = nez::hooks;
namespace pegtl = tao::pegtl;

#define CHECK(test) ((test) || std::printf("line %d: %s\n", __LINE__, #test))

pegtl::memory_input<> input(const char* text) { return pegtl::memory_input<>(text, "text"); }

struct left_recursive : calc::rules::build<calc::tag::Int, left_recursive, calc::rules::Int> {};
struct spinning : pegtl::star<hooks::rules::match_symbol<hooks::table::Word>> {};

void analysis() {
    CHECK(pegtl::analyze<calc::rules::Expression>() == 0);
    CHECK(pegtl::analyze<hooks::rules::Undone>() == 0);
    CHECK(pegtl::analyze<hooks::rules::Counted>() == 0);
    CHECK(pegtl::analyze<left_recursive>(-1) > 0);
    CHECK(pegtl::analyze<spinning>(-1) > 0);
}

struct append {
    template <typename Input>
    static bool apply(const Input& in, std::string& seen) {
        seen += in.string() + "@" + std::to_string(in.position().line) + ";";
        return in.string() != "13";
    }
};

template <typename Rule>
struct collect : pegtl::nothing<Rule> {};
template <>
struct collect<calc::rules::Int> : append {};
template <>
struct collect<hooks::rules::Word> : append {};

void actions_with_trees() {
    std::string seen;
    const calc::result sum = calc::parse<calc::rules::Expression, collect>("1 +\n2 * 3", {}, seen);
    CHECK(seen == "1@1;2@2;3@2;" && sum.root().tag() == calc::tag::Add && sum.root()[1][1].text() == "3");

    seen.clear();
    const hooks::result pair = hooks::parse<hooks::rules::Undone, collect>("a\nb b", {}, seen);
    CHECK(seen == "a@1;a@1;b@2;" && pair.root().size() == 1 && pair.root()[0].text() == "a");

    const calc::result invalid = calc::parse<calc::rules::Expression, collect>("1 +", {}, seen);
    CHECK(invalid.error().message == "unexpected end of input; expected an operand");
    const calc::result vetoed = calc::parse<calc::rules::Expression, collect>("1 + 13 + 2", {}, seen);
    CHECK(vetoed.error().message == "an action rejected the input" && vetoed.error().offset == 6);
    const std::string deep(1'000'000, '(');
    CHECK((calc::parse<calc::rules::Expression, collect>(deep, {}, seen).error().kind == calc::error_kind::limit));
}

void actions_alone() {
    std::string seen;
    CHECK((pegtl::parse<calc::rules::Expression, collect>(input("1 +\n2 * 3"), seen)) && seen == "1@1;2@2;3@2;");
    seen.clear();
    CHECK((pegtl::parse<hooks::rules::Undone, collect>(input("a\nb b"), seen)) && seen == "a@1;a@1;b@2;");
    CHECK(!(pegtl::parse<hooks::rules::Undone, collect>(input("a\nb c"), seen)));
    CHECK(pegtl::parse<hooks::rules::Counted>(input("2é?ab ab")));
    CHECK(!pegtl::parse<hooks::rules::Counted>(input("2é?ab abc")));
}

template <typename Rule>
struct traced : pegtl::nothing<Rule> {};
template <>
struct traced<hooks::rules::Undone> : pegtl::trace_standard {};

template <typename Parse>
bool traces(const char* rule, Parse parse) {
    std::ostringstream log;
    std::streambuf* const saved = std::cerr.rdbuf(log.rdbuf());
    const bool accepted = parse();
    std::cerr.rdbuf(saved);
    return accepted && log.str().find(rule) != std::string::npos;
}

void tracing() {
    CHECK(traces("rules::Int", [] { return pegtl::standard_trace<calc::rules::Expression>(input("1 + 2")); }));
    CHECK(traces("rules::Word", [] { return pegtl::standard_trace<hooks::rules::Undone>(input("a b b")); }));
    CHECK(traces("rules::Word", [] { return hooks::parse<hooks::rules::Undone, traced>("a b b").root().size() == 1; }));
}

// If the limit were a mere failure, the last alternative would match, and at every level.
void limits() {
    for (const char bracket : {'(', '['}) {
        const std::string deep(1'000'000, bracket);
        const hooks::result result = hooks::parse<hooks::rules::Nested>(deep);
        CHECK(!result && result.error().kind == hooks::error_kind::limit && result.error().offset > 0);
    }
}

namespace nez::calc {
NEZTRANS_ENUM(edited, none, First /* a remark */, else_ , Last)
}

// What an owner may write into the rules means what it does in PEGTL.
void edits() {
    CHECK(name(calc::edited::First) == "First" && name(calc::edited::else_) == "else");
    CHECK(std::string(name(calc::tag::Add).data()) == "Add" && name(calc::tag::none).empty());

    using excluding = hooks::rules::utf8::any_but<pegtl::utf8::one<0xe9>, pegtl::string<'*', '/'>>;
    CHECK(pegtl::parse<excluding>(input("è")) && !pegtl::parse<excluding>(input("é")));
    CHECK(pegtl::parse<excluding>(input("**")) && !pegtl::parse<excluding>(input("*/")));

    const std::string_view lines = "\r\n\n";
    calc::detail::input in(lines.data(), lines.data() + lines.size());
    CHECK((in.run<pegtl::eol, pegtl::eol, pegtl::eof>()));
}

int main() {
    analysis();
    actions_with_trees();
    actions_alone();
    tracing();
    limits();
    edits();
    std::puts("done");
}
