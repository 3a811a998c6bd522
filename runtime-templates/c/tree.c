/* The first chunk is a guess from the length of the input, and later ones grow
   fast up to some 30 MB. An allocator keeps a few large blocks for the next
   parse, where it would give many small ones back to the system. */
static Chunk *newChunk(Parser *p, size_t least) {
    size_t size = p->chunk ? 4 * p->chunk->size : 32 + p->end / 8;
    if (size > 1000000) size = 1000000;
    if (size < least) size = least;
    bool fits = size <= (SIZE_MAX - sizeof(Chunk)) / sizeof(Cell);
    Chunk *chunk = obtained(p, fits ? malloc(sizeof(Chunk) + size * sizeof(Cell)) : NULL);
    chunk->size = size;
    return chunk;
}

RARE static void addChunk(Parser *p, size_t least) {
    Chunk *chunk = p->spare;
    if (chunk && chunk->size >= least) p->spare = chunk->older;
    else chunk = newChunk(p, least);
    chunk->older = p->chunk;
    p->unusedCount = chunk->size;
    p->chunk = chunk;
    p->unused = chunk->cells;
}

static void freeChunks(Chunk *chunk) {
    for (Chunk *older; chunk; chunk = older) {
        older = chunk->older;
        free(chunk);
    }
}

/* Returns a run of count cells in the tree, count > 0. */
static inline Cell *allocate(Parser *p, size_t count) {
    if (UNLIKELY(count > p->unusedCount)) addChunk(p, count);
    p->unusedCount -= count;
    p->unused += count;
    return p->unused - count;
}

/* Copies cells and returns the place after the last. */
static inline Cell *copyCells(Cell *to, const Cell *from, size_t count) {
    for (size_t i = 0; i < count; i++) *to++ = from[i];
    return to;
}

/* Returns the place of a new edit. */
static inline Cell *push(Parser *p) {
    if (UNLIKELY(p->top == p->editRoom)) p->edits = doubled(p, p->edits, &p->editRoom, sizeof(Cell));
    return &p->edits[p->top++];
}

// {{if needs "leaf"}}
/* Adds a node that no edit changes. */
static inline void leaf(Parser *p, size_t start, size_t end, uint16_t tag) {
    *push(p) = (Cell){.start = (uint32_t)start, .end = (uint32_t)end, .tag = tag};
}
// {{end}}

// {{if needs "retag"}}
static inline void retag(Parser *p, uint16_t tag) { *push(p) = (Cell){.kind_ = tagEdit, .tag = tag}; }
// {{end}}

// {{if needs "replace"}}
static inline void replace(Parser *p, uint16_t text) { *push(p) = (Cell){.kind_ = textEdit, .text_ = text}; }
// {{end}}

// {{if needs "attach"}}
/* Turns the node on top into a link. */
static inline void attach(Parser *p, uint16_t label) {
    p->edits[p->top - 1].label = label;
    p->edits[p->top - 1].kind_ = linkEdit;
}
// {{end}}

// {{if needs "foldLater"}}
/* Turns the node on top into a fold, for resolve to finish. */
static inline void foldLater(Parser *p, uint16_t label) {
    p->edits[p->top - 1].label = label;
    p->edits[p->top - 1].kind_ = foldEdit;
}
// {{end}}

// {{if .Memo}}
/* Replaces the last count edits with one that holds them. */
static void group(Parser *p, size_t count) {
    Cell *run = allocate(p, count);
    p->top -= count;
    copyCells(run, p->edits + p->top, count);
    *push(p) = (Cell){.kind_ = groupEdit, .children = run, .count = (uint32_t)count};
}

/* Spells out the groups among the edits from mark on. */
static void ungroup(Parser *p, size_t mark) {
    while (mark < p->top && p->edits[mark].kind_ != groupEdit) mark++;
    if (mark == p->top) return;
    size_t waiting = 0; /* in pending, with the next one last */
    Cell next = {.kind_ = groupEdit, .children = p->edits + mark, .count = (uint32_t)(p->top - mark)};
    for (p->top = mark;; next = p->pending[--waiting]) {
        if (next.kind_ == groupEdit) {
            while (waiting + next.count > p->pendingRoom) p->pending = doubled(p, p->pending, &p->pendingRoom, sizeof(Cell));
            while (next.count > 0) p->pending[waiting++] = next.children[--next.count];
        } else {
            *push(p) = next;
        }
        if (waiting == 0) return;
    }
}
// {{end}}

/* Replaces the edits from mark on with the node that they describe. */
static void build(Parser *p, size_t mark, size_t start, size_t end, uint16_t tag) {
    uint16_t text = 0;
    size_t links = mark;
    for (size_t i = mark; i < p->top; i++) {
        const Cell *edit = &p->edits[i];
        if (edit->kind_ == linkEdit) {
            if (links != i) p->edits[links] = *edit;
            links++;
        } else if (edit->kind_ == tagEdit) {
            tag = edit->tag;
        } else if (edit->kind_ == textEdit) {
            text = edit->text_;
        // {{if .Memo}}
        } else if (edit->kind_ == groupEdit) {
            ungroup(p, i--);
        // {{end}}
        }
    }
    Cell *run = NULL;
    if (links > mark) {
        run = allocate(p, links - mark);
        copyCells(run, p->edits + mark, links - mark);
    }
    p->top = mark;
    *push(p) = (Cell){
        .children = run, .count = (uint32_t)(links - mark),
        .start = (uint32_t)start, .end = (uint32_t)end, .tag = tag, .text_ = text,
    };
}

// {{if needs "branch"}}
/* Is build for edits that are all links. */
static void branch(Parser *p, size_t mark, size_t start, size_t end, uint16_t tag) {
    size_t count = p->top - mark;
    Cell *run = count ? allocate(p, count) : NULL;
    if (count) copyCells(run, p->edits + mark, count);
    p->top = mark;
    *push(p) = (Cell){.children = run, .count = (uint32_t)count, .start = (uint32_t)start, .end = (uint32_t)end, .tag = tag};
}
// {{end}}

// {{if needs "fold" "foldFrom"}}
/* Is build, with the node under the edits as the first child. */
static inline void foldFrom(Parser *p, size_t mark, size_t start, size_t end, uint16_t tag, uint16_t label) {
    Cell *first = &p->edits[mark - 1];
    first->label = label;
    first->kind_ = linkEdit;
    build(p, mark - 1, start, end, tag);
}
// {{end}}

// {{if needs "fold"}}
/* Is foldFrom, with a span that starts where the first child does. */
static inline void fold(Parser *p, size_t mark, size_t end, uint16_t tag, uint16_t label) {
    foldFrom(p, mark, p->edits[mark - 1].start, end, tag, label);
}
// {{end}}

/* Gives a node before, unless that is null, as its first child, and applies
   the edits that follow the node, up to limit. */
static void amend(Parser *p, Cell *node, Cell *before, const Cell *limit) {
    size_t links = 0;
    for (const Cell *edit = node + 1; edit < limit; edit++) {
        if (edit->kind_ == linkEdit) node[++links] = *edit;
        else if (edit->kind_ == tagEdit) node->tag = edit->tag;
        else if (edit->kind_ == textEdit) node->text_ = edit->text_;
    }
    if (before) {
        before->label = node->label;
        node->start = before->start;
    } else if (links == 0) {
        return;
    }
    size_t first = before != NULL, count = first + node->count + links;
    Cell *run = allocate(p, count);
    copyCells(copyCells(copyCells(run, before, first), node->children, node->count), node + 1, links);
    node->children = run;
    node->count = (uint32_t)count;
}

/* Replaces the edits from mark on with the node that they come to. */
static void resolve(Parser *p, size_t mark, size_t start, size_t end) {
    // {{if .Memo}}
    ungroup(p, mark);
    // {{end}}
    Cell *from = NULL; /* the last node or, with none, the first fold */
    for (size_t i = mark; i < p->top; i++)
        if (p->edits[i].kind_ == nodeEdit || (p->edits[i].kind_ == foldEdit && !from)) from = &p->edits[i];
    if (!from) {
        build(p, mark, start, end, 0);
        return;
    }
    Cell *current = NULL, *limit = p->edits + p->top;
    do {
        Cell *next = from + 1;
        while (next < limit && next->kind_ != foldEdit) next++;
        amend(p, from, current, next);
        current = from;
        from = next;
    } while (from < limit);
    current->label = 0;
    current->kind_ = nodeEdit;
    p->edits[mark] = *current;
    p->top = mark + 1;
}

// {{if needs "grow"}}
/* Is resolve for a node and then folds, each of which spans from start. */
static void grow(Parser *p, size_t mark, size_t start) {
    // {{if .Memo}}
    ungroup(p, mark);
    // {{end}}
    Cell *current = &p->edits[mark];
    for (Cell *step = current + 1; step < p->edits + p->top; step++) {
        amend(p, step, current, step + 1);
        *current = *step;
        current->start = (uint32_t)start;
    }
    current->label = 0;
    current->kind_ = nodeEdit;
    p->top = mark + 1;
}
// {{end}}

void nez_free(nez_result *result) {
    freeChunks(result->memory_);
    result->memory_ = NULL;
    result->root = NULL;
}

const char *nez_text(const nez_result *result, const nez_node *node, size_t *length) {
    if (node->count > 0 || node->text_ != 0) {
        size_t text = node->count > 0 ? 0 : node->text_;
        *length = texts[text].length;
        return texts[text].bytes;
    }
    *length = node->end - node->start;
    return result->input_ + node->start;
}

const nez_node *nez_child(const nez_node *node, nez_label label) {
    for (uint32_t i = 0; node && i < node->count; i++)
        if (node->children[i].label == label) return &node->children[i];
    return NULL;
}

const char *nez_tag_name(unsigned tag) { return tag < COUNT(tagNames) ? tagNames[tag] : ""; }

const char *nez_label_name(unsigned label) { return label < COUNT(labelNames) ? labelNames[label] : ""; }
