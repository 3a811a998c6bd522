/// A node, or an edit on the way to one.
#[derive(Clone, Copy, Default)]
struct Cell {
    start: u32,
    end: u32,
    /// Where the children start. With none, it is the number of a replacement, or 0.
    first: u32,
    count: u32,
    tag: Option<Tag>,
    label: Option<Label>,
    kind: Edit,
}

#[derive(Clone, Copy, Default, PartialEq)]
#[allow(dead_code)] // a grammar need not make every kind
enum Edit {
    #[default]
    Node,
    /// A node that has yet to get its first child.
    Fold,
    Link,
    Tag,
    Text,
    /// Its children are edits, kept together for the memo.
    Group,
}

impl Cell {
    #[inline]
    fn leaf(start: usize, end: usize, tag: Option<Tag>) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
            tag,
            ..Self::default()
        }
    }

    fn children(&self) -> std::ops::Range<usize> {
        match self.count {
            0 => 0..0,
            count => self.first as usize..self.first as usize + count as usize,
        }
    }

    /// Makes the cells from `first` on its children, if there are any.
    #[inline]
    fn adopt(&mut self, cells: &[Cell], first: usize) {
        if first < cells.len() {
            (self.first, self.count) = (first as u32, (cells.len() - first) as u32);
        }
    }

    /// Applies edits to a node whose children so far are at the end of `cells`.
    #[inline]
    fn apply(&mut self, edits: &[Cell], cells: &mut Vec<Cell>) {
        for edit in edits {
            match edit.kind {
                Edit::Link => cells.push(*edit),
                Edit::Tag => self.tag = edit.tag,
                Edit::Text if self.count == 0 => self.first = edit.first,
                _ => {}
            }
        }
    }

    /// Returns the node with `before` as its first child, and the edits applied.
    fn amended(mut self, before: Option<Cell>, edits: &[Cell], cells: &mut Vec<Cell>) -> Self {
        let first = cells.len();
        if let Some(mut child) = before {
            (child.label, self.start) = (self.label, child.start);
            cells.push(child);
        }
        if before.is_some() || edits.iter().any(|edit| edit.kind == Edit::Link) {
            cells.extend_from_within(self.children());
        }
        self.apply(edits, cells);
        self.adopt(cells, first);
        (self.label, self.kind) = (None, Edit::Node);
        self
    }
}

// A mark is a height of the stack of edits.
impl<'i> Parser<'i> {
    // {{if needs "leaf"}}
    /// Adds a node that no edit changes.
    #[inline]
    fn leaf(&mut self, start: usize, end: usize, tag: Option<Tag>) {
        self.edits.push(Cell::leaf(start, end, tag));
    }
    // {{end}}

    // {{if needs "retag"}}
    fn retag(&mut self, tag: Option<Tag>) {
        self.edits.push(Cell {
            kind: Edit::Tag,
            tag,
            ..Cell::default()
        });
    }
    // {{end}}

    // {{if needs "replace"}}
    fn replace(&mut self, number: u32) {
        self.edits.push(Cell {
            kind: Edit::Text,
            first: number,
            ..Cell::default()
        });
    }
    // {{end}}

    // {{if needs "attach"}}
    /// Turns the node on top into a link.
    #[inline]
    fn attach(&mut self, label: Option<Label>) {
        if let Some(top) = self.edits.last_mut() {
            (top.label, top.kind) = (label, Edit::Link);
        }
    }
    // {{end}}

    // {{if needs "foldLater"}}
    /// Turns the node on top into a fold, for `resolve` to finish.
    fn fold_later(&mut self, label: Option<Label>) {
        if let Some(top) = self.edits.last_mut() {
            (top.label, top.kind) = (label, Edit::Fold);
        }
    }
    // {{end}}

    // {{if needs "fold"}}{{use "foldFrom"}}
    /// Is `fold_from`, with a span that starts where the first child does.
    fn fold(&mut self, mark: usize, end: usize, tag: Option<Tag>, label: Option<Label>) {
        self.fold_from(mark, self.edits[mark - 1].start as usize, end, tag, label);
    }
    // {{end}}

    // {{if needs "foldFrom"}}
    /// Is `build`, with the node under the edits as the first child.
    fn fold_from(
        &mut self,
        mark: usize,
        start: usize,
        end: usize,
        tag: Option<Tag>,
        label: Option<Label>,
    ) {
        let first = &mut self.edits[mark - 1];
        (first.label, first.kind) = (label, Edit::Link);
        self.build(mark - 1, start, end, tag);
    }
    // {{end}}

    // {{if needs "grow"}}
    /// Is `resolve` for a node and then folds, each of which spans from `start`.
    fn grow(&mut self, mark: usize, start: usize) {
        // {{if .Memo}}
        self.ungroup(mark);
        // {{end}}
        let mut node = self.edits[mark];
        for step in &self.edits[mark + 1..] {
            node = step.amended(Some(node), &[], &mut self.cells);
            node.start = start as u32;
        }
        (node.label, node.kind) = (None, Edit::Node);
        self.reduce(mark, node);
    }
    // {{end}}

    // {{if needs "branch"}}
    /// Is `build` for edits that are all links.
    fn branch(&mut self, mark: usize, start: usize, end: usize, tag: Option<Tag>) {
        let (mut node, first) = (Cell::leaf(start, end, tag), self.cells.len());
        self.cells.extend_from_slice(&self.edits[mark..]);
        node.adopt(&self.cells, first);
        self.reduce(mark, node);
    }
    // {{end}}

    /// Replaces the edits from `mark` on with the node that they describe.
    fn build(&mut self, mark: usize, start: usize, end: usize, tag: Option<Tag>) {
        // {{if .Memo}}
        self.ungroup(mark);
        // {{end}}
        let (mut node, first) = (Cell::leaf(start, end, tag), self.cells.len());
        node.apply(&self.edits[mark..], &mut self.cells);
        node.adopt(&self.cells, first);
        self.reduce(mark, node);
    }

    /// Replaces the edits from `mark` on with the node that they come to.
    fn resolve(&mut self, mark: usize, start: usize, end: usize) {
        // {{if .Memo}}
        self.ungroup(mark);
        // {{end}}
        let next_fold = |edits: &[Cell]| edits.iter().position(|edit| edit.kind == Edit::Fold);
        let edits = &self.edits[mark..];
        let last_node = edits.iter().rposition(|edit| edit.kind == Edit::Node);
        let from = last_node.or_else(|| next_fold(edits));
        let (mut node, mut rest) = (None, &edits[from.unwrap_or(edits.len())..]);
        while let [head, tail @ ..] = rest {
            let (own, later) = tail.split_at(next_fold(tail).unwrap_or(tail.len()));
            (node, rest) = (Some(head.amended(node, own, &mut self.cells)), later);
        }
        match node {
            Some(node) => self.reduce(mark, node),
            None => self.build(mark, start, end, None),
        }
    }

    /// Replaces the edits from `mark` on with one.
    #[inline]
    fn reduce(&mut self, mark: usize, cell: Cell) {
        self.edits.truncate(mark);
        self.edits.push(cell);
    }

    // {{if .Memo}}
    /// Replaces the edits from `mark` on with one that holds them.
    fn group(&mut self, mark: usize) {
        let (mut group, first) = (Cell::default(), self.cells.len());
        self.cells.extend_from_slice(&self.edits[mark..]);
        group.adopt(&self.cells, first);
        group.kind = Edit::Group;
        self.reduce(mark, group);
    }

    /// Spells out the groups among the edits from `mark` on.
    fn ungroup(&mut self, mark: usize) {
        let is_group = |edit: &Cell| edit.kind == Edit::Group;
        let Some(plain) = self.edits[mark..].iter().position(is_group) else {
            return;
        };
        let mut pending: Vec<_> = self.edits.drain(mark + plain..).rev().collect();
        while let Some(edit) = pending.pop() {
            if is_group(&edit) {
                pending.extend(self.cells[edit.children()].iter().rev());
            } else {
                self.edits.push(edit);
            }
        }
    }
    // {{end}}

    fn into_tree(mut self, end: usize) -> Result<Tree<'i>, Error> {
        self.resolve(0, 0, end);
        if u32::try_from(self.cells.len()).is_err() {
            return Err(Error::limit(self.input, 0, "the tree is too large"));
        }
        Ok(Tree {
            input: self.input,
            cells: self.cells,
            root: self.edits[0],
            consumed: end,
        })
    }
}
