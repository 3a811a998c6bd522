// Where the operators on symbols may run: in parse(), and inside with_symbols<>.
template <typename Input>
struct symbol_scope {
    template <typename Control>
    static constexpr bool is_open = is_own<Input> || std::is_base_of_v<undoes_effects, Control>;

    template <typename Control>
    static symbol_stack& checked(Input& in) noexcept {
        static_assert(is_open<Control>, "this rule uses symbols: hand it to PEGTL as rules::with_symbols<Rule>");
        return symbols_of(in);
    }

    // Matches a rule with empty tables.
    template <typename Rule, pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
              template <typename...> class Control, typename... States>
    static bool match(Input& in, States&... st) {
        const input_base rest(in.current(), in.current());
        limit_stop limit(rest);
        symbol_stack symbols(limit);
        struct loan {
            symbol_stack* const outer;
            ~loan() { lent_symbols = outer; }
        } const lent{std::exchange(lent_symbols, &symbols)};
        bool matched = false;
        const auto work = [&] { matched = Rule::template match<A, M, Action, undoing<Control>::template control>(in, st...); };
        return limit.run(work) && matched;
    }
};

template <symbol_op Op, table Table, std::uint64_t Mask>
struct symbol_effect {
    template <typename Control, typename Input>
    static std::uint32_t open(Input& in) {
        symbol_stack& symbols = symbol_scope<Input>::template checked<Control>(in);
        const std::uint32_t outer = symbols.state;
        if constexpr (Op == symbol_op::local) symbols.hide(Table);
        return outer;
    }

    template <typename Input>
    static bool close(Input& in, [[maybe_unused]] std::uint32_t outer, const char* from) {
        symbol_stack& symbols = symbols_of(in);
        [[maybe_unused]] const std::string_view text(from, static_cast<std::size_t>(in.current() - from));
        if constexpr (Op == symbol_op::push) {
            symbols.push(Table, text);
            return true;
        } else if constexpr (Op == symbol_op::is) {
            const auto* latest = symbols.latest(Table);
            return latest && latest->text == text;
        } else if constexpr (Op == symbol_op::isa) {
            return symbols.contains(Table, text);
        } else if constexpr (Op == symbol_op::match) {
            const auto* latest = symbols.latest(Table);
            return !latest || consume(in, latest->text);
        } else if constexpr (Op == symbol_op::exists) {
            return symbols.latest(Table) != nullptr;
        } else if constexpr (Op == symbol_op::scan) {
            return symbols.push_count(Table, text, Mask);
        } else {
            symbols.state = outer;  // the end of a block or a local
            return true;
        }
    }

private:
    template <typename Input>
    static bool consume(Input& in, std::string_view text) {
        const std::string_view rest(in.current(), static_cast<std::size_t>(in.end() - in.current()));
        if (rest.substr(0, text.size()) != text) return false;
        if constexpr (is_own<Input>) {
            in.seek(in.current() + text.size());
        } else {
            for (std::size_t i = 0; i < text.size(); ++i) static_cast<void>(pegtl::any::match(in));  // counts lines
        }
        return true;
    }
};

template <table Table, char... Text>
struct exists_text_effect : symbol_effect<symbol_op::exists, Table> {
    static constexpr char wanted[] = {Text..., '\0'};

    template <typename Input>
    static bool close(Input& in, std::uint32_t, const char*) {
        return symbols_of(in).contains(Table, {wanted, sizeof...(Text)});
    }
};
