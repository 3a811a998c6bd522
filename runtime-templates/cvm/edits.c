/* Trees. A node's children are copied into the tree when it is built, and the node
   itself when its parent is, so edits are values and backtracking undoes none. */

/* The kinds of cell besides kindNode, and kindLink, which is a node with its label. */
enum {
    kindBlank,
    kindFold = kindLink + 1, /* a node whose first child is blank, to be filled and given the label */
    kindTag,
    kindReplace,
    kindGroup /* stands for its children, which are edits; the memo holds one edit */
};

_Static_assert(0 < kindNode && kindNode < kindLink, "the kinds of cell must differ");

/* The first chunk is a guess from the length of the input, and later ones grow
   fast up to some 30 MB. An allocator keeps a few large blocks for the next
   parse, where it would give many small ones back to the system. */
RARE static void addChunk(Machine *m, size_t least) {
    size_t size = m->chunkSize ? 4 * m->chunkSize : 32 + m->end / 8, affordable = m->memoryLeft / sizeof(Cell) / 4;
    if (size > 1000000) size = 1000000;
    if (size > affordable) size = affordable;
    if (size < least) size = least;
    m->unused = obtainBlock(m, &m->kept, size, sizeof(Cell));
    m->unusedCount = m->chunkSize = size;
}

/* Returns a run of count cells in the tree, count > 0. */
static inline Cell *allocate(Machine *m, size_t count) {
    if (UNLIKELY(count > m->unusedCount)) addChunk(m, count);
    m->unusedCount -= count;
    m->unused += count;
    return m->unused - count;
}

/* Returns the place of a new edit. */
static INLINE Cell *pushEdit(Machine *m) {
    if (UNLIKELY(m->height == m->editRoom)) m->edits = doubled(m, m->edits, &m->editRoom, sizeof(Cell));
    return &m->edits[m->height++];
}

/* Replaces the groups among the edits from a height on by their members. */
APART static void ungroup(Machine *m, size_t from) {
    size_t waiting = 0; /* in pending, with the next one last */
    Cell next = {.kind_ = kindGroup, .children = m->edits + from, .count = (uint32_t)(m->height - from)};
    for (m->height = from;; next = m->pending[--waiting]) {
        step(m);
        if (next.kind_ == kindGroup) {
            while (waiting + next.count > m->pendingRoom) m->pending = doubled(m, m->pending, &m->pendingRoom, sizeof(Cell));
            while (next.count > 0) m->pending[waiting++] = next.children[--next.count];
        } else {
            *pushEdit(m) = next;
        }
        if (waiting == 0) return;
    }
}

/* Replaces the edits from a height on by a node, with them applied. */
static INLINE void build(Machine *m, size_t from, uint32_t kind, size_t start, size_t end, uint16_t tag, uint16_t label) {
    uint32_t text = 0;
    Cell *children, *child;
restart:
    /* There is room for a blank and every edit, but only what is used is taken. */
    if (UNLIKELY(m->height - from >= m->unusedCount)) addChunk(m, m->height - from + 1);
    children = child = m->unused;
    if (kind == kindFold) child++->kind_ = kindBlank;
    for (const Cell *edit = m->edits + from, *limit = m->edits + m->height; edit < limit; edit++) {
        if (edit->kind_ == kindLink) {
            *child++ = *edit;
        } else if (edit->kind_ == kindTag) {
            tag = edit->tag;
        } else if (edit->kind_ == kindReplace) {
            text = edit->text_;
        } else if (edit->kind_ == kindGroup) {
            ungroup(m, (size_t)(edit - m->edits));
            goto restart;
        }
    }
    uint32_t count = (uint32_t)(child - children);
    m->unused = child;
    m->unusedCount -= count;
    m->height = from;
    *pushEdit(m) = (Cell){children, count, (uint32_t)start, (uint32_t)end, tag, label, text, kind};
}

/* Makes the current node, unless it is blank, the first child of a fold, and that current. */
static void fold(Machine *m, Cell *current, const Cell *edit) {
    Cell node = *edit;
    node.kind_ = kindNode;
    node.label = 0;
    if (current->kind_ == kindBlank) {
        node.children++;
        node.count--;
    } else {
        Cell *children = (Cell *)node.children;
        if (children[0].kind_ != kindBlank) /* the memo has handed this fold out before */
            node.children = children = memcpy(allocate(m, node.count), edit->children, node.count * sizeof(Cell));
        children[0] = *current;
        children[0].label = edit->label;
        node.start = current->start;
    }
    *current = node;
}

/* Applies tags, replacements and links to a finished node. */
static void amend(Machine *m, Cell *node, const Cell *edits, size_t count) {
    size_t links = 0;
    for (size_t i = 0; i < count; i++) {
        if (edits[i].kind_ == kindTag) node->tag = edits[i].tag;
        else if (edits[i].kind_ == kindReplace) node->text_ = edits[i].text_;
        else links++;
    }
    if (links == 0) return;
    Cell *children = allocate(m, node->count + links);
    for (size_t i = 0; i < node->count; i++) children[i] = node->children[i];
    for (size_t i = 0; i < count; i++)
        if (edits[i].kind_ == kindLink) children[node->count++] = edits[i];
    node->children = children;
}

/* Replaces the edits from a height on, which were made between two offsets, by the
   node that they come to. With grow, each fold spans from the first offset. */
APART static void resolve(Machine *m, size_t from, size_t start, size_t end, bool grow) {
    for (size_t i = from; i < m->height; i++) {
        if (m->edits[i].kind_ != kindGroup) continue;
        ungroup(m, i);
        break;
    }
    Cell current = {.kind_ = kindBlank};
    for (size_t i = from, n; i < m->height; i += n) {
        const Cell *edit = &m->edits[i];
        n = 1;
        if (edit->kind_ == kindNode) {
            current = *edit;
        } else if (edit->kind_ == kindFold) {
            fold(m, &current, edit);
            if (grow) current.start = (uint32_t)start;
        } else {
            while (i + n < m->height && edit[n].kind_ != kindNode && edit[n].kind_ != kindFold) n++;
            if (current.kind_ != kindBlank) amend(m, &current, edit, n);
        }
    }
    if (current.kind_ == kindBlank) {
        build(m, from, kindNode, start, end, 0, 0);
    } else {
        m->edits[from] = current;
        m->height = from + 1;
    }
}

/* Turns the edits from a height on, two or more, into one. */
APART static void condense(Machine *m, size_t from) {
    size_t count = m->height - from, folds = 0;
    while (folds + 1 < count && m->edits[from + folds + 1].kind_ == kindFold) folds++;
    if (m->edits[from].kind_ == kindNode && folds + 1 == count) {
        resolve(m, from, m->pos, m->pos, false);
        return;
    }
    const Cell *members = memcpy(allocate(m, count), m->edits + from, count * sizeof(Cell));
    m->edits[from] = (Cell){.kind_ = kindGroup, .children = members, .count = (uint32_t)count};
    m->height = from + 1;
}
