// Translated by neztrans from "indent.nez".
//
// Needs C++17 and PEGTL 3.2 (Debian: tao-pegtl-dev). Include it from any number of files:
//
//     #include "indent.hpp"
//
//     int main() {
//         const auto result = nez::indent::parse("some text");
//         return result ? 0 : 1;  // see result.root(), or else result.error()
//     }
//
// Save that as main.cpp, and build it with:
//
//     g++ -std=c++17 -O2 -pthread main.cpp -o indent

// A small language in the manner of Python: indentation makes blocks, and line ends are free
// inside brackets. Indentation is made of spaces.

#ifndef NEZTRANS_nez_indent_HPP
#define NEZTRANS_nez_indent_HPP

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <memory>
#include <vector>

#if defined(__linux__) || defined(__APPLE__)
#include <pthread.h>
#elif defined(_WIN64)
extern "C" __declspec(dllimport) void __stdcall GetCurrentThreadStackLimits(unsigned long long*, unsigned long long*);
#endif

#include <tao/pegtl/version.hpp>

// All that differs between PEGTL 3 and PEGTL 4.
#if TAO_PEGTL_VERSION_MAJOR >= 4

#include <tao/pegtl.hpp>

namespace nez::indent::detail {

namespace pegtl = ::TAO_PEGTL_NAMESPACE;

inline constexpr auto no_rewind = pegtl::rewind_mode::optional;

template <typename Rule>
using control_base = pegtl::normal<Rule>;

struct input_base : pegtl::view_input<void> {
    input_base(const char* from, const char* to) : pegtl::view_input<void>(from, to) {}
    void seek(const char* to) noexcept { private_set_current(to); }
};

}  // namespace nez::indent::detail

#else

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/rules.hpp>

namespace nez::indent::detail {

namespace pegtl = ::TAO_PEGTL_NAMESPACE;

inline constexpr auto no_rewind = pegtl::rewind_mode::dontcare;

struct no_hooks {};

template <typename>
using control_base = no_hooks;

struct input_base : pegtl::memory_input<pegtl::tracking_mode::lazy, pegtl::eol::lf, const char*> {
    input_base(const char* from, const char* to) : memory_input(from, to, "") {}
    void seek(const char* to) noexcept { iterator() = to; }
};

}  // namespace nez::indent::detail

#endif

namespace nez::indent {

enum class tag : std::uint16_t {
    none, Module, Block, Def, If, While, Return, Assign, Parameters, Eq, Lt, Gt, Add, Sub, Mul, Div, Call,
    Int, String, List, Name
};

enum class label : std::uint16_t {
    none, name, body, test, then, else_, value, left, right, of
};

// Returns a tag as the grammar spells it.
inline std::string_view name(tag value) noexcept {
    static constexpr const char* names[] = {
        "", "Module", "Block", "Def", "If", "While", "Return", "Assign", "Parameters", "Eq", "Lt", "Gt",
        "Add", "Sub", "Mul", "Div", "Call", "Int", "String", "List", "Name"
    };
    return names[static_cast<std::size_t>(value)];
}

// Returns a label as the grammar spells it.
inline std::string_view name(label value) noexcept {
    static constexpr const char* names[] = {
        "", "name", "body", "test", "then", "else", "value", "left", "right", "of"
    };
    return names[static_cast<std::size_t>(value)];
}

namespace rules {

using detail::pegtl::at;
using detail::pegtl::eof;
using detail::pegtl::not_at;
using detail::pegtl::not_one;
using detail::pegtl::one;
using detail::pegtl::opt;
using detail::pegtl::plus;
using detail::pegtl::range;
using detail::pegtl::ranges;
using detail::pegtl::seq;
using detail::pegtl::sor;
using detail::pegtl::star;
using detail::pegtl::string;

enum class table : std::uint32_t {
    Indent
};
inline constexpr std::size_t table_count = 1;

// The base of the Nez operators that PEGTL lacks. They are rules and not actions, since they
// also run inside at<>. One that fails leaves the cleaning up to detail::control.
struct operation {};

// { #Tag e }
template <tag Tag, typename... Rules>
struct build : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.build(mark, Tag, from, in.current());
        return true;
    }
};

// {$Label #Tag e }
template <label Label, tag Tag, typename... Rules>
struct fold : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.fold(mark, Label, Tag, from, in.current());
        return true;
    }
};

// $Label(e)
template <label Label, typename... Rules>
struct link : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto mark = in.edits.size();
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.edits.link(mark, Label, from, in.current());
        return true;
    }
};

// #Tag
template <tag Tag>
struct set_tag : operation {
    template <typename Input>
    static bool match(Input& in) {
        in.edits.set_tag(Tag);
        return true;
    }
};

// <symbol Table>
template <table Table, typename... Rules>
struct symbol : operation {
    template <typename Input>
    static bool match(Input& in) {
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        in.symbols.push(Table, in.since(from));
        return true;
    }
};

// <match Table>, which matches empty where there is no symbol
template <table Table>
struct match_symbol : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto* latest = in.symbols.latest(Table);
        if (!latest) return true;
        if (std::string_view(in.current(), in.size()).substr(0, latest->text.size()) != latest->text) return false;
        in.seek(in.current() + latest->text.size());
        return true;
    }
};

// <block e>
template <typename... Rules>
struct block : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto outer = in.symbols.state;
        if (!in.template run<Rules...>()) return false;
        in.symbols.state = outer;
        return true;
    }
};

// The grammar.

struct Indent;
struct Statement;
struct Simple;
struct Parameters;
struct Expression;
struct Sum;
struct Sum_InBrackets;
struct Product;
struct Product_InBrackets;
struct Call;
struct Call_InBrackets;
struct Primary;
struct Primary_InBrackets;
struct Items;
struct r_;
struct r__InBrackets;
struct EndOfLine;
struct EmptyLine;
struct LineEnd;
struct Comment;
struct Name;
struct Name_InBrackets;
struct WordChar;
struct Keyword;
struct Keyword_InBrackets;
struct DEF_;
struct DEF_INBRACKETS_;
struct IF_;
struct IF_INBRACKETS_;
struct ELSE_;
struct ELSE_INBRACKETS_;
struct WHILE_;
struct WHILE_INBRACKETS_;
struct RETURN_;
struct RETURN_INBRACKETS_;

struct Module : seq<build<tag::Module, star<EmptyLine>, star<link<label::none, Statement>>>, r_, eof> {};

// The latest Indent symbol is the current block's indentation. A new block's starts with that
// and goes deeper; <block> brings the outer one back at the end.
struct Block : seq<
    one<':'>,
    r_,
    EndOfLine,
    build<
        tag::Block,
        block<
            at<symbol<table::Indent, Indent>>,
            plus<match_symbol<table::Indent>, link<label::none, Statement>>>>> {};
struct Indent : seq<match_symbol<table::Indent>, plus<one<' '>>> {};
struct Statement : sor<
    build<tag::Def, DEF_, link<label::name, Name>, link<label::none, Parameters>, link<label::body, Block>>,
    build<
        tag::If,
        IF_,
        link<label::test, Expression>,
        link<label::then, Block>,
        opt<match_symbol<table::Indent>, ELSE_, link<label::else_, Block>>>,
    build<tag::While, WHILE_, link<label::test, Expression>, link<label::body, Block>>,
    seq<Simple, EndOfLine>> {};
struct Simple : sor<
    build<tag::Return, RETURN_, opt<link<label::value, Expression>>>,
    build<
        tag::Assign,
        link<label::name, Name>,
        one<'='>,
        not_at<one<'='>>,
        r_,
        link<label::value, Expression>>,
    Expression> {};
struct Parameters : seq<
    build<
        tag::Parameters,
        one<'('>,
        r__InBrackets,
        opt<
            link<label::none, Name_InBrackets>,
            star<one<','>, r__InBrackets, link<label::none, Name_InBrackets>>>,
        one<')'>>,
    r_> {};
struct Expression : seq<
    Sum,
    opt<
        fold<
            label::left,
            tag::none,
            sor<
                seq<string<'=', '='>, set_tag<tag::Eq>>,
                seq<one<'<'>, set_tag<tag::Lt>>,
                seq<one<'>'>, set_tag<tag::Gt>>>,
            r_,
            link<label::right, Sum>>>> {};
struct Expression_InBrackets : seq<
    Sum_InBrackets,
    opt<
        fold<
            label::left,
            tag::none,
            sor<
                seq<string<'=', '='>, set_tag<tag::Eq>>,
                seq<one<'<'>, set_tag<tag::Lt>>,
                seq<one<'>'>, set_tag<tag::Gt>>>,
            r__InBrackets,
            link<label::right, Sum_InBrackets>>>> {};
struct Sum : seq<
    Product,
    star<
        fold<
            label::left,
            tag::none,
            sor<seq<one<'+'>, set_tag<tag::Add>>, seq<one<'-'>, set_tag<tag::Sub>>>,
            r_,
            link<label::right, Product>>>> {};
struct Sum_InBrackets : seq<
    Product_InBrackets,
    star<
        fold<
            label::left,
            tag::none,
            sor<seq<one<'+'>, set_tag<tag::Add>>, seq<one<'-'>, set_tag<tag::Sub>>>,
            r__InBrackets,
            link<label::right, Product_InBrackets>>>> {};
struct Product : seq<
    Call,
    star<
        fold<
            label::left,
            tag::none,
            sor<seq<one<'*'>, set_tag<tag::Mul>>, seq<one<'/'>, set_tag<tag::Div>>>,
            r_,
            link<label::right, Call>>>> {};
struct Product_InBrackets : seq<
    Call_InBrackets,
    star<
        fold<
            label::left,
            tag::none,
            sor<seq<one<'*'>, set_tag<tag::Mul>>, seq<one<'/'>, set_tag<tag::Div>>>,
            r__InBrackets,
            link<label::right, Call_InBrackets>>>> {};
struct Call : seq<Primary, star<fold<label::of, tag::Call, one<'('>, Items, one<')'>>, r_>> {};
struct Call_InBrackets : seq<
    Primary_InBrackets,
    star<fold<label::of, tag::Call, one<'('>, Items, one<')'>>, r__InBrackets>> {};
struct Primary : sor<
    Name,
    seq<build<tag::Int, plus<range<'0', '9'>>>, not_at<WordChar>, r_>,
    seq<one<'"'>, build<tag::String, star<not_one<'\n', '\r', '"'>>>, one<'"'>, r_>,
    seq<build<tag::List, one<'['>, Items, one<']'>>, r_>,
    seq<one<'('>, r__InBrackets, Expression_InBrackets, one<')'>, r_>> {};
struct Primary_InBrackets : sor<
    Name_InBrackets,
    seq<build<tag::Int, plus<range<'0', '9'>>>, not_at<WordChar>, r__InBrackets>,
    seq<one<'"'>, build<tag::String, star<not_one<'\n', '\r', '"'>>>, one<'"'>, r__InBrackets>,
    seq<build<tag::List, one<'['>, Items, one<']'>>, r__InBrackets>,
    seq<one<'('>, r__InBrackets, Expression_InBrackets, one<')'>, r__InBrackets>> {};

// The condition holds for every rule called from here, so the same expression rules serve
// inside brackets and outside them. Only _ tests it.
struct Items : seq<
    r__InBrackets,
    opt<
        link<label::none, Expression_InBrackets>,
        star<one<','>, r__InBrackets, link<label::none, Expression_InBrackets>>,
        opt<one<','>, r__InBrackets>>> {};
struct r_ : star<sor<one<'\t', ' '>, Comment>> {};
struct r__InBrackets : star<sor<one<'\t', ' '>, Comment, LineEnd>> {};

// Lines that hold only blanks or a comment have no indentation that counts.
struct EndOfLine : sor<seq<LineEnd, star<EmptyLine>>, eof> {};
struct EmptyLine : seq<star<one<'\t', ' '>>, opt<Comment>, LineEnd> {};
struct LineEnd : sor<string<'\r', '\n'>, one<'\n'>> {};
struct Comment : seq<one<'#'>, star<not_one<'\n', '\r'>>> {};
struct Name : seq<not_at<Keyword>, build<tag::Name, ranges<'A', 'Z', 'a', 'z', '_'>, star<WordChar>>, r_> {};
struct Name_InBrackets : seq<
    not_at<Keyword_InBrackets>,
    build<tag::Name, ranges<'A', 'Z', 'a', 'z', '_'>, star<WordChar>>,
    r__InBrackets> {};
struct WordChar : ranges<'0', '9', 'A', 'Z', 'a', 'z', '_'> {};
struct Keyword : sor<DEF_, IF_, ELSE_, WHILE_, RETURN_> {};
struct Keyword_InBrackets : sor<
    DEF_INBRACKETS_, IF_INBRACKETS_, ELSE_INBRACKETS_, WHILE_INBRACKETS_, RETURN_INBRACKETS_> {};
struct DEF_ : seq<string<'d', 'e', 'f'>, not_at<WordChar>, r_> {};
struct DEF_INBRACKETS_ : seq<string<'d', 'e', 'f'>, not_at<WordChar>, r__InBrackets> {};
struct IF_ : seq<string<'i', 'f'>, not_at<WordChar>, r_> {};
struct IF_INBRACKETS_ : seq<string<'i', 'f'>, not_at<WordChar>, r__InBrackets> {};
struct ELSE_ : seq<string<'e', 'l', 's', 'e'>, not_at<WordChar>, r_> {};
struct ELSE_INBRACKETS_ : seq<string<'e', 'l', 's', 'e'>, not_at<WordChar>, r__InBrackets> {};
struct WHILE_ : seq<string<'w', 'h', 'i', 'l', 'e'>, not_at<WordChar>, r_> {};
struct WHILE_INBRACKETS_ : seq<string<'w', 'h', 'i', 'l', 'e'>, not_at<WordChar>, r__InBrackets> {};
struct RETURN_ : seq<string<'r', 'e', 't', 'u', 'r', 'n'>, not_at<WordChar>, r_> {};
struct RETURN_INBRACKETS_ : seq<string<'r', 'e', 't', 'u', 'r', 'n'>, not_at<WordChar>, r__InBrackets> {};

}  // namespace rules

namespace detail {

template <typename Rule>
struct listed {};

template <typename... Rules>
struct rule_list : listed<Rules>... {};

template <typename Rule, typename List>
inline constexpr bool is_in = std::is_base_of_v<listed<Rule>, List>;

// The rules that a parse may start from.
using start_rules = rule_list<rules::Module>;

// Rules that check the stack on entry. Every cycle of calls must hold one.
using function_rules = rule_list<rules::Module, rules::Block, rules::Expression, rules::Expression_InBrackets>;

// Those of them whose results are kept by offset, without which time may be exponential.
using memo_rules = rule_list<rules::Block, rules::Expression, rules::Expression_InBrackets>;

// Those of them that read or write symbols, and so are kept by the state of the symbols too.
using symbol_memo_rules = rule_list<rules::Block>;

}  // namespace detail

// What follows runs the grammar.

struct options {
    // Accept a match that leaves text over.
    bool prefix = false;
    // The bytes of stack that the parse may use; 0 means what the thread has left.
    // Set it on a stack that the system does not know of, such as a fiber's.
    std::size_t max_stack = 0;
};

enum class error_kind { syntax, limit };

struct parse_error {
    error_kind kind;
    std::size_t offset;  // in bytes, from 0
    std::size_t line;    // from 1
    std::size_t column;  // from 1, in characters; a byte that is not UTF-8 counts as one
    std::string message;
};

namespace detail {

// Returns the length of the UTF-8 character that starts text, or 0 if none does.
inline std::size_t character_size(std::string_view text) noexcept {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xff; };
    const int lead = byte(0);
    if (lead < 0x80) return 1;
    if (lead < 0xc2 || lead > 0xf4) return 0;
    if (byte(1) < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return 0;  // overlong
    if (byte(1) > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return 0;  // a surrogate, or too large
    const std::size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (std::size_t i = 2; i < size; ++i) {
        if ((byte(i) & 0xc0) != 0x80) return 0;
    }
    return size;
}

[[gnu::cold]] inline std::string unexpected(std::string_view rest) {
    if (rest.empty()) return "unexpected end of input";
    if (rest[0] == '\n') return "unexpected end of line";
    if (rest[0] == '\r') return "unexpected carriage return";
    const auto lead = static_cast<unsigned char>(rest[0]);
    const std::size_t size = character_size(rest);
    std::string message = "unexpected ";
    if (size > 0 && lead >= ' ' && lead != 0x7f) return message.append("'").append(rest.data(), size).append("'");
    const char* const hex = "0123456789abcdef";
    message.append("byte 0x").append(hex + lead / 16, 1).append(hex + lead % 16, 1);
    return message.append(size > 0 ? "" : ", which is not valid UTF-8");
}

[[gnu::cold]] inline parse_error error_at(error_kind kind, std::string_view text, std::size_t offset, std::string message) {
    parse_error error{kind, offset, 1, 1, std::move(message)};
    for (std::string_view before(text.data(), offset); !before.empty();) {
        error.line += before[0] == '\n';
        error.column = before[0] == '\n' ? 1 : error.column + 1;
        const std::size_t size = character_size(before);
        before.remove_prefix(size > 0 ? size : 1);
    }
    return error;
}

// Thrown to end a parse. As a failure it would let another alternative match.
struct limit_reached {
    const char* message;
    const char* cursor;  // null if unknown
};

}  // namespace detail

namespace detail {
class edit_stack;
}

// A node of a tree. It points into the result that holds it, and into the text that was parsed.
class node {
public:
    ::nez::indent::tag tag() const noexcept { return m_tag; }
    // The label under which its parent holds it.
    ::nez::indent::label label() const noexcept { return m_label; }

    // Its span, as byte offsets.
    std::size_t start_offset() const noexcept { return m_start; }
    std::size_t end_offset() const noexcept { return m_end; }

    // The bytes of a leaf's span, or their replacement. A node with children has no text.
    std::string_view text() const noexcept { return m_leaf ? std::string_view(m_text, m_size) : std::string_view(); }

    // Its children.
    std::size_t size() const noexcept { return m_leaf ? 0 : m_size; }
    const node* begin() const noexcept { return m_leaf ? nullptr : m_children; }
    const node* end() const noexcept { return begin() + size(); }
    const node& operator[](std::size_t index) const noexcept { return m_children[index]; }

    // Returns the first child with that label, or null.
    const node* find(::nez::indent::label wanted) const noexcept {
        for (const node& child : *this) {
            if (child.m_label == wanted) return &child;
        }
        return nullptr;
    }

private:
    friend class detail::edit_stack;

    // While parsing, a node also stands for an edit to a tree. A group holds a run of edits as its children.
    enum class edit : std::uint16_t { make, fold, link, set_tag, set_text, group };

    union {
        const char* m_text;
        const node* m_children;
    };
    std::uint32_t m_size, m_start, m_end;
    ::nez::indent::tag m_tag;
    ::nez::indent::label m_label;
    edit m_edit;
    bool m_leaf;
};

namespace detail {

// Holds nodes at fixed addresses, and frees them without recursion.
class arena {
public:
    node* allocate(std::size_t count) {
        if (count > m_left) grow(count);
        m_left -= count;
        return std::exchange(m_next, m_next + count);
    }

private:
    // Chunks grow fast: an allocator keeps a few large blocks for the next parse, where it would
    // give many small ones back to the system.
    [[gnu::cold, gnu::noinline]] void grow(std::size_t count) {
        m_left = count + (std::size_t{64} << (m_chunks.size() < 7 ? 2 * m_chunks.size() : 13));
        std::unique_ptr<node[]> chunk(new node[m_left]);
        m_next = chunk.get();
        m_chunks.push_back(std::move(chunk));
    }

    std::vector<std::unique_ptr<node[]>> m_chunks;
    node* m_next = nullptr;
    std::size_t m_left = 0;
};

// The edits that the match so far has yielded. An operator notes size() as its mark, runs its
// operand, and turns the edits above the mark into one. What is in the arena never changes.
class edit_stack {
    using edit = node::edit;

public:
    explicit edit_stack(const char* text) : m_text(text) {}

    arena nodes;

    std::size_t size() const noexcept { return m_size; }
    void truncate(std::size_t mark) noexcept { m_size = mark; }

    void push(const node& e) { top() = e; }

    [[gnu::noinline]] void build(std::size_t mark, tag name, const char* from, const char* to) {
        if (mark == m_size) return set_leaf(top(), name, from, to);
        ungroup(mark);
        node built;
        set_leaf(built, name, from, to);
        amend(built, nullptr, mark, m_size);
        m_edits[mark] = built;
        m_size = mark + 1;
    }

    void fold(std::size_t mark, label first, tag name, const char* from, const char* to) {
        build(mark, name, from, to);
        m_edits[mark].m_edit = edit::fold;
        m_edits[mark].m_label = first;
    }

    [[gnu::noinline]] void link(std::size_t mark, label name, const char* from, const char* to) {
        if (m_size != mark + 1 || !makes_node(mark)) resolve(mark, from, to);
        m_edits[mark].m_edit = edit::link;
        m_edits[mark].m_label = name;
    }

    [[gnu::noinline]] void set_tag(tag name) {
        node& e = top();
        e.m_edit = edit::set_tag;
        e.m_tag = name;
    }

    [[gnu::noinline]] void set_text(std::string_view text) {
        node& e = top();
        e.m_edit = edit::set_text;
        e.m_text = text.data();
        e.m_size = static_cast<std::uint32_t>(text.size());
    }

    // Returns the tree of a whole match.
    const node* finish(const char* to) {
        link(0, label::none, m_text, to);
        return store(0);
    }

    // Makes one lasting edit of those above mark, or returns null if there are none.
    const node* keep(std::size_t mark) {
        if (mark == m_size) return nullptr;
        if (m_size > mark + 1) {
            m_edits[mark].m_children = store(mark);
            m_edits[mark].m_size = static_cast<std::uint32_t>(m_size - mark);
            m_edits[mark].m_edit = edit::group;
            m_size = mark + 1;
        }
        return store(mark);
    }

private:
    node& top() {
        if (m_size == m_capacity) grow();
        return m_edits[m_size++];
    }

    [[gnu::cold, gnu::noinline]] void grow() {
        if (m_size > UINT32_MAX / 4) throw limit_reached{"a node has too many children", nullptr};
        m_capacity = 2 * m_size + 32;
        std::unique_ptr<node[]> larger(new node[m_capacity]);
        for (std::size_t i = 0; i < m_size; ++i) larger[i] = m_edits[i];
        m_edits.swap(larger);
    }

    const node* store(std::size_t mark) {
        node* const copy = nodes.allocate(m_size - mark);
        for (std::size_t i = mark; i < m_size; ++i) copy[i - mark] = m_edits[i];
        return copy;
    }

    bool makes_node(std::size_t i) const noexcept { return m_edits[i].m_edit <= edit::fold; }

    void set_leaf(node& n, tag name, const char* from, const char* to) const noexcept {
        n.m_text = from;
        n.m_size = static_cast<std::uint32_t>(to - from);
        n.m_start = static_cast<std::uint32_t>(from - m_text);
        n.m_end = static_cast<std::uint32_t>(to - m_text);
        n.m_tag = name;
        n.m_label = label::none;
        n.m_edit = edit::make;
        n.m_leaf = true;
    }

    // Applies the links, tags and replacements in [from, to) to n, and puts first before its children.
    void amend(node& n, const node* first, std::size_t from, std::size_t to) {
        std::size_t added = first != nullptr;
        for (std::size_t i = from; i < to; ++i) {
            const node& e = m_edits[i];
            if (e.m_edit == edit::link) {
                ++added;
            } else if (e.m_edit == edit::set_tag) {
                n.m_tag = e.m_tag;
            } else if (e.m_edit == edit::set_text && n.m_leaf) {
                n.m_text = e.m_text;
                n.m_size = e.m_size;
            }
        }
        if (added == 0) return;
        const std::size_t count = n.size() + added;
        node* const children = nodes.allocate(count);
        node* next = children;
        if (first) *next++ = *first;
        for (const node& child : n) *next++ = child;
        for (std::size_t i = from; i < to; ++i) {
            if (m_edits[i].m_edit == edit::link) *next++ = m_edits[i];
        }
        n.m_children = children;
        n.m_size = static_cast<std::uint32_t>(count);
        n.m_leaf = false;
    }

    // Leaves at mark the node that the edits above it resolve to.
    [[gnu::noinline]] void resolve(std::size_t mark, const char* from, const char* to) {
        ungroup(mark);
        std::size_t i = mark;
        while (i < m_size && !makes_node(i)) ++i;
        if (i == m_size) return build(mark, tag::none, from, to);
        for (node* current = nullptr; i < m_size;) {
            node& next = m_edits[i];
            const std::size_t parts = ++i;
            while (i < m_size && !makes_node(i)) ++i;
            const bool folds = current && next.m_edit == edit::fold;
            if (folds) {
                current->m_label = next.m_label;
                next.m_start = current->m_start;
            }
            amend(next, folds ? current : nullptr, parts, i);
            current = &m_edits[mark];
            *current = next;
        }
        m_size = mark + 1;
    }

    // Replaces the groups above mark with the edits that they hold.
    void ungroup(std::size_t mark) {
        while (mark < m_size && m_edits[mark].m_edit != edit::group) ++mark;
        while (m_size > mark) m_pending.push_back(m_edits[--m_size]);
        while (!m_pending.empty()) {
            const node e = m_pending.back();
            m_pending.pop_back();
            if (e.m_edit != edit::group) {
                push(e);
                continue;
            }
            for (std::size_t i = e.m_size; i > 0; --i) m_pending.push_back(e.m_children[i - 1]);
        }
    }

    std::vector<node> m_pending;

    const char* m_text;
    std::unique_ptr<node[]> m_edits;
    std::size_t m_size = 0, m_capacity = 0;
};

}  // namespace detail

namespace detail {

inline std::uint32_t mix(std::uint64_t high, std::uint64_t low) noexcept {
    const std::uint64_t product = (high << 32 ^ low) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>((product ^ product >> 32) * 0x9e3779b97f4a7c15 >> 32);
}

// A hash table that numbers its items from 1, and never removes one. Items compare by their keys.
template <typename Item>
class numbered_set {
public:
    Item& operator[](std::uint32_t number) noexcept { return m_slots[number - 1].item; }

    // Returns the number of the item that equals key, or 0.
    std::uint32_t find(const Item& key, std::uint32_t hash) const noexcept {
        std::uint32_t number = m_heads.empty() ? 0 : m_heads[hash & (m_heads.size() - 1)];
        while (number != 0 && !(m_slots[number - 1].hash == hash && m_slots[number - 1].item == key)) {
            number = m_slots[number - 1].next;
        }
        return number;
    }

    [[gnu::noinline]] std::uint32_t add(const Item& item, std::uint32_t hash) {
        if (m_slots.size() == m_heads.size()) grow();
        m_slots.push_back({item, hash, 0});
        return chain(static_cast<std::uint32_t>(m_slots.size()));
    }

    std::uint32_t intern(const Item& item, std::uint32_t hash) {
        const std::uint32_t number = find(item, hash);
        return number != 0 ? number : add(item, hash);
    }

private:
    struct slot {
        Item item;
        std::uint32_t hash, next;
    };

    std::uint32_t chain(std::uint32_t number) noexcept {
        slot& s = m_slots[number - 1];
        s.next = std::exchange(m_heads[s.hash & (m_heads.size() - 1)], number);
        return number;
    }

    [[gnu::noinline]] void grow() {
        if (m_slots.size() > UINT32_MAX / 4) throw limit_reached{"too many symbols or memoized results", nullptr};
        m_heads = std::vector<std::uint32_t>(m_slots.empty() ? 64 : 2 * m_slots.size());
        for (std::uint32_t number = 1; number <= m_slots.size(); ++number) chain(number);
    }

    std::vector<slot> m_slots;
    std::vector<std::uint32_t> m_heads;
};

// The stack of symbols. Entries point to their parents, so the number of the top one names the
// whole stack, and saving or restoring it is an assignment. Look-ups go through an index, which
// catches up with the state when it is next asked.
class symbol_stack {
    using table = rules::table;

public:
    struct word {
        std::string_view text;
        table owner;
        std::uint32_t count;
        std::uint32_t latest;  // the last indexed entry that holds it

        bool operator==(const word& other) const noexcept {
            return owner == other.owner && count == other.count && text == other.text;
        }
    };

    std::uint32_t state = 0;

    [[gnu::noinline]] void push(table t, std::string_view text, std::uint32_t count = 0) {
        const word w{text, t, count, 0};
        push_word(m_words.intern(w, hash(w)));
    }

    // Pushes a mark that hides the earlier symbols of t.
    [[gnu::noinline]] void hide(table t) {
        std::uint32_t& mark = index_of(t).mark;
        if (mark == 0) mark = m_words.add({{}, t, count_limit, 0}, mix(0, static_cast<std::uint32_t>(t)));
        push_word(mark);
    }

    // Returns the latest visible symbol of t, or null. The pointer holds until the next push.
    [[gnu::noinline]] const word* latest(table t) {
        catch_up();
        const table_index& index = index_of(t);
        if (index.latest == 0 || m_entries[index.latest].held == index.mark) return nullptr;
        return &m_words[m_entries[index.latest].held];
    }

private:
    // No count reaches it, so it tells a mark from a symbol.
    static constexpr std::uint32_t count_limit = std::uint32_t{1} << 31;

    // An entry's number is greater than its parent's.
    struct entry {
        std::uint32_t parent, held;
        std::uint32_t earlier_in_table, earlier_of_word;  // what it covers in the index

        bool operator==(const entry& other) const noexcept { return parent == other.parent && held == other.held; }
    };

    struct table_index {
        std::uint32_t latest;  // an entry
        std::uint32_t mark;    // a word
    };

    static std::uint32_t hash(const word& w) noexcept {
        return mix(static_cast<std::uint32_t>(w.owner), std::hash<std::string_view>()(w.text) + w.count);
    }

    table_index& index_of(table t) noexcept { return m_tables[static_cast<std::size_t>(t)]; }

    // The memo needs equal stacks to have equal numbers, and may return to any of them.
    void push_word(std::uint32_t held) { state = m_entries.intern({state, held, 0, 0}, mix(state, held)); }

    // Adds a child of the last indexed entry to the index.
    void cover(std::uint32_t number) noexcept {
        entry& e = m_entries[number];
        e.earlier_of_word = std::exchange(m_words[e.held].latest, number);
        e.earlier_in_table = std::exchange(index_of(m_words[e.held].owner).latest, number);
        m_indexed = number;
    }

    // Takes the index back to the entries that it shares with the state, and then forward.
    void catch_up() {
        for (std::uint32_t shared = state; shared != m_indexed;) {
            if (shared > m_indexed) {
                m_pending.push_back(shared);
                shared = m_entries[shared].parent;
                continue;
            }
            const entry& e = m_entries[m_indexed];
            m_words[e.held].latest = e.earlier_of_word;
            index_of(m_words[e.held].owner).latest = e.earlier_in_table;
            m_indexed = e.parent;
        }
        for (; !m_pending.empty(); m_pending.pop_back()) cover(m_pending.back());
    }

    numbered_set<word> m_words;
    numbered_set<entry> m_entries;
    std::vector<table_index> m_tables = std::vector<table_index>(rules::table_count);
    std::vector<std::uint32_t> m_pending;
    std::uint32_t m_indexed = 0;
};

struct stack_bounds {
    std::uintptr_t low = 0, high = 0;
};

// Asks the system for the bounds of this thread's stack. They are 0 where it cannot tell.
inline stack_bounds thread_stack() noexcept {
    stack_bounds bounds;
#if defined(__linux__)
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return bounds;
    void* low = nullptr;
    std::size_t size = 0;
    if (pthread_attr_getstack(&attributes, &low, &size) == 0) {
        bounds.low = reinterpret_cast<std::uintptr_t>(low);
        bounds.high = bounds.low + size;
    }
    pthread_attr_destroy(&attributes);
#elif defined(__APPLE__)
    bounds.high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
    bounds.low = bounds.high - pthread_get_stacksize_np(pthread_self());
#elif defined(_WIN64)
    ::GetCurrentThreadStackLimits(&bounds.low, &bounds.high);
#endif
    return bounds;
}

[[gnu::always_inline]] inline std::uintptr_t stack_pointer() noexcept {
#if defined(__GNUC__)
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));  // a sanitizer may move locals to the heap
#else
    const char local = 0;
    return reinterpret_cast<std::uintptr_t>(&local);
#endif
}

// Returns the address below which no rule may start. What lies beneath it is kept for the frames
// between two checks, for the allocator and for throwing.
inline std::uintptr_t stack_floor(std::size_t max_stack) noexcept {
    constexpr std::size_t kib = 1024, assumed = 64 * kib, most = kib * kib * kib, least_kept = 32 * kib;
    static thread_local const stack_bounds bounds = thread_stack();
    const std::uintptr_t here = stack_pointer();
    std::size_t room = max_stack != 0 ? max_stack : assumed;
    if (bounds.low < here && here <= bounds.high) {
        room = max_stack != 0 ? max_stack : most;
        if (room > here - bounds.low) room = here - bounds.low;
    }
    return here - room + (room / 8 > least_kept ? room / 8 : least_kept);
}

template <typename Rule>
struct control;

// PEGTL 3 and 4 name the values differently. Only at<> and not_at<> turn this off.
inline constexpr auto applying = pegtl::apply_mode(true);

struct memo_entry {
    std::uint32_t rule, start, symbols;  // the key
    std::uint32_t end = 0, symbols_after = 0;
    bool matched = false;
    const node* edit = nullptr;

    bool operator==(const memo_entry& other) const noexcept {
        return rule == other.rule && start == other.start && symbols == other.symbols;
    }
};

// PEGTL's input, with the rest of the state of a parse.
struct input : input_base {
    // All that backtracking puts back.
    struct state {
        const char* cursor;
        std::size_t edits;
        std::uint32_t symbols;
    };

    input(const char* from, const char* to) : input_base(from, to), first(from) {}

    const char* const first;
    const char* farthest = first;  // where a failure was seen
    std::uintptr_t floor = 0;
    edit_stack edits{first};
    symbol_stack symbols;
    numbered_set<memo_entry> memo;

    [[gnu::always_inline]] state save() const noexcept {
        state saved;
        saved.cursor = current();
        saved.edits = edits.size();
        saved.symbols = symbols.state;
        return saved;
    }

    // A rule that fails leaves the cursor where it stopped, so this sees every failure that got anywhere.
    [[gnu::always_inline]] void restore(const state& saved) noexcept {
        if (current() != saved.cursor) {
            note_failure();
            seek(saved.cursor);
        }
        edits.truncate(saved.edits);
        symbols.state = saved.symbols;
    }

    [[gnu::always_inline]] void note_failure() noexcept {
        if (current() > farthest) farthest = current();
    }

    // Matches a sequence, and does not clean up if that fails.
    template <typename... Rules>
    [[gnu::always_inline]] bool run() {
        return (control<Rules>::template match<applying, no_rewind, pegtl::nothing, control>(*this) && ...);
    }

    std::string_view since(const char* from) const noexcept { return {from, static_cast<std::size_t>(current() - from)}; }

    // Fails at the start of text that was matched but is not wanted.
    bool refuse(const char* from) noexcept {
        seek(from);
        return false;
    }
};

// PEGTL's rules come with two kinds of match(). The simple kind takes only the input.
template <typename Rule, typename = bool>
inline constexpr bool is_simple = false;

template <typename Rule>
inline constexpr bool is_simple<Rule, decltype(Rule::match(std::declval<input&>()))> = true;

template <typename Rule>
[[gnu::noinline]] bool call(input& in);

// Runs a rule in place of pegtl::normal, whose search for actions doubles the time to compile.
// It also does all the rewinding: where parsing goes on after a failure, PEGTL either asks for
// that or, in a predicate, turns actions off.
template <typename Rule>
struct control : control_base<Rule> {
    template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class, template <typename...> class>
    [[gnu::always_inline]] static bool match(input& in) {
        [[maybe_unused]] const input::state saved = in.save();
        if constexpr (is_in<Rule, function_rules>) {
            if (call<Rule>(in)) return true;
        } else if constexpr (!is_simple<Rule>) {
            if (Rule::template match<applying, no_rewind, pegtl::nothing, detail::control>(in)) return true;
        } else if constexpr (std::is_base_of_v<rules::operation, Rule>) {
            if (Rule::match(in)) return true;
        } else {
            return Rule::match(in);  // a terminal, which changes nothing if it fails
        }
        if constexpr (M == pegtl::rewind_mode::required || A != applying) in.restore(saved);
        return false;
    }
};

// The same rule under a name that is on no list.
template <typename Rule>
struct body : Rule {};

template <typename Rule, typename... Rules>
constexpr std::uint32_t place_in(rule_list<Rules...>) noexcept {
    constexpr bool same[] = {std::is_same_v<Rule, Rules>...};
    std::uint32_t place = 0;
    while (!same[place]) ++place;
    return place;
}

// Replays what a rule did when it last started here, or else runs it and keeps what it does.
[[gnu::noinline]] inline bool memoized(input& in, bool (*run)(input&), std::uint32_t rule, [[maybe_unused]] bool symbols) {
    memo_entry entry{rule, static_cast<std::uint32_t>(in.current() - in.first), 0};
    if (symbols) entry.symbols = in.symbols.state;
    const std::uint32_t hash = mix(entry.symbols, entry.start) + rule;  // keeps one offset's entries together
    if (const std::uint32_t number = in.memo.find(entry, hash)) {
        const memo_entry& known = in.memo[number];
        if (!known.matched) return false;
        in.seek(in.first + known.end);
        if (known.edit) in.edits.push(*known.edit);
        if (symbols) in.symbols.state = known.symbols_after;
        return true;
    }
    const std::size_t mark = in.edits.size();
    entry.matched = run(in);
    if (entry.matched) {
        entry.end = static_cast<std::uint32_t>(in.current() - in.first);
        entry.edit = in.edits.keep(mark);
        entry.symbols_after = in.symbols.state;
    }
    in.memo.add(entry, hash);
    return entry.matched;
}

[[noreturn, gnu::cold, gnu::noinline]] inline void too_deep(const input& in) {
    throw limit_reached{"the input is nested too deeply for the stack", in.current()};
}

template <typename Rule>
bool enter(input& in) {
    if (stack_pointer() < in.floor) too_deep(in);
    return in.run<body<Rule>>();
}

template <typename Rule>
bool call(input& in) {
    if constexpr (is_in<Rule, memo_rules>) {
        constexpr std::uint32_t place = place_in<Rule>(memo_rules());
        return memoized(in, &enter<Rule>, place, is_in<Rule, symbol_memo_rules>);
    }
    return enter<Rule>(in);
}

// Compilers limit how deeply one instantiation may lead to another. Naming every function here,
// before any of them is instantiated, starts the count afresh at each.
template <typename, typename... Rules>
void instantiate(rule_list<Rules...>) {
    [[maybe_unused]] bool (*const functions[])(input&) = {&call<Rules>...};
}

}  // namespace detail

class result;

// Parses the bytes of text from a start rule. It may be called from many threads at once.
template <typename Start = rules::Module>
[[nodiscard]] result parse(std::string_view text, const options& how = {});

// What parse() returns. It is true if the text was accepted.
class result {
public:
    explicit operator bool() const noexcept { return !m_error; }

    // The length of the match, in bytes.
    std::size_t consumed() const noexcept { return m_consumed; }

    // The tree of a text that was accepted. It lasts as long as this result and the text both do.
    const node& root() const { return *m_root.value(); }

    // Why the text was rejected.
    const parse_error& error() const { return m_error.value(); }

private:
    template <typename>
    friend result parse(std::string_view, const options&);

    [[gnu::noinline]] result(bool (*start)(detail::input&), std::string_view text, const options& how) {
        const char* const first = text.empty() ? "" : text.data();
        detail::input in(first, first + text.size());
        const auto offset = [&](const char* cursor) { return static_cast<std::size_t>(cursor - first); };
        try {
            if (text.size() >= UINT32_MAX) throw detail::limit_reached{"the input is 4 GiB or longer", first};
            in.floor = detail::stack_floor(how.max_stack);
            if (!start(in) || !(how.prefix || in.empty())) {
                in.note_failure();
                const std::size_t at = offset(in.farthest);
                m_error = detail::error_at(error_kind::syntax, text, at, detail::unexpected(text.substr(at)));
                return;
            }
            m_root = in.edits.finish(in.current());
            m_nodes = std::move(in.edits.nodes);
            m_consumed = offset(in.current());
        } catch (const detail::limit_reached& limit) {
            const std::size_t at = offset(limit.cursor ? limit.cursor : in.current());
            m_error = detail::error_at(error_kind::limit, text, at, limit.message);
        }
    }

    std::size_t m_consumed = 0;
    std::optional<parse_error> m_error;
    std::optional<const node*> m_root;
    detail::arena m_nodes;
};

template <typename Start>
result parse(std::string_view text, const options& how) {
    static_assert(detail::is_in<Start, detail::start_rules>, "not a start rule: name it with -s when translating");
    detail::instantiate<Start>(detail::function_rules());
    return result([](detail::input& in) { return in.run<Start>(); }, text, how);
}

// A tree would outlive a temporary string that it points into.
template <typename Start = rules::Module, typename Text,
          typename = std::enable_if_t<std::is_same_v<std::remove_const_t<Text>, std::string>>>
result parse(Text&& text, const options& how = {}) = delete;

}  // namespace nez::indent

#endif
