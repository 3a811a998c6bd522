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
// {{if needs "isa" "exists_text"}}

    [[gnu::noinline]] bool contains(table t, std::string_view text) {
        catch_up();
        const word w{text, t, 0, 0};
        const std::uint32_t found = m_words.find(w, hash(w)), mark = index_of(t).mark;
        return found != 0 && m_words[found].latest > (mark != 0 ? m_words[mark].latest : 0);
    }
// {{end}}
// {{if needs "scan"}}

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
// {{end}}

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

// {{if needs "symbol-memo"}}
    // The memo needs equal stacks to have equal numbers, and may return to any of them.
    void push_word(std::uint32_t held) { state = m_entries.intern({state, held, 0, 0}, mix(state, held)); }
// {{else}}
    // With no memo of symbols, nothing returns to an entry above the state.
    void push_word(std::uint32_t held) {
        catch_up();
        if (state == UINT32_MAX) throw limit_reached{"too many symbols", nullptr};
        if (state + std::size_t{1} == m_entries.size()) m_entries.push_back({});
        m_entries[state + 1] = {state, held, 0, 0};
        cover(++state);
    }
// {{end}}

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
// {{if needs "symbol-memo"}}
    numbered_set<entry> m_entries;
// {{else}}
    std::vector<entry> m_entries = std::vector<entry>(1);
// {{end}}
    std::vector<table_index> m_tables = std::vector<table_index>(rules::table_count);
    std::vector<std::uint32_t> m_pending;
    std::uint32_t m_indexed = 0;
};
