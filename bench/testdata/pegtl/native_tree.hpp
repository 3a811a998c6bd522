// Trees by PEGTL actions. This is several times quicker than contrib/parse_tree.hpp, and serves
// grammars that never backtrack over a node.
#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <string_view>
#include <vector>

#include <tao/pegtl.hpp>

namespace native {

struct node {
    std::uint16_t tag;
    std::uint16_t label;
    std::uint32_t size;  // of children
    std::string_view span;
    const node* children;

    const node* begin() const { return children; }
    const node* end() const { return children + size; }
};

struct builder {
    std::vector<node> finished;  // the nodes that have no parent yet
    std::pmr::monotonic_buffer_resource arena{16 << 20};  // one block, which malloc keeps between parses
};

template <int Tag>
struct leaf {
    template <typename Input>
    static void apply(const Input& in, builder& b) {
        b.finished.push_back({Tag, 0, 0, in.string_view(), nullptr});
    }
};

// Takes the finished nodes inside its span as its children.
template <int Tag>
struct branch {
    template <typename Input>
    static void apply(const Input& in, builder& b) {
        auto first = b.finished.end();
        while (first != b.finished.begin() && first[-1].span.data() >= in.begin()) --first;
        const auto size = static_cast<std::uint32_t>(b.finished.end() - first);
        auto* children = static_cast<node*>(b.arena.allocate(size * sizeof(node), alignof(node)));
        std::uninitialized_copy(first, b.finished.end(), children);
        b.finished.erase(first, b.finished.end());
        b.finished.push_back({Tag, 0, size, in.string_view(), children});
    }
};

}  // namespace native
