package nezir

// Facts are what the analyses know about an expression. Each errs only in the
// direction that its comment allows: "may" can be too wide, "surely" too narrow.
type Facts struct {
	Nullable   bool // it may succeed without consuming
	Infallible bool // it surely succeeds

	// These tell what happens by the next byte of input.
	First   ByteSet // it may succeed and consume something
	EmptyOn ByteSet // it may succeed and consume nothing
	Single  ByteSet // it surely consumes just this byte, with no edit and no symbol
	Skip    ByteSet // it surely succeeds, consuming nothing, with no edit and no symbol

	Edits     Edits // the kinds of edit that it may yield
	ManyEdits bool  // it may yield more than one edit
	SureNode  bool  // it surely yields a node or a fold, so resolving needs no span

	Reads  TableSet // its result may depend on earlier symbols of these tables
	Writes TableSet // it may succeed and leave new symbols in these tables

	// shadows holds tables in which it surely leaves a symbol, and of which only
	// the latest symbol is ever read: what follows cannot see earlier ones.
	shadows TableSet
}

// Admits returns the next bytes on which the expression may succeed. At the end
// of the input it may succeed only if it is nullable.
func (f *Facts) Admits() ByteSet { return f.First.Union(f.EmptyOn) }

// IsSet reports whether the expression does nothing but match a byte of Single.
func (f *Facts) IsSet() bool { return !f.Nullable && f.First == f.Single }

// Edits is a set of kinds of tree edit.
type Edits uint8

// The kinds of edit.
const (
	EditNode Edits = 1 << iota
	EditFold
	EditLink
	EditTag
	EditReplace

	EditsOfTrees = EditNode | EditFold              // those that make a node
	EditsOfParts = EditLink | EditTag | EditReplace // those that change one
)

// A Shape is the tree type of an expression.
type Shape uint8

// The tree types.
const (
	ShapeNone  Shape = iota // no edits
	ShapeNode               // exactly one node
	ShapeParts              // only edits to an enclosing node
	ShapeMixed              // anything else
)

// Shape returns the tree type of the expression.
func (f *Facts) Shape() Shape {
	switch {
	case f.Edits == 0:
		return ShapeNone
	case f.Edits == EditNode && f.SureNode && !f.ManyEdits:
		return ShapeNode
	case f.Edits&EditsOfTrees == 0:
		return ShapeParts
	}
	return ShapeMixed
}

// A TableSet is a set of tables; 0 is the empty one. Past the 63rd, tables
// share a bit, so the set may be too wide.
type TableSet uint64

const sharedTableBit = 63

func (t *Table) bit() TableSet { return 1 << min(t.Index, sharedTableBit) }

// Has reports whether s may hold t.
func (s TableSet) Has(t *Table) bool { return s&t.bit() != 0 }

func (s TableSet) without(t *Table) TableSet {
	if t.Index >= sharedTableBit {
		return s
	}
	return s &^ t.bit()
}
