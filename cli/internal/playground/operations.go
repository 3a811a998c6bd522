package playground

// A lane is a worker. What runs on each keystroke has its own, so that an endless
// parse holds up neither colours nor diagnostics.
type lane int

const (
	scanLane lane = iota
	checkLane
	parseLane
	otherLane
	lanes
)

// An operation is something that the page can ask for. page/api.mjs has the types
// of the results.
type operation struct {
	lane     lane
	activity string // starts a sentence about its failure
	run      func(*workspace, *request) (any, error)
}

func findOperation(name string) (operation, bool) {
	op, found := map[string]operation{
		"scan":      {scanLane, "reading the grammar", (*workspace).scan},
		"check":     {checkLane, "checking the grammar", (*workspace).check},
		"examples":  {checkLane, "running the examples", (*workspace).runExamples},
		"parse":     {parseLane, "parsing", (*workspace).parse},
		"sample":    {otherLane, "generating a sample", (*workspace).sample},
		"diagram":   {otherLane, "drawing the diagram", (*workspace).diagram},
		"translate": {otherLane, "translating", (*workspace).translate},
		"recognise": {otherLane, "reading the pasted text", (*workspace).recognise},
		"import":    {otherLane, "importing", (*workspace).importGrammar},
	}[name]
	return op, found
}

// A request holds the arguments of any operation. The page gives Grammar LF line
// ends and no byte order mark, so that nezir's offsets count in it as it is.
type request struct {
	Path    string // of the grammar, which need not exist
	Given   bool   // it imports what the given grammar did, and not the examples
	Grammar string
	Start   string
	On      []string

	Input string // for parse
	Seed  uint64 // for sample
	Width int    // for diagram, in pixels

	Target                string // for translate
	NoTree, Driver, Split bool

	Source                               foreign // for recognise and import
	GrammarExtras, StubPredicates, Bytes bool
}
