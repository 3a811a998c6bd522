namespace detail {
class edit_stack;
}

// A node of a tree. It points into the result that holds it, and into the text that was parsed.
class node {
public:
    ::NEZ_NAMESPACE::tag tag() const noexcept { return m_tag; }
    // The label under which its parent holds it.
    ::NEZ_NAMESPACE::label label() const noexcept { return m_label; }

    // Its span, as byte offsets.
    std::size_t start_offset() const noexcept { return m_start; }
    std::size_t end_offset() const noexcept { return m_end; }

    // The bytes of a leaf's span, or their replacement. A node with children has no text.
    std::string_view text() const noexcept { return m_leaf ? std::string_view(m_text, m_size) : std::string_view(); }

    // Its children.
    std::size_t size() const noexcept { return m_leaf ? 0 : m_size; }
    const node* begin() const noexcept { return m_leaf ? nullptr : m_children; }
    const node* end() const noexcept { return begin() + size(); }
    const node& operator[](std::size_t index) const noexcept { return m_children[index]; }

    // Returns the first child with that label, or null.
    const node* find(::NEZ_NAMESPACE::label wanted) const noexcept {
        for (const node& child : *this) {
            if (child.m_label == wanted) return &child;
        }
        return nullptr;
    }

private:
    friend class detail::edit_stack;

    // While parsing, a node also stands for an edit to a tree. A group holds a run of edits as its children.
    enum class edit : std::uint16_t { make, fold, link, set_tag, set_text, group };

    union {
        const char* m_text;
        const node* m_children;
    };
    std::uint32_t m_size, m_start, m_end;
    ::NEZ_NAMESPACE::tag m_tag;
    ::NEZ_NAMESPACE::label m_label;
    edit m_edit;
    bool m_leaf;
};

namespace detail {

// Holds nodes at fixed addresses, and frees them without recursion.
class arena {
public:
    node* allocate(std::size_t count) {
        if (count > m_left) grow(count);
        m_left -= count;
        return std::exchange(m_next, m_next + count);
    }

private:
    // Chunks grow fast: an allocator keeps a few large blocks for the next parse, where it would
    // give many small ones back to the system.
    [[gnu::cold, gnu::noinline]] void grow(std::size_t count) {
        m_left = count + (std::size_t{64} << (m_chunks.size() < 7 ? 2 * m_chunks.size() : 13));
        m_chunks.push_back(std::unique_ptr<node[]>(new node[m_left]));
        m_next = m_chunks.back().get();
    }

    std::vector<std::unique_ptr<node[]>> m_chunks;
    node* m_next = nullptr;
    std::size_t m_left = 0;
};

// The edits that the match so far has yielded. An operator notes size() as its mark, runs its
// operand, and turns the edits above the mark into one. What is in the arena never changes.
class edit_stack {
    using edit = node::edit;

public:
    edit_stack(const char* text, limit_stop& limit) : m_text(text), m_limit(limit) {}

    arena nodes;

    std::size_t size() const noexcept { return m_size; }
    void truncate(std::size_t mark) noexcept { m_size = mark; }

    void push(const node& e) { top() = e; }

    [[gnu::noinline]] void build(std::size_t mark, tag name, const char* from, const char* to) {
        if (mark == m_size) return set_leaf(top(), name, from, to);
// {{if needs "memo"}}
        ungroup(mark);
// {{end}}
        node built;
        set_leaf(built, name, from, to);
        apply_edits(built, nullptr, mark, m_size);
        m_edits[mark] = built;
        m_size = mark + 1;
    }

    void fold(std::size_t mark, label first, tag name, const char* from, const char* to) {
        build(mark, name, from, to);
        m_edits[mark].m_edit = edit::fold;
        m_edits[mark].m_label = first;
    }

    [[gnu::noinline]] void link(std::size_t mark, label name, const char* from, const char* to) {
        if (m_size != mark + 1 || !makes_node(mark)) resolve(mark, from, to, false);
        m_edits[mark].m_edit = edit::link;
        m_edits[mark].m_label = name;
    }

    // Turns the edits above mark into the making of the node that they resolve to.
    void make_one(std::size_t mark, const char* from, const char* to, bool growing) {
        if (m_size != mark + 1 || !makes_node(mark)) resolve(mark, from, to, growing);
        m_edits[mark].m_edit = edit::make;
    }

    [[gnu::noinline]] void set_tag(tag name) {
        node& e = top();
        e.m_edit = edit::set_tag;
        e.m_tag = name;
    }

    [[gnu::noinline]] void set_text(std::string_view text) {
        node& e = top();
        e.m_edit = edit::set_text;
        e.m_text = text.data();
        e.m_size = static_cast<std::uint32_t>(text.size());
    }

    // Returns the tree of a whole match.
    const node* finish(const char* to) {
        link(0, label{}, m_text, to);
        return store(0);
    }
// {{if needs "memo"}}

    // Groups the edits above mark into one, and returns a copy in the arena, or null if there are none.
    const node* memoize(std::size_t mark) {
        if (mark == m_size) return nullptr;
        if (m_size > mark + 1) {
            m_edits[mark].m_children = store(mark);
            m_edits[mark].m_size = static_cast<std::uint32_t>(m_size - mark);
            m_edits[mark].m_edit = edit::group;
            m_size = mark + 1;
        }
        return store(mark);
    }
// {{end}}

private:
    node& top() {
        if (m_size == m_capacity) grow();
        return m_edits[m_size++];
    }

    [[gnu::cold, gnu::noinline]] void grow() {
        if (m_size > UINT32_MAX / 4) m_limit.reach("a node has too many children");
        m_capacity = 2 * m_size + 32;
        std::unique_ptr<node[]> larger(new node[m_capacity]);
        for (std::size_t i = 0; i < m_size; ++i) larger[i] = m_edits[i];
        m_edits.swap(larger);
    }

    const node* store(std::size_t mark) {
        node* const copy = nodes.allocate(m_size - mark);
        for (std::size_t i = mark; i < m_size; ++i) copy[i - mark] = m_edits[i];
        return copy;
    }

    bool makes_node(std::size_t i) const noexcept { return m_edits[i].m_edit <= edit::fold; }

    void set_leaf(node& n, tag name, const char* from, const char* to) const noexcept {
        n.m_text = from;
        n.m_size = static_cast<std::uint32_t>(to - from);
        n.m_start = static_cast<std::uint32_t>(from - m_text);
        n.m_end = static_cast<std::uint32_t>(to - m_text);
        n.m_tag = name;
        n.m_label = label{};
        n.m_edit = edit::make;
        n.m_leaf = true;
    }

    // Applies the links, tags and replacements in [from, to) to n, and puts first before its children.
    void apply_edits(node& n, const node* first, std::size_t from, std::size_t to) {
        std::size_t added = first != nullptr;
        for (std::size_t i = from; i < to; ++i) {
            const node& e = m_edits[i];
            if (e.m_edit == edit::link) {
                ++added;
            } else if (e.m_edit == edit::set_tag) {
                n.m_tag = e.m_tag;
            } else if (e.m_edit == edit::set_text && n.m_leaf) {
                n.m_text = e.m_text;
                n.m_size = e.m_size;
            }
        }
        if (added == 0) return;
        const std::size_t count = n.size() + added;
        node* const children = nodes.allocate(count);
        node* next = children;
        if (first) *next++ = *first;
        for (const node& child : n) *next++ = child;
        for (std::size_t i = from; i < to; ++i) {
            if (m_edits[i].m_edit == edit::link) *next++ = m_edits[i];
        }
        n.m_children = children;
        n.m_size = static_cast<std::uint32_t>(count);
        n.m_leaf = false;
    }

    // Leaves at mark the node that the edits above it resolve to. A fold starts where its first
    // child does or, if growing, at from.
    [[gnu::noinline]] void resolve(std::size_t mark, const char* from, const char* to, bool growing) {
// {{if needs "memo"}}
        ungroup(mark);
// {{end}}
        std::size_t i = mark;
        while (i < m_size && !makes_node(i)) ++i;
        if (i == m_size) return build(mark, tag{}, from, to);
        for (node* current = nullptr; i < m_size;) {
            node& next = m_edits[i];
            const std::size_t parts = ++i;
            while (i < m_size && !makes_node(i)) ++i;
            const bool folds = current && next.m_edit == edit::fold;
            if (folds) {
                current->m_label = next.m_label;
                next.m_start = growing ? static_cast<std::uint32_t>(from - m_text) : current->m_start;
            }
            apply_edits(next, folds ? current : nullptr, parts, i);
            current = &m_edits[mark];
            *current = next;
        }
        m_size = mark + 1;
    }
// {{if needs "memo"}}

    // Replaces the groups above mark with the edits that they hold.
    void ungroup(std::size_t mark) {
        while (mark < m_size && m_edits[mark].m_edit != edit::group) ++mark;
        while (m_size > mark) m_pending.push_back(m_edits[--m_size]);
        while (!m_pending.empty()) {
            const node e = m_pending.back();
            m_pending.pop_back();
            if (e.m_edit != edit::group) {
                push(e);
                continue;
            }
            for (std::size_t i = e.m_size; i > 0; --i) m_pending.push_back(e.m_children[i - 1]);
        }
    }

    std::vector<node> m_pending;
// {{end}}

    const char* m_text;
    limit_stop& m_limit;
    std::unique_ptr<node[]> m_edits;
    std::size_t m_size = 0, m_capacity = 0;
};

// Trees are built only on this parser's own input. On any other, their operators are sequences.
struct edit_marker {
    template <typename Control, typename Input>
    [[gnu::always_inline]] static std::size_t open([[maybe_unused]] Input& in) noexcept {
        if constexpr (is_own<Input>) return in.edits.size();
        return 0;
    }
};

template <tree_op Op, label Label, tag Tag>
struct tree_effect : edit_marker {
    template <typename Input>
    [[gnu::always_inline]] static bool close([[maybe_unused]] Input& in, [[maybe_unused]] std::size_t mark,
                                             [[maybe_unused]] const char* from) {
        if constexpr (is_own<Input>) {
            if constexpr (Op == tree_op::build) in.edits.build(mark, Tag, from, in.current());
            else if constexpr (Op == tree_op::fold) in.edits.fold(mark, Label, Tag, from, in.current());
            else if constexpr (Op == tree_op::link) in.edits.link(mark, Label, from, in.current());
            else if constexpr (Op == tree_op::set_tag) in.edits.set_tag(Tag);
            else if constexpr (Op == tree_op::drop) in.edits.truncate(mark);
            else in.edits.make_one(mark, from, in.current(), Op == tree_op::grow);
        }
        return true;
    }
};

template <char... Text>
struct set_text_effect : edit_marker {
    static constexpr char text[] = {Text..., '\0'};

    template <typename Input>
    static bool close([[maybe_unused]] Input& in, std::size_t, const char*) {
        if constexpr (is_own<Input>) in.edits.set_text({text, sizeof...(Text)});
        return true;
    }
};

}  // namespace detail
