/// The nodes of a match. It borrows the input.
#[derive(Clone)]
pub struct Tree<'i> {
    input: &'i [u8],
    cells: Vec<Cell>,
    root: Cell,
    consumed: usize,
}

#[allow(dead_code)]
impl Tree<'_> {
    /// Returns the node at the top.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node {
            tree: self,
            cell: &self.root,
        }
    }

    /// Returns the length of the match, which only [`Options::prefix`] lets differ
    /// from that of the input.
    #[must_use]
    pub fn consumed(&self) -> usize {
        self.consumed
    }
}

impl std::fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(&self.root(), f)
    }
}

/// A node of a [`Tree`]. It has either children or a text.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    cell: &'t Cell,
}

#[allow(dead_code)]
impl<'t> Node<'t> {
    /// Returns the node's kind, if the grammar gave it one.
    #[must_use]
    pub fn tag(self) -> Option<Tag> {
        self.cell.tag
    }

    /// Returns the label under which the parent holds the node.
    #[must_use]
    pub fn label(self) -> Option<Label> {
        self.cell.label
    }

    /// Returns the byte offsets between which the node was matched.
    #[must_use]
    pub fn span(self) -> std::ops::Range<usize> {
        self.cell.start as usize..self.cell.end as usize
    }

    /// Tells whether the node has no children.
    #[must_use]
    pub fn is_leaf(self) -> bool {
        self.cell.count == 0
    }

    /// Returns the children in order.
    pub fn children(self) -> Children<'t> {
        Children {
            tree: self.tree,
            cells: self.tree.cells[self.cell.children()].iter(),
        }
    }

    /// Returns the child at an index.
    #[must_use]
    pub fn child(self, index: usize) -> Option<Self> {
        self.children().nth(index)
    }

    /// Returns the first child with the label.
    #[must_use]
    pub fn get(self, label: Label) -> Option<Self> {
        self.children().find(|child| child.label() == Some(label))
    }

    /// Returns the text of a leaf. That of a node with children is empty.
    #[must_use]
    pub fn bytes(self) -> &'t [u8] {
        match (self.cell.count, self.cell.first) {
            (0, 0) => &self.tree.input[self.span()],
            (0, number) => REPLACEMENTS[number as usize - 1],
            _ => b"",
        }
    }

    /// Is [`bytes`](Self::bytes) as a string, with U+FFFD for what is not UTF-8.
    #[must_use]
    pub fn text(self) -> std::borrow::Cow<'t, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// Enters and leaves this node and all below it, in the order of the tree.
    /// It does not recurse, so the tree may be of any depth.
    pub fn walk(self) -> Walk<'t> {
        Walk {
            first: Some(self),
            open: Vec::new(),
        }
    }

    /// Returns this node and all below it, parents first, without recursion.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        self.walk().filter_map(|event| match event {
            Event::Enter(node) => Some(node),
            Event::Leave(_) => None,
        })
    }
}

/// Spells the tree on one line, as in `[#Add $left=[#Int "1"] $right=[#Int "2"]]`.
impl std::fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        for (i, event) in self.walk().enumerate() {
            let Event::Enter(node) = event else {
                f.write_str("]")?;
                continue;
            };
            match node.label().map(Label::name) {
                _ if i == 0 => {}
                Some(label) => write!(f, " ${label}=")?,
                None => f.write_str(" ")?,
            }
            write!(f, "[#{}", node.tag().map_or("", Tag::name))?;
            if node.is_leaf() {
                write!(f, " {:?}", node.text())?;
            }
        }
        Ok(())
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone)]
#[must_use]
pub struct Children<'t> {
    tree: &'t Tree<'t>,
    cells: std::slice::Iter<'t, Cell>,
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        let tree = self.tree;
        self.cells.next().map(|cell| Node { tree, cell })
    }

    fn nth(&mut self, n: usize) -> Option<Node<'t>> {
        let tree = self.tree;
        self.cells.nth(n).map(|cell| Node { tree, cell })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.cells.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let tree = self.tree;
        self.cells.next_back().map(|cell| Node { tree, cell })
    }
}

impl ExactSizeIterator for Children<'_> {}

impl std::fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)]
pub enum Event<'t> {
    /// Comes before the node's children.
    Enter(Node<'t>),
    /// Comes after them.
    Leave(Node<'t>),
}

/// The iterator of [`Node::walk`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Walk<'t> {
    first: Option<Node<'t>>,
    open: Vec<(Node<'t>, Children<'t>)>,
}

#[allow(dead_code)]
impl Walk<'_> {
    /// Skips the remaining children of the innermost node that has been entered and not left.
    pub fn skip_children(&mut self) {
        if let Some((_, rest)) = self.open.last_mut() {
            rest.cells = [].iter();
        }
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Event<'t>;

    fn next(&mut self) -> Option<Event<'t>> {
        let next = match self.open.last_mut() {
            Some((_, rest)) => rest.next(),
            None => self.first.take(),
        };
        let Some(node) = next else {
            return self.open.pop().map(|(node, _)| Event::Leave(node));
        };
        self.open.push((node, node.children()));
        Some(Event::Enter(node))
    }
}
