# The stack of edits. For speed, the type of an edit tells its kind:
#
#   Node    a node if its label is _UNLINKED, and otherwise a link
#   tuple   a fold that has yet to get its first child: its node, and that child's label
#   str     a tag
#   bytes   a replacement
#   list    a group of edits, kept together for the memo
_Edits = list[Any]
_UNLINKED = "(unlinked)"

_new = object.__new__  # twice as fast as a call of __init__

def _leaf(data: bytes, start: int, end: int, tag: Tag) -> Node:
    node = _new(Node)
    node.tag = tag
    node.children = ()
    try:
        node.text = data[start:end].decode()
    except UnicodeDecodeError:
        node.text = _decoded(data[start:end])
    node.label = _UNLINKED
    node.start = start
    node.end = end
    return node

def _branch(edits: _Edits, data: bytes, mark: int, start: int, end: int, tag: Tag) -> None:
    """Replace the edits from mark on, which are all links, with their parent."""
    count = len(edits) - mark
    if count == 0:
        edits.append(_leaf(data, start, end, tag))
        return
    node = _new(Node)
    node.tag = tag
    if count == 1:
        node.children = (edits.pop(),)
    else:
        node.children = tuple(edits[mark:])
        del edits[mark:]
    node.text = ""
    node.label = _UNLINKED
    node.start = start
    node.end = end
    edits.append(node)

def _build(edits: _Edits, data: bytes, mark: int, start: int, end: int, tag: Tag) -> None:
    """Replace the edits from mark on with the node that they describe."""
    if len(edits) == mark + 1 and type(edits[mark]) is str:  # the commonest case
        edits[mark] = _leaf(data, start, end, edits[mark])
        return
    replacement = None
    for edit in _take(edits, mark):
        kind = type(edit)
        if kind is str:
            tag = edit
        elif kind is bytes:
            replacement = edit
        elif kind is Node and edit.label is not _UNLINKED:
            edits.append(edit)
    if len(edits) > mark:
        _branch(edits, data, mark, start, end, tag)
    elif replacement is None:
        edits.append(_leaf(data, start, end, tag))
    else:
        edits.append(Node(tag, (), _decoded(replacement), _UNLINKED, start, end))

def _take(edits: _Edits, mark: int) -> _Edits:
    """Remove the edits from mark on, and return them without groups."""
    taken = edits[mark:]
    del edits[mark:]
    # {{if .Memo}}
    if list in map(type, taken):
        pending, taken = taken[::-1], []
        while pending:
            edit = pending.pop()
            if type(edit) is list:
                pending += edit[::-1]
            else:
                taken.append(edit)
    # {{end}}
    return taken

# {{if needs "fold"}}{{use "foldFrom"}}

def _fold(edits: _Edits, data: bytes, mark: int, end: int, tag: Tag, label: Label) -> None:
    """Like _fold_from, with a span that starts where the first child does."""
    _fold_from(edits, data, mark, edits[mark - 1].start, end, tag, label)

# {{end}}

# {{if needs "foldFrom"}}

def _fold_from(edits: _Edits, data: bytes, mark: int, start: int, end: int, tag: Tag, label: Label) -> None:
    """Like _build, with the node under the mark as the first child."""
    edits[mark - 1].label = label
    _build(edits, data, mark - 1, start, end, tag)

# {{end}}

# {{if needs "grow"}}

def _grow(edits: _Edits, mark: int, start: int) -> None:
    """Like _resolve, for a node and then folds, each of which spans from start."""
    first, *folds = _take(edits, mark)
    current = _copy(first)
    for node, label in folds:
        current.label = label
        current = Node(node.tag, (current, *node.children), "", _UNLINKED, start, node.end)
    edits.append(current)

# {{end}}

def _resolve(edits: _Edits, data: bytes, mark: int, start: int, end: int) -> None:
    """Replace the edits from mark on with the node that they come to."""
    if len(edits) == mark + 1 and type(edits[mark]) is Node and edits[mark].label is _UNLINKED:
        return
    taken = _take(edits, mark)
    current: Node | None = None
    children: list[Node] = []  # of the current node
    for edit in taken:
        if type(edit) is tuple:
            node, label = edit
            if current is None:
                current, children = _copy(node), [*node.children]
            else:
                _adopt(current, children).label = label
                children = [current, *node.children]
                current = Node(node.tag, (), "", _UNLINKED, current.start, node.end)
        elif type(edit) is Node and edit.label is _UNLINKED:
            current, children = _copy(edit), [*edit.children]
        elif current is None:
            continue
        elif type(edit) is Node:
            children.append(edit)
        elif type(edit) is bytes:
            current.text = _decoded(edit)
        else:
            current.tag = edit
    if current is None:
        edits += taken
        _build(edits, data, mark, start, end, "")
    else:
        edits.append(_adopt(current, children))

def _copy(node: Node) -> Node:
    """Return a node that can be changed and linked, since the memo may hold the original."""
    return Node(node.tag, node.children, node.text, _UNLINKED, node.start, node.end)

def _adopt(node: Node, children: list[Node]) -> Node:
    if children:
        node.children, node.text = tuple(children), ""
    return node

def _tree(source: str | bytes, parser: _State, end: int) -> tuple[Node, int]:
    """Finish the tree of a match, and return it with the match's length."""
    _resolve(parser.edits, parser.data, 0, 0, end)
    root: Node = parser.edits[0]
    root.label = ""
    if isinstance(source, str) and not source.isascii():
        _count_in_characters(root, parser.data)
    return root, _index(source, parser.data, end)

def _count_in_characters(root: Node, data: bytes) -> None:
    indexes = array("q", accumulate(data.translate(_STARTS_CHAR), initial=0))
    seen: set[int] = set()  # the memo may have put one node in two places
    pending = [root]
    while pending:
        node = pending.pop()
        if id(node) not in seen:
            seen.add(id(node))
            node.start, node.end = indexes[node.start], indexes[node.end]
            pending += node.children
