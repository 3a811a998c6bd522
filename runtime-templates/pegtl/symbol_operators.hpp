// {{if needs "symbol"}}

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
// {{end}}
// {{if needs "is"}}

// <is Table>
template <table Table, typename... Rules>
struct is : operation {
    static constexpr table expected_table = Table;

    template <typename Input>
    static bool match(Input& in) {
        const char* const from = in.current();
        if (!in.template run<Rules...>()) return false;
        const auto* latest = in.symbols.latest(Table);
        return latest && latest->text == in.since(from);
    }
};
// {{end}}
// {{if needs "isa"}}

// <isa Table>
template <table Table, typename... Rules>
struct isa : operation {
    template <typename Input>
    static bool match(Input& in) {
        const char* const from = in.current();
        return in.template run<Rules...>() && in.symbols.contains(Table, in.since(from));
    }
};
// {{end}}
// {{if needs "match_symbol"}}

// <match Table>, which matches empty where there is no symbol
template <table Table>
struct match_symbol : operation {
    static constexpr table expected_table = Table;

    template <typename Input>
    static bool match(Input& in) {
        const auto* latest = in.symbols.latest(Table);
        if (!latest) return true;
        if (std::string_view(in.current(), in.size()).substr(0, latest->text.size()) != latest->text) return false;
        in.seek(in.current() + latest->text.size());
        return true;
    }
};
// {{end}}
// {{if needs "exists"}}

// <exists Table>
template <table Table>
struct exists : operation {
    template <typename Input>
    static bool match(Input& in) {
        return in.symbols.latest(Table) != nullptr;
    }
};
// {{end}}
// {{if needs "exists_text"}}

// <exists Table 'Text'>
template <table Table, char... Text>
struct exists_text : operation {
    template <typename Input>
    static bool match(Input& in) {
        static constexpr char text[] = {Text..., '\0'};
        return in.symbols.contains(Table, {text, sizeof...(Text)});
    }
};
// {{end}}
// {{if needs "block"}}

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
// {{end}}
// {{if needs "local"}}

// <local Table e>
template <table Table, typename... Rules>
struct local : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto outer = in.symbols.state;
        in.symbols.hide(Table);
        if (!in.template run<Rules...>()) return false;
        in.symbols.state = outer;
        return true;
    }
};
// {{end}}
// {{if needs "scan"}}

// <scan Mask e>; a Mask of 0 reads a decimal count
template <table Table, std::uint64_t Mask, typename... Rules>
struct scan : operation {
    template <typename Input>
    static bool match(Input& in) {
        const char* const from = in.current();
        return in.template run<Rules...>() && in.symbols.push_count(Table, in.since(from), Mask);
    }
};
// {{end}}
// {{if needs "repeat"}}

// <repeat e>
template <table Table, typename... Rules>
struct repeat : operation {
    template <typename Input>
    static bool match(Input& in) {
        const auto* latest = in.symbols.latest(Table);
        for (std::uint32_t remaining = latest ? latest->count : 0; remaining > 0; --remaining) {
            const auto before = in.save();
            if (!in.template run<Rules...>()) return false;
            if (in.current() == before.cursor) {
                in.restore(before);
                break;
            }
        }
        return true;
    }
};
// {{end}}
