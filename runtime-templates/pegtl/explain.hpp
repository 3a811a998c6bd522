// A rejected input is parsed again, under a control that notes what was expected.

// What a rule expected when it failed: an item, a terminal that can spell its own, or a symbol.
struct expectation {
    const char* item = "";
    std::string (*spell)() = nullptr;
    std::optional<std::string_view> symbol = std::nullopt;

    bool empty() const noexcept { return !*item && !spell && !symbol; }

    std::string text() const {
        if (symbol) return quote(symbol->substr(0, 32)) + (symbol->size() > 32 ? "..." : "");
        return spell ? spell() : item;
    }
};

template <typename Rule>
struct explaining_control;

struct explaining_input : input {
    using input::input;

    // What encloses the rule that is running.
    struct context {
        bool quiet = false;
        const char* name = nullptr;  // replaces what is expected at named_at
        const char* named_at = nullptr;
    };

    struct frame {
        state saved;
        context outer;
        bool quiet;  // the rule's own failure is not noted
        const char* item;
    };

    context around;
    std::vector<expectation> tried;

    template <typename... Rules>
    bool run() {
        return (explaining_control<Rules>::template match<with_actions, no_rewind, pegtl::nothing, explaining_control>(*this) && ...);
    }

    [[gnu::noinline]] frame open(bool in_predicate, const char* token, const char* name) {
        const frame f{save(), around, around.quiet || in_predicate, token ? token : name ? name : ""};
        around.quiet = f.quiet || token;
        if (name && around.named_at != current()) around = {around.quiet, name, current()};
        return f;
    }

    [[gnu::noinline]] bool close(const frame& f, bool matched, std::string (*spell)() = nullptr) {
        around = f.outer;
        if (matched) return true;
        restore(f.saved);
        if (!f.quiet) note({f.item, spell});
        return false;
    }

    void note(const expectation& expected) {
        if (around.quiet || current() < farthest) return;
        if (current() > farthest) tried.clear();
        farthest = current();
        const expectation noted = around.named_at == current() ? expectation{around.name} : expected;
        if (!expected.empty() && !noted.empty()) tried.push_back(noted);
    }
// {{if needs "memo"}}

    std::vector<const char*> names;

    // What a rule notes depends on its context, so that is part of its number in the memo.
    std::uint32_t memo_key(std::uint32_t rule) {
        if (around.quiet || around.named_at != current()) return rule | std::uint32_t{around.quiet} << 16;
        std::uint32_t number = 0;
        while (number < names.size() && names[number] != around.name) ++number;
        if (number == names.size()) names.push_back(around.name);
        return rule | (2 + number) << 16;
    }
// {{end}}
// {{if needs "symbols"}}

    [[gnu::noinline]] void note_latest(table t) {
        if (const auto* latest = symbols.latest(t)) note({"", nullptr, latest->text});
    }
// {{end}}
};

// {{.Spellings}}

// Spells a terminal that matches one byte, by trying it on each.
[[gnu::cold]] inline std::string spell(const void*, bool (*match)(explaining_input&)) {
    char bytes[256];
    for (int i = 0; i < 256; ++i) bytes[i] = static_cast<char>(i);
    explaining_input in(bytes, bytes + 256);
    const auto has = [&](int byte) { return byte < 256 && (in.seek(bytes + byte), match(in)); };
    const auto member = [&](int byte) { return escape({bytes + byte, 1}, "]-\\"); };
    std::string ranges = "[", members;
    for (int low = 0, high = 0; low < 256; low = ++high) {
        if (!has(low)) continue;
        while (has(high + 1)) ++high;
        ranges += member(low) + (high > low + 1 ? "-" : "") + (high > low ? member(high) : "");
        members.append(bytes + low, bytes + high + 1);
    }
    ranges += ']';
    if (members.size() == 1) return quote(members);
    for (const auto& [set, item] : spellings)
        if (ranges == set) return std::string(item);
    return has(0) && has(255) ? "any byte" : ranges;
}

inline std::string spell(const pegtl::eof*, bool (*)(explaining_input&)) { return "end of input"; }

template <char... Text>
[[gnu::cold]] std::string spell(const pegtl::string<Text...>*, bool (*)(explaining_input&)) {
    static constexpr char text[] = {Text...};
    return quote({text, sizeof text});
}

template <char... Text>
[[gnu::cold]] std::string spell(const pegtl::istring<Text...>*, bool (*)(explaining_input&)) {
    return quote(std::string{Text...}) + 'i';
}

template <typename Rule>
[[gnu::cold]] std::string spell_terminal() {
    return spell(pointer<Rule>, [](explaining_input& in) { return Rule::match(in); });
}

template <typename Rule, typename = const char* const>
inline constexpr const char* token_item = nullptr;

template <typename Rule>
inline constexpr const char* token_item<Rule, decltype(Rule::token_item)> = Rule::token_item;

template <typename Rule, typename = const char* const>
inline constexpr const char* name_item = nullptr;

template <typename Rule>
inline constexpr const char* name_item<Rule, decltype(Rule::name_item)> = Rule::name_item;
// {{if needs "symbols"}}

// The rules that expect the latest symbol of a table.
template <typename Rule, typename = const table>
inline constexpr bool expects_symbol = false;

template <typename Rule>
inline constexpr bool expects_symbol<Rule, decltype(Rule::expected_table)> = true;
// {{end}}

template <typename Rule>
struct explaining_control : control_base<Rule> {
    template <pegtl::apply_mode A, pegtl::rewind_mode, template <typename...> class, template <typename...> class>
    [[gnu::cold]] static bool match(explaining_input& in) {
        if (in.limit.unwinding()) return false;
        const explaining_input::frame f = in.open(A != with_actions, token_item<Rule>, name_item<Rule>);
// {{if needs "functions"}}
        if constexpr (is_in<Rule, rules::function_rules>) {
            return in.close(f, call<Rule>(in));
        } else if constexpr (is_simple<Rule>) {
// {{else}}
        if constexpr (is_simple<Rule>) {
// {{end}}
            constexpr bool has_item = !std::is_base_of_v<pegtl::failure, Rule>;
            return in.close(f, Rule::match(in), has_item ? &spell_terminal<Rule> : nullptr);
// {{if needs "symbols"}}
        } else if constexpr (expects_symbol<Rule>) {
            in.around.quiet = true;
            if (in.close(f, Rule::template match<with_actions, no_rewind, pegtl::nothing, detail::explaining_control>(in))) return true;
            if (!f.quiet) in.note_latest(Rule::expected_table);
            return false;
// {{end}}
        } else {
            return in.close(f, Rule::template match<with_actions, no_rewind, pegtl::nothing, detail::explaining_control>(in));
        }
    }
};

// Returns the error for a text that was rejected, after a parse that got as far as reached.
[[gnu::cold]] inline parse_error explain(bool (*start)(explaining_input&), std::string_view text, const options& how,
                                         std::size_t reached) {
    explaining_input in(text.data(), text.data() + text.size());
// {{if needs "functions"}}
    in.stack_limit = stack_limit(how.max_stack);
// {{end}}
    bool matched = false;
    if (!in.limit.run([&] { matched = start(in); })) return in.limit.error(text);
    if (matched && (how.prefix || in.empty())) return error_at(error_kind::syntax, text, reached, "an action rejected the input");
    if (matched) in.note({"end of input"});
    std::vector<std::string (*)()> spelled;
    std::vector<std::string> items;
    for (const expectation& e : in.tried) {
        if (e.spell && contains(spelled, e.spell)) continue;
        if (e.spell) spelled.push_back(e.spell);
        if (std::string item = e.text(); !contains(items, item)) items.push_back(std::move(item));
    }
    return rejection(text, static_cast<std::size_t>(in.farthest - in.first), items);
}
