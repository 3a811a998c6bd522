// JSON as a plain PEGTL grammar. It accepts what json.nez does, but for ObjectId(...), and
// checks no more: neither looks inside a string's escapes.
#pragma once

#include "native_tree.hpp"

namespace native::json {

using namespace tao::pegtl;

struct ws : star<one<' ', '\t', '\n', '\r'>> {};

template <char C>
struct token : seq<one<C>, ws> {};

struct value;
struct content : star<sor<not_one<'"', '\\'>, seq<one<'\\'>, any>>> {};
struct quoted : seq<one<'"'>, content, one<'"'>> {};
struct integer : seq<opt<one<'-'>>, sor<one<'0'>, plus<digit>>> {};
struct fraction : seq<one<'.'>, plus<digit>, opt<one<'e', 'E'>, opt<one<'+', '-'>>, plus<digit>>> {};
struct number : seq<integer, opt<fraction>> {};
struct word : sor<TAO_PEGTL_STRING("true"), TAO_PEGTL_STRING("false"), TAO_PEGTL_STRING("null")> {};
struct member : seq<quoted, ws, token<':'>, value> {};
struct object : seq<token<'{'>, opt<list<member, token<','>>>, one<'}'>> {};
struct array : seq<token<'['>, opt<list<value, token<','>>>, one<']'>> {};
struct value : seq<sor<quoted, number, object, array, word>, ws> {};
struct file : seq<ws, value, eof> {};

template <typename Rule>
struct action : nothing<Rule> {};

template <> struct action<content> : leaf<1> {};
template <> struct action<number> : leaf<2> {};
template <> struct action<word> : leaf<3> {};
template <> struct action<member> : branch<4> {};
template <> struct action<object> : branch<5> {};
template <> struct action<array> : branch<6> {};

}  // namespace native::json
