// What errors call the parts of the grammar. Both rules match as a sequence does.
namespace NEZ_EXPECT {

// <token 'Item' e>
template <const char* Item, typename... Rules>
struct token : detail::pegtl::seq<Rules...> {
    static constexpr const char* token_item = Item;
};

// <name 'Item' e>
template <const char* Item, typename... Rules>
struct name : detail::pegtl::seq<Rules...> {
    static constexpr const char* name_item = Item;
};

// {{.Items}}

}  // namespace NEZ_EXPECT
