// A PEGTL grammar with the language and the tree of examples/json.nez, well-formed UTF-8 included.
#pragma once

#include "native_tree.hpp"

namespace native::json {

using namespace tao::pegtl;

struct ws : star<one<' ', '\t', '\n', '\r'>> {};

template <char C>
struct token : seq<one<C>, ws> {};

struct value;
struct plain : ranges<'\x5D', '\x7F', '\x23', '\x5B', '\x20', '\x21'> {};
struct escape : seq<one<'\\'>, sor<one<'"', '\\', '/', 'b', 'f', 'n', 'r', 't'>, seq<one<'u'>, rep<4, xdigit>>>> {};
struct content : star<sor<plain, escape, utf8::range<0x80, 0x10FFFF>>> {};
struct quoted : seq<one<'"'>, content, one<'"'>> {};
struct digits : plus<digit> {};
struct exponent : seq<one<'e', 'E'>, opt<one<'+', '-'>>, digits> {};
struct number : seq<opt<one<'-'>>, sor<one<'0'>, digits>, opt<one<'.'>, digits>, opt<exponent>> {};
struct true_ : TAO_PEGTL_STRING("true") {};
struct false_ : TAO_PEGTL_STRING("false") {};
struct null : TAO_PEGTL_STRING("null") {};
struct member : seq<quoted, ws, token<':'>, value> {};
struct object : seq<token<'{'>, opt<list<seq<member, ws>, token<','>>>, one<'}'>> {};
struct array : seq<token<'['>, opt<list<seq<value, ws>, token<','>>>, one<']'>> {};
struct value : sor<object, array, quoted, number, true_, false_, null> {};
struct file : seq<ws, value, ws, eof> {};

template <typename Rule>
struct action : nothing<Rule> {};

template <> struct action<content> : leaf<1> {};
template <> struct action<number> : leaf<2> {};
template <> struct action<true_> : leaf<3> {};
template <> struct action<false_> : leaf<4> {};
template <> struct action<null> : leaf<5> {};
template <> struct action<object> : branch<6> {};
template <> struct action<array> : branch<7> {};

template <>
struct action<member> {
    template <typename Input>
    static void apply(const Input& in, builder& b) {
        b.finished[b.finished.size() - 2].label = 1;
        b.finished.back().label = 2;
        branch<8>::apply(in, b);
    }
};

}  // namespace native::json
