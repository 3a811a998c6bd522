inline std::uint32_t mix(std::uint64_t high, std::uint64_t low) noexcept {
    const std::uint64_t product = (high << 32 ^ low) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>((product ^ product >> 32) * 0x9e3779b97f4a7c15 >> 32);
}

// A hash table that numbers its items from 1, and compares them by their keys. It grows and never
// evicts: a lost memo entry or state of the symbols could make a parse take exponential time.
template <typename Item>
class intern_table {
public:
    explicit intern_table(limit_stop& limit) : m_limit(limit) {}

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
        if (m_slots.size() > UINT32_MAX / 4) m_limit.reach("too many symbols or memoized results");
        m_heads = std::vector<std::uint32_t>(m_slots.empty() ? 64 : 2 * m_slots.size());
        for (std::uint32_t number = 1; number <= m_slots.size(); ++number) chain(number);
    }

    limit_stop& m_limit;
    std::vector<slot> m_slots;
    std::vector<std::uint32_t> m_heads;
};
