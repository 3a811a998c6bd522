// Uses two emitted grammars as a program would, after headers and names that could clash with them.
#include <any>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string>
#include <pthread.h>
#include <unistd.h>

using namespace std;

#include "api.hpp"
#include "api.hpp"
#include "plain.hpp"

#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/analyze.hpp>

namespace api = nez::api;
namespace plain = acme::parsers::plain;
namespace pegtl = tao::pegtl;

api::result parse_elsewhere(string_view text);

#define CHECK(test) ((test) || printf("line %d: %s\n", __LINE__, #test))

template <typename Text, typename = void>
constexpr bool parses = false;
template <typename Text>
constexpr bool parses<Text, void_t<decltype(api::parse(declval<Text>()))>> = true;
static_assert(parses<string&> && parses<const char*> && !parses<string>);

void trees() {
    api::result first = parse_elsewhere("(ab (?))");
    const api::result result = std::move(first);
    const api::node& root = result.root();
    CHECK(result && result.consumed() == 8);
    CHECK(root.tag() == api::tag::List && root.label() == api::label::none && root.size() == 2 && root.text().empty());
    CHECK(root.find(api::label::item) == &root[0] && !root.find(api::label::none) && !root[0].find(api::label::item));
    CHECK(root[0].text() == "ab" && root[0].size() == 0 && root[0].begin() == root[0].end());
    CHECK(root[1].start_offset() == 4 && root[1].end_offset() == 7 && root[1][0].text() == "none");
    CHECK(name(root[0].tag()) == "Word" && name(root[0].label()) == "item" && name(api::tag::none).empty());
}

void errors() {
    const auto message = [](string_view text) {
        const std::string whole = api::parse(text).error().message;
        return whole.substr(0, whole.find(';'));
    };
    const api::result rejected = api::parse("(a!");
    CHECK(rejected.error().found == "!" && rejected.error().expected.at(0) == "')'");
    CHECK(message({}) == "unexpected end of input");
    CHECK(message("(a\n") == "unexpected end of line");
    CHECK(message("(a\r\n") == "unexpected end of line");
    CHECK(message("(aé") == "unexpected 'é'");
    CHECK(message("(a\x1b") == "unexpected '\\x1B'");
    CHECK(message("(a\xed\xa0\x80") == "unexpected '\\xED'");
    const api::parse_error error = api::parse("()x").error();
    CHECK(error.kind == api::error_kind::syntax && error.offset == 2 && error.line == 1 && error.column == 3);
    api::options how;
    how.prefix = true;
    CHECK(api::parse("()x", how).consumed() == 2);
}

// The sanitizer sees a read past the end of these buffers.
void ends() {
    for (size_t size = 0; size <= 7; ++size) {
        const auto buffer = make_unique<char[]>(size);
        memcpy(buffer.get(), "abc abc", size);
        CHECK(bool(api::parse<api::rules::Twice>({buffer.get(), size})) == (size == 7));
    }
}

void* nest(void*) {
    const string deep(1'000'000, '(');
    for (const api::result& result : {api::parse(deep), api::parse<api::rules::Retry>(deep)}) {
        CHECK(result.error().kind == api::error_kind::limit && result.error().offset > 0);
    }
    CHECK(plain::parse(deep).error().kind == plain::error_kind::limit);
    CHECK(api::parse("((a))"));
    return nullptr;
}

void stacks() {
    nest(nullptr);
    for (const size_t kib : {size_t{64}, size_t{128}, size_t{1024}}) {
        pthread_attr_t attributes;
        pthread_t worker;
        pthread_attr_init(&attributes);
        if (pthread_attr_setstacksize(&attributes, kib * 1024) != 0) continue;  // below the system's least
        CHECK(pthread_create(&worker, &attributes, nest, nullptr) == 0 && pthread_join(worker, nullptr) == 0);
        pthread_attr_destroy(&attributes);
    }
    const string nested = string(1000, '(') + string(1000, ')');
    api::options how;
    how.max_stack = 40 * 1024;
    CHECK(api::parse(nested) && api::parse(nested, how).error().kind == api::error_kind::limit);
}

template <typename Rule>
struct collect : pegtl::nothing<Rule> {};

template <>
struct collect<plain::rules::Word> {
    template <typename Input>
    static void apply(const Input& in, string& words) {
        words += in.string() + ";";
    }
};

// The rules serve PEGTL's own functions.
void stock() {
    string words;
    CHECK((pegtl::parse<plain::rules::List, collect>(pegtl::memory_input("(ab (c))", ""), words)));
    CHECK(words == "ab;c;");
    CHECK(pegtl::analyze<plain::rules::List>() == 0);
}

int main() {
    trees();
    errors();
    ends();
    stacks();
    stock();
    puts("done");
}
