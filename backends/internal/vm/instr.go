// Package vm compiles lowered grammars to bytecode and runs it.
//
// The machine (after section 5.3 of Kuramitsu's paper on Nez) has an input
// offset, a stack of frames, a stack of tree edits, the symbols, and a memo. A
// frame is a choice point, a return address or a mark. The first and the last
// hold the offset, the height of the edits and the state of the symbols, so
// failure pops to the nearest choice point and puts those three back.
//
// Every instruction names its successor, so there are no jumps. One that can
// fail also names where to go then: instruction 0, which backtracks, or, if
// nothing has changed yet, straight to the next alternative.
package vm

import "github.com/neztrans/neztrans/nezir"

// instructionSet changes whenever the meaning or encoding of code does. Stored
// code with another number is compiled again from its grammar.
const instructionSet = 4

type opcode uint8

// In these comments "else" means going to Alt.
const (
	opFail opcode = iota // backtrack
	opEnd                // stop with success, else if input is left and all of it must match

	opByte       // consume byte B, else
	opSet        // consume a byte of set X, else
	opWord       // consume the B bytes of Word, else
	opPeek       // see the B bytes of Word ahead, else
	opCaseless   // opWord, where the bytes that the bits of X pick are small letters in either case
	opChar       // consume a character of several bytes that is in class X, else
	opTest       // see a byte of set X ahead, else
	opSwitch     // go where table Y says for the byte ahead, or for the end of input
	opSpan       // consume bytes of set X
	opSpanSwitch // opSpan, then opSwitch
	opPeekSwitch // opSpanSwitch, but consuming nothing
	opByteSpan   // opByte, then opSpan
	opUntil      // consume bytes other than B

	opCall      // push the successor and go to Alt
	opReturn    // pop an address and go there
	opChoice    // push a choice point that resumes at Alt
	opCommit    // pop it
	opFailTwice // pop it and backtrack
	opProgress  // pop a frame; if nothing was consumed since, undo to it and go to Alt
	opMark      // push a mark
	opMarks     // push B marks
	opRewind    // pop a mark and go back to its offset

	opLeaf    // pop a mark; make an edit of kind B with Tag and Label, without parts
	opNode    // the same, built from the edits since the mark
	opFold    // pop a mark; make a fold with Tag and Label from the edits since
	opLink    // pop a mark; resolve the edits since into a link with Label
	opLabel   // turn the last edit, a node, into a link with Label
	opResolve // pop a mark; resolve the edits since into a node, whose folds start at the mark if B is 1
	opTag     // add an edit that sets Tag
	opReplace // add an edit that sets the text to the name Tag
	opDrop    // pop a mark and drop the edits since

	opSymbol     // pop a mark; add the text since to table X, which B says is searched or not
	opIs         // pop a mark; the text since is the latest symbol of table X, else
	opIsa        // pop a mark; the text since is a symbol of table X, else
	opMatch      // consume the latest symbol of table X, else
	opExists     // table X has a symbol, else
	opExistsText // table X has the symbol that is text Y, else
	opHide       // hide the symbols of table X
	opBlock      // pop a mark and drop the symbols since
	opScan       // pop a mark; add the text since to table X as a count under mask Word, else
	opCount      // push a counter with the latest count of table X
	opCountDown  // take one off the counter, else

	opMemo      // on a hit for memo X go on, or to 0 if it failed; on a miss push a mark and go to Alt
	opStore     // pop a choice point and that mark, and record success
	opStoreFail // pop that mark, record failure and backtrack

	opExpect // note that item X, or the latest symbol of table Y, was expected here, and backtrack
	opOpen   // enter the name or bracket whose item is X
	opClose  // leave it
	opEnter  // tell the observer that site X starts
	opLeave  // tell it that site X matched, if B is 1, or failed

	numOpcodes
)

// An instr is an instruction. The capitalised fields are its encoding; link
// derives the others from them, to spare the machine the lookups.
type instr struct {
	Op         opcode
	B          uint8
	Tag, Label uint16
	fast       opcode // Op, or a superinstruction that starts with it
	Next, Alt  int32
	X, Y       int32
	Word       uint64

	next, alt *instr
	set       *[256]bool
	table     *[tableSize]*instr // also that of an opSwitch which follows an opByteSpan
}

// searched is operand B of an opSymbol whose table has an index.
const searched = 1

// endOfInput is the place in a jump table after those of the bytes.
const endOfInput = 256

// An operand says what a field of an instruction holds, or where the instruction may stand.
type operand uint32

const (
	hasNext   operand = 1 << iota // Next is an instruction
	hasAlt                        // Alt is an instruction
	hasByte                       // B is a byte of input
	hasWord                       // B is the length of Word
	hasSet                        // X is a set
	hasClass                      // X is a class
	hasJumps                      // Y is a jump table
	hasTable                      // X is a symbol table
	hasText                       // Y is a text
	hasNames                      // Tag and Label are names
	hasNumber                     // X is a number
	hasMemo                       // X is a memo
	hasItem                       // X is an item
	builds                        // only a program that builds trees may hold it
	explains                      // only a program that explains may hold it
	observes                      // no stored program may hold it
	advances                      // going to Next consumes input or counts down
	polls                         // it pushes a frame, and so notices a cancellation
)

var opcodes = [numOpcodes]struct {
	name     string
	operands operand
}{
	opFail:       {"fail", 0},
	opEnd:        {"end", hasAlt},
	opByte:       {"byte", hasNext | hasAlt | hasByte | advances},
	opSet:        {"set", hasNext | hasAlt | hasSet | advances},
	opWord:       {"word", hasNext | hasAlt | hasWord | advances},
	opPeek:       {"peek", hasNext | hasAlt | hasWord},
	opCaseless:   {"caseless", hasNext | hasAlt | hasWord | advances},
	opChar:       {"char", hasNext | hasAlt | hasClass | advances},
	opTest:       {"test", hasNext | hasAlt | hasSet},
	opSwitch:     {"switch", hasJumps},
	opSpan:       {"span", hasNext | hasSet},
	opSpanSwitch: {"spanswitch", hasSet | hasJumps},
	opPeekSwitch: {"peekswitch", hasSet | hasJumps},
	opByteSpan:   {"bytespan", hasNext | hasAlt | hasByte | hasSet | advances},
	opUntil:      {"until", hasNext | hasByte},
	opCall:       {"call", hasNext | hasAlt | polls},
	opReturn:     {"return", 0},
	opChoice:     {"choice", hasNext | hasAlt | polls},
	opCommit:     {"commit", hasNext},
	opFailTwice:  {"failtwice", 0},
	opProgress:   {"progress", hasNext | hasAlt},
	opMark:       {"mark", hasNext | polls},
	opMarks:      {"marks", hasNext | polls},
	opRewind:     {"rewind", hasNext},
	opLeaf:       {"leaf", hasNext | hasNames | builds},
	opNode:       {"node", hasNext | hasNames | builds},
	opFold:       {"fold", hasNext | hasNames | builds},
	opLink:       {"link", hasNext | hasNames | builds},
	opLabel:      {"label", hasNext | hasNames | builds},
	opResolve:    {"resolve", hasNext | builds},
	opTag:        {"tag", hasNext | hasNames | builds},
	opReplace:    {"replace", hasNext | hasNames | builds},
	opDrop:       {"drop", hasNext | builds},
	opSymbol:     {"symbol", hasNext | hasTable},
	opIs:         {"is", hasNext | hasAlt | hasTable},
	opIsa:        {"isa", hasNext | hasAlt | hasTable},
	opMatch:      {"match", hasNext | hasAlt | hasTable},
	opExists:     {"exists", hasNext | hasAlt | hasTable},
	opExistsText: {"existstext", hasNext | hasAlt | hasTable | hasText},
	opHide:       {"hide", hasNext | hasTable},
	opBlock:      {"block", hasNext},
	opScan:       {"scan", hasNext | hasAlt | hasTable},
	opCount:      {"count", hasNext | hasTable | polls},
	opCountDown:  {"countdown", hasNext | hasAlt | advances},
	opMemo:       {"memo", hasNext | hasAlt | hasMemo | polls},
	opStore:      {"store", hasNext | hasMemo},
	opStoreFail:  {"storefail", hasMemo},
	opExpect:     {"expect", hasItem | explains},
	opOpen:       {"open", hasNext | hasItem | explains},
	opClose:      {"close", hasNext | explains},
	opEnter:      {"enter", hasNext | hasNumber | observes},
	opLeave:      {"leave", hasNext | hasNumber | observes},
}

func (in *instr) has(o operand) bool { return opcodes[in.Op].operands&o != 0 }

// A program is compiled code with its constants.
type program struct {
	code    []instr
	starts  []entry // where each start rule's parse begins
	rules   []entry // where each rule that is not inlined begins, for the listing
	sets    []nezir.ByteSet
	classes [][]nezir.CharRange
	jumps   []jumpTable
	names   []string // see tree.Tree.Names
	texts   [][]byte
	tables  []table
	memos   int
	// keyed says that some memo depends on the symbols, whose states must then
	// keep their identity.
	keyed bool

	// Only a program that explains has these.
	explains      bool
	items, layout []string
	loaded        bool // the code comes from a file
}

type entry struct {
	name string
	pc   int32
}

type table struct {
	name     string
	searched bool
}

// link turns the indexes in the code into pointers, and derives superinstructions.
func (p *program) link() {
	sets := make([][256]bool, len(p.sets))
	for i, set := range p.sets {
		for b := range sets[i] {
			sets[i][b] = set.Has(byte(b))
		}
	}
	tables := make([][tableSize]*instr, len(p.jumps))
	for i, runs := range p.jumps {
		runs.link(&tables[i], p.code)
	}
	for i := range p.code {
		in := &p.code[i]
		in.next, in.alt = &p.code[in.Next], &p.code[in.Alt]
		if in.has(hasSet) {
			in.set = &sets[in.X]
		}
		if in.has(hasJumps) {
			in.table = &tables[in.Y]
		}
	}
	for i := range p.code {
		p.derive(&p.code[i])
	}
}

// targets calls visit with a pointer to each place where in can lead.
func (p *program) targets(in *instr, visit func(pc *int32)) {
	if in.has(hasNext) {
		visit(&in.Next)
	}
	if in.has(hasAlt) {
		visit(&in.Alt)
	}
	if in.has(hasJumps) {
		for i := range p.jumps[in.Y] {
			visit(&p.jumps[in.Y][i].pc)
		}
	}
}
