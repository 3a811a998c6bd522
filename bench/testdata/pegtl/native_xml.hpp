// The language of xml-sym.nez as a plain PEGTL grammar, with actions that check closing tags.
#pragma once

#include "native_tree.hpp"

namespace native::xml {

using namespace tao::pegtl;

struct ws : star<one<' ', '\t', '\r', '\n'>> {};
struct bare_name : seq<ranges<'a', 'z', 'A', 'Z', ':', ':', '_'>, star<ranges<'a', 'z', 'A', 'Z', '0', ':', '-', '.', '_'>>> {};
struct key : bare_name {};
struct opening_name : bare_name {};
struct closing_name : bare_name {};
struct attribute_value : star<not_one<'"'>> {};
struct attribute : seq<key, ws, one<'='>, ws, one<'"'>, attribute_value, one<'"'>> {};
struct text : plus<not_one<'<'>> {};
struct cdata_text : until<at<TAO_PEGTL_STRING("]]>")>> {};
struct cdata : seq<TAO_PEGTL_STRING("<![CDATA["), cdata_text, TAO_PEGTL_STRING("]]>"), ws> {};
struct comment : seq<TAO_PEGTL_STRING("<!--"), until<TAO_PEGTL_STRING("-->")>, ws> {};
struct element;
struct content : star<sor<text, seq<element, ws>, cdata, comment>> {};
struct element : seq<one<'<'>, opening_name, ws, star<attribute, ws>,
                     sor<string<'/', '>'>, seq<one<'>'>, ws, content, string<'<', '/'>, closing_name, one<'>'>>>> {};
struct prolog : seq<TAO_PEGTL_STRING("<?xml"), until<string<'?', '>'>>, ws> {};
struct doctype : seq<string<'<', '!'>, until<one<'>'>>, ws> {};
struct file : seq<opt<prolog>, opt<doctype>, element, ws, eof> {};

struct state : builder {
    std::vector<std::string_view> open;
};

template <typename Rule>
struct action : nothing<Rule> {};

template <> struct action<key> : leaf<1> {};
template <> struct action<attribute_value> : leaf<2> {};
template <> struct action<text> : leaf<3> {};
template <> struct action<cdata_text> : leaf<4> {};
template <> struct action<attribute> : branch<5> {};

template <>
struct action<opening_name> {
    template <typename Input>
    static void apply(const Input& in, state& s) {
        leaf<1>::apply(in, s);
        s.open.push_back(in.string_view());
    }
};

template <>
struct action<closing_name> {
    template <typename Input>
    static bool apply(const Input& in, state& s) {
        return in.string_view() == s.open.back();
    }
};

template <>
struct action<element> {
    template <typename Input>
    static void apply(const Input& in, state& s) {
        branch<6>::apply(in, s);
        s.open.pop_back();
    }
};

}  // namespace native::xml
