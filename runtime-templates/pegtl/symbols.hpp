// The stack of symbols. Entries point to their parents, so the number of the top one names the
// whole stack, and saving or restoring it is an assignment. Look-ups go through an index, which
// each look-up first brings up to date with the state.
class symbol_stack {
public:
    // A distinct text or count of one table. Entries refer to it by its number.
    struct symbol {
        std::string_view text;
        table owner;
        std::uint32_t count;
        std::uint32_t latest;  // the last indexed entry that holds it

        bool operator==(const symbol& other) const noexcept {
            return owner == other.owner && count == other.count && text == other.text;
        }
    };

    explicit symbol_stack(limit_stop& limit) : m_limit(limit) {}

    std::uint32_t state = 0;

    [[gnu::noinline]] void push(table t, std::string_view text, std::uint32_t count = 0) {
        const symbol key{text, t, count, 0};
        push_entry(m_symbols.intern(key, hash(key)));
    }

    // Pushes a barrier that hides the earlier symbols of t.
    [[gnu::noinline]] void hide(table t) {
        std::uint32_t& barrier = index_of(t).barrier;
        if (barrier == 0) barrier = m_symbols.add({{}, t, count_limit, 0}, mix(0, static_cast<std::uint32_t>(t)));
        push_entry(barrier);
    }

    // Returns the latest visible symbol of t, or null. The pointer holds until the next push.
    [[gnu::noinline]] const symbol* latest(table t) {
        update_index();
        const table_index& index = index_of(t);
        if (index.latest == 0 || m_entries[index.latest].symbol_id == index.barrier) return nullptr;
        return &m_symbols[m_entries[index.latest].symbol_id];
    }

    [[gnu::noinline]] bool contains(table t, std::string_view text) {
        update_index();
        const symbol key{text, t, 0, 0};
        const std::uint32_t found = m_symbols.find(key, hash(key)), barrier = index_of(t).barrier;
        return found != 0 && m_symbols[found].latest > (barrier != 0 ? m_symbols[barrier].latest : 0);
    }

    // Pushes the count that text spells, if it spells one.
    [[gnu::noinline]] bool push_count(table t, std::string_view text, std::uint64_t mask) {
        std::uint64_t count = 0;
        if (mask == 0) {
            if (text.empty()) return false;
            for (const char c : text) {
                if (c < '0' || c > '9' || count >= count_limit) return false;
                count = count * 10 + static_cast<unsigned>(c - '0');
            }
        } else {
            for (const char c : text) count = count << 8 | static_cast<unsigned char>(c);
            for (count &= mask; mask % 2 == 0; mask /= 2) count /= 2;
        }
        if (count >= count_limit) return false;
        push(t, {}, static_cast<std::uint32_t>(count));
        return true;
    }

private:
    // No count reaches it, so it tells a barrier from other symbols.
    static constexpr std::uint32_t count_limit = std::uint32_t{1} << 31;

    // An entry's number is greater than its parent's.
    struct entry {
        std::uint32_t parent, symbol_id;  // the numbers of an entry and of a symbol
        std::uint32_t earlier_in_table, earlier_of_symbol;  // the entries that it shadows in the index

        bool operator==(const entry& other) const noexcept {
            return parent == other.parent && symbol_id == other.symbol_id;
        }
    };

    struct table_index {
        std::uint32_t latest;   // an entry
        std::uint32_t barrier;  // a symbol
    };

    static std::uint32_t hash(const symbol& s) noexcept {
        return mix(static_cast<std::uint32_t>(s.owner), std::hash<std::string_view>()(s.text) + s.count);
    }

    table_index& index_of(table t) {
        const auto number = static_cast<std::size_t>(t);
        if (number >= m_tables.size()) m_tables.resize(number + 1);
        return m_tables[number];
    }

// {{if needs "symbol-memo"}}
    // The memo needs equal stacks to have equal numbers, and may return to any of them.
    void push_entry(std::uint32_t symbol_id) { state = m_entries.intern({state, symbol_id, 0, 0}, mix(state, symbol_id)); }
// {{else}}
    // With no memo of symbols, nothing returns to an entry above the state.
    void push_entry(std::uint32_t symbol_id) {
        update_index();
        if (state > UINT32_MAX / 2) m_limit.reach("too many symbols");
        if (state + std::size_t{1} == m_entries.size()) m_entries.push_back({});
        m_entries[state + 1] = {state, symbol_id, 0, 0};
        add_to_index(++state);
    }
// {{end}}

    // Adds a child of the last indexed entry to the index.
    void add_to_index(std::uint32_t number) {
        entry& e = m_entries[number];
        e.earlier_of_symbol = std::exchange(m_symbols[e.symbol_id].latest, number);
        e.earlier_in_table = std::exchange(index_of(m_symbols[e.symbol_id].owner).latest, number);
        m_indexed = number;
    }

    // Removes from the index the entries that the state lacks, and adds those that it has gained.
    void update_index() {
        for (std::uint32_t shared = state; shared != m_indexed;) {
            if (shared > m_indexed) {
                m_pending.push_back(shared);
                shared = m_entries[shared].parent;
                continue;
            }
            const entry& e = m_entries[m_indexed];
            m_symbols[e.symbol_id].latest = e.earlier_of_symbol;
            index_of(m_symbols[e.symbol_id].owner).latest = e.earlier_in_table;
            m_indexed = e.parent;
        }
        for (; !m_pending.empty(); m_pending.pop_back()) add_to_index(m_pending.back());
    }

    limit_stop& m_limit;
    intern_table<symbol> m_symbols{m_limit};
// {{if needs "symbol-memo"}}
    intern_table<entry> m_entries{m_limit};
// {{else}}
    std::vector<entry> m_entries = std::vector<entry>(1);
// {{end}}
    std::vector<table_index> m_tables;
    std::vector<std::uint32_t> m_pending;
    std::uint32_t m_indexed = 0;
};
