class Node:
    """A node of a tree. It has either children or a text, and was matched at source[start:end].

    No method recurses, so a tree may be of any depth.
    """

    __slots__ = ("children", "end", "label", "start", "tag", "text")
    __match_args__ = ("tag", "children", "text")

    def __init__(
        self,
        tag: Tag,
        children: Sequence[Node] = (),
        text: str = "",
        label: str = "",
        start: int = 0,
        end: int = 0,
    ) -> None:
        self.tag: Tag = tag
        self.children = tuple(children)
        self.text = text
        self.label = label  # its role in its parent, or ""
        self.start = start
        self.end = end

    @property
    def data(self) -> bytes:
        """The text as bytes, which need not be UTF-8."""
        return self.text.encode("utf-8", "surrogateescape")

    def get(self, label: Label) -> Node | None:
        """Return the first child with the label, or None."""
        for child in self.children:
            if child.label == label:
                return child
        return None

    def __getitem__(self, key: Label | int) -> Node:
        """Return the first child with a label, or the child at an index."""
        child = self.get(key) if isinstance(key, str) else self.children[key]
        if child is None:
            raise KeyError(key)
        return child

    def __iter__(self) -> Iterator[Node]:
        return iter(self.children)

    def walk(self) -> Iterator[Node]:
        """Yield this node and all below it, parents first."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += node.children[::-1]

    def _fields(self) -> _Fields:
        return self.tag, len(self.children), self.text, self.label, self.start, self.end

    def __eq__(self, other: object) -> bool:
        """Compare whole trees, with their labels and spans."""
        if not isinstance(other, Node):
            return NotImplemented
        return all(a._fields() == b._fields() for a, b in zip(self.walk(), other.walk(), strict=True))

    def __hash__(self) -> int:
        return hash(self._fields())

    def __reduce__(self) -> tuple[Callable[[list[_Fields]], Node], tuple[list[_Fields]]]:
        """Have pickle and copy take the tree as a flat list."""
        return _unflatten, ([node._fields() for node in self.walk()],)

    def __repr__(self) -> str:
        """Spell the tree on one line, as in [#Add $left=[#Int '1'] $right=[#Int '2']]."""
        parts: list[str] = []
        pending: list[Node | str] = [self]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                parts.append(node)
            elif node.children:
                parts.append(f"[#{node.tag}")
                pending.append("]")
                for child in reversed(node.children):
                    pending += child, f" ${child.label}=" if child.label else " "
            else:
                parts.append(f"[#{node.tag} {node.text!r}]")
        return "".join(parts)

# A node with the number of its children in place of them.
_Fields = tuple[Tag, int, str, str, int, int]

def _unflatten(nodes: list[_Fields]) -> Node:
    done: list[Node] = []
    for tag, count, text, label, start, end in reversed(nodes):
        done.append(Node(tag, [done.pop() for _ in range(count)], text, label, start, end))
    return done[0]
