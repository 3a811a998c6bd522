// Trees by PEGTL actions. This is several times quicker than contrib/parse_tree.hpp, and serves
// grammars that never backtrack over a node.
#pragma once

#include <iterator>
#include <string_view>
#include <vector>

#include <tao/pegtl.hpp>

namespace native {

struct node {
    int tag;
    std::string_view span;
    std::vector<node> children;

    auto begin() const { return children.begin(); }
    auto end() const { return children.end(); }
};

struct builder {
    std::vector<node> finished;  // the nodes that have no parent yet
};

template <int Tag>
struct leaf {
    template <typename Input>
    static void apply(const Input& in, builder& b) {
        b.finished.push_back({Tag, in.string_view(), {}});
    }
};

// Takes the finished nodes inside its span as its children.
template <int Tag>
struct branch {
    template <typename Input>
    static void apply(const Input& in, builder& b) {
        auto first = b.finished.end();
        while (first != b.finished.begin() && first[-1].span.data() >= in.begin()) --first;
        node parent{Tag, in.string_view(), {std::make_move_iterator(first), std::make_move_iterator(b.finished.end())}};
        b.finished.erase(first, b.finished.end());
        b.finished.push_back(std::move(parent));
    }
};

}  // namespace native
