// Most turns of most loops take one plain byte. Which bytes those are is worked out here from the
// rules, as they stand when they are compiled.

struct byte_set {
    std::uint64_t words[4];

    static constexpr byte_set range(char first, char last) noexcept {
        byte_set set{};
        for (int c = first; c <= last; ++c) set.words[(c & 0xff) / 64] |= std::uint64_t{1} << (c & 63);
        return set;
    }

    constexpr bool has(std::size_t byte) const noexcept { return words[byte / 64] >> byte % 64 & 1; }
    constexpr bool empty() const noexcept { return (words[0] | words[1] | words[2] | words[3]) == 0; }
    constexpr byte_set operator~() const noexcept { return {{~words[0], ~words[1], ~words[2], ~words[3]}}; }
    constexpr byte_set operator-(const byte_set& other) const noexcept { return ~(~*this | other); }
    constexpr byte_set operator|(const byte_set& other) const noexcept {
        return {{words[0] | other.words[0], words[1] | other.words[1], words[2] | other.words[2], words[3] | other.words[3]}};
    }
};

// What a rule does, by the next byte of input.
struct outlook {
    byte_set takes;   // it surely consumes just that byte, with no effect
    byte_set admits;  // it may succeed

    static constexpr outlook of_class(const byte_set& set) noexcept { return {set, set}; }

    // The outlook of a choice.
    constexpr outlook operator/(const outlook& next) const noexcept { return {takes | (next.takes - admits), admits | next.admits}; }
};

template <typename Rule>
constexpr outlook outlook_of() noexcept;

constexpr outlook look(const void*) noexcept { return {{}, ~byte_set{}}; }
constexpr outlook look(const pegtl::any*) noexcept { return outlook::of_class(~byte_set{}); }

template <char... Members>
constexpr outlook look(const pegtl::one<Members...>*) noexcept {
    return outlook::of_class((byte_set{} | ... | byte_set::range(Members, Members)));
}

template <char... Members>
constexpr outlook look(const pegtl::not_one<Members...>*) noexcept {
    return outlook::of_class(~(byte_set{} | ... | byte_set::range(Members, Members)));
}

template <char First, char Last>
constexpr outlook look(const pegtl::range<First, Last>*) noexcept {
    return outlook::of_class(byte_set::range(First, Last));
}

template <char First, char Last>
constexpr outlook look(const pegtl::not_range<First, Last>*) noexcept {
    return outlook::of_class(~byte_set::range(First, Last));
}

template <char End, char... Ends>
constexpr outlook look(const pegtl::ranges<End, Ends...>*) noexcept {
    constexpr char ends[] = {End, Ends...};
    byte_set set{};
    for (std::size_t i = 0; i < sizeof ends; i += 2) set = set | byte_set::range(ends[i], ends[std::min(i + 1, sizeof...(Ends))]);
    return outlook::of_class(set);
}
// {{if needs "classes"}}

template <typename... Excluded>
constexpr outlook look(const combinators::utf8::any_but<Excluded...>*) noexcept {
    constexpr outlook excluded = (outlook{} / ... / outlook_of<Excluded>());
    constexpr byte_set ascii = byte_set::range(0, 0x7f);
    return {ascii - excluded.admits, ~ascii | ~excluded.takes};
}
// {{end}}

template <char First, char... Rest>
constexpr outlook look(const pegtl::string<First, Rest...>*) noexcept {
    return {{}, byte_set::range(First, First)};
}

template <typename First, typename... Rest>
constexpr outlook look(const pegtl::seq<First, Rest...>*) noexcept {
    constexpr outlook first = outlook_of<First>();
    return {sizeof...(Rest) == 0 ? first.takes : byte_set{}, first.admits};
}

template <typename... Rules>
constexpr outlook look(const pegtl::sor<Rules...>*) noexcept {
    return (outlook{} / ... / outlook_of<Rules>());
}

template <typename Rule>
constexpr outlook outlook_of() noexcept {
// {{if needs "functions"}}
    // Stopping at these bounds the compiler's recursion.
    using seen = std::conditional_t<is_in<Rule, rules::function_rules>, void, Rule>;
    constexpr outlook known = detail::look(pointer<seen>);
// {{else}}
    constexpr outlook known = detail::look(pointer<Rule>);
// {{end}}
    return known;
}

constexpr std::array<bool, 256> table_of(const byte_set& set) noexcept {
    std::array<bool, 256> members{};
    for (std::size_t byte = 0; byte < 256; ++byte) members[byte] = set.has(byte);
    return members;
}

// A loop that passes over the bytes that its body takes, and runs the body only on the others.
template <typename Body, bool MayBeEmpty>
struct skipping_loop {
    static constexpr outlook body = outlook_of<Body>();
    static constexpr std::array<bool, 256> taken = table_of(body.takes);

    static bool match(input& in) {
        const char* const from = in.current();
        do {
            const char* cursor = in.current();
            while (cursor != in.end() && taken[static_cast<unsigned char>(*cursor)]) {
                ++cursor;
            }
            in.seek(cursor);
            if constexpr ((body.admits - body.takes).empty()) break;
        } while (control<Body>::template match<with_actions, pegtl::rewind_mode::required, pegtl::nothing, control>(in) &&
                 !in.limit.unwinding());
        return MayBeEmpty || in.current() != from;
    }
};

template <typename Body, bool MayBeEmpty>
using fast_loop = std::conditional_t<outlook_of<Body>().takes.empty(), void, skipping_loop<Body, MayBeEmpty>>;

// Their types are what runs in place of a rule, or void.
void fast_form(const void*);
template <typename Body>
fast_loop<Body, true> fast_form(const pegtl::star<Body>*);
template <typename Body>
fast_loop<Body, false> fast_form(const pegtl::plus<Body>*);
