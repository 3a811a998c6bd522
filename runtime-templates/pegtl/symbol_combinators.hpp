// <symbol Table>
template <table Table, typename... Rules>
struct symbol : operation<symbol_effect<symbol_op::push, Table>, Rules...> {};

// <is Table>
template <table Table, typename... Rules>
struct is : operation<symbol_effect<symbol_op::is, Table>, Rules...> {
    static constexpr table expected_table = Table;
};

// <isa Table>
template <table Table, typename... Rules>
struct isa : operation<symbol_effect<symbol_op::isa, Table>, Rules...> {};

// <match Table>, which matches empty where there is no symbol
template <table Table>
struct match_symbol : operation<symbol_effect<symbol_op::match, Table>> {
    static constexpr table expected_table = Table;
};

// <exists Table>
template <table Table>
struct exists : operation<symbol_effect<symbol_op::exists, Table>> {};

// <exists Table 'Text'>
template <table Table, char... Text>
struct exists_text : operation<exists_text_effect<Table, Text...>> {};

// <block e>
template <typename... Rules>
struct block : operation<symbol_effect<symbol_op::block>, Rules...> {};

// <local Table e>
template <table Table, typename... Rules>
struct local : operation<symbol_effect<symbol_op::local, Table>, Rules...> {};

// <scan Mask e>; a Mask of 0 reads a decimal count
template <table Table, std::uint64_t Mask, typename... Rules>
struct scan : operation<symbol_effect<symbol_op::scan, Table, Mask>, Rules...> {};
// {{if needs "repeat"}}

// <repeat e>
template <table Table, typename... Rules>
struct repeat : analyzed_as<opt<Rules...>> {
    template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
              template <typename...> class Control, typename Input, typename... States>
    static bool match(Input& in, States&&... st) {
        auto guard = detail::rewind_guard<A, M, Action, Control>(in, st...);
        const auto* latest = symbol_scope<Input>::template checked<Control<success>>(in).latest(Table);
        for (std::uint32_t remaining = latest ? latest->count : 0; remaining > 0; --remaining) {
            const char* const from = in.current();
            const snapshot<Input> before(in);
            if (!(Control<Rules>::template match<A, no_rewind, Action, Control>(in, st...) && ...)) return false;
            if (in.current() == from) {
                before.restore(in);
                break;
            }
        }
        return guard(true);
    }
};
// {{end}}

// A sequence that brings its own tables of symbols, if a function of PEGTL runs it and not parse().
template <typename... Rules>
struct with_symbols : seq<Rules...> {
    template <pegtl::apply_mode A, pegtl::rewind_mode M, template <typename...> class Action,
              template <typename...> class Control, typename Input, typename... States>
    static bool match(Input& in, States&&... st) {
        if constexpr (symbol_scope<Input>::template is_open<Control<success>>) {
            return seq<Rules...>::template match<A, M, Action, Control>(in, st...);
        } else {
            return symbol_scope<Input>::template match<seq<Rules...>, A, M, Action, Control>(in, st...);
        }
    }
};
