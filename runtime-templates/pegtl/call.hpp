// The same rule as a type that is not in function_rules, so that running it does not call it again.
template <typename Rule>
struct body : Rule {};
// {{if needs "memo"}}

template <typename Rule, typename... Rules>
constexpr std::uint32_t index_in(const rule_list<Rules...>*) noexcept {
    constexpr bool same[] = {std::is_same_v<Rule, Rules>...};
    std::uint32_t index = 0;
    while (!same[index]) ++index;
    return index;
}

// Replays what a rule did when it last started here, or else runs it and records what it does.
template <typename Input>
[[gnu::noinline]] bool memoized(Input& in, bool (*run)(Input&), std::uint32_t rule, [[maybe_unused]] bool symbols) {
    memo_entry entry{in.memo_key(rule), static_cast<std::uint32_t>(in.current() - in.first), 0};
// {{if needs "symbol-memo"}}
    if (symbols) entry.symbols = in.symbols.state;
// {{end}}
    const std::uint32_t hash = mix(entry.symbols, entry.start) + rule;  // one offset's entries get adjacent buckets
    if (const std::uint32_t number = in.memo.find(entry, hash)) {
        const memo_entry& known = in.memo[number];
        if (!known.matched) return false;
        in.seek(in.first + known.end);
// {{if needs "tree"}}
        if (known.edit) in.edits.push(*known.edit);
// {{end}}
// {{if needs "symbol-memo"}}
        if (symbols) in.symbols.state = known.symbols_after;
// {{end}}
        return true;
    }
// {{if needs "tree"}}
    const std::size_t mark = in.edits.size();
// {{end}}
    entry.matched = run(in);
    if (entry.matched) {
        entry.end = static_cast<std::uint32_t>(in.current() - in.first);
// {{if needs "tree"}}
        entry.edit = in.edits.memoize(mark);
// {{end}}
// {{if needs "symbol-memo"}}
        entry.symbols_after = in.symbols.state;
// {{end}}
    }
    in.memo.add(entry, hash);
    return entry.matched;
}
// {{end}}

template <typename Rule, typename Input>
bool enter(Input& in) {
    return in.check_stack() && in.template run<body<Rule>>();
}

template <typename Rule, typename Input>
bool call(Input& in) {
// {{if needs "memo"}}
    if constexpr (is_in<Rule, rules::memo_rules>) {
        constexpr std::uint32_t index = index_in<Rule>(pointer<rules::memo_rules>);
// {{if needs "symbol-memo"}}
        return memoized(in, &enter<Rule, Input>, index, is_in<Rule, rules::symbol_memo_rules>);
// {{else}}
        return memoized(in, &enter<Rule, Input>, index, false);
// {{end}}
    }
// {{end}}
    return enter<Rule>(in);
}

// Compilers limit how deeply one instantiation may lead to another. Naming every function here,
// before any of them is instantiated, starts the count afresh at each.
template <typename, typename Input, typename... Rules>
void instantiate(const rule_list<Rules...>*) {
    [[maybe_unused]] bool (*const functions[])(Input&) = {nullptr, &call<Rules, Input>...};
}
