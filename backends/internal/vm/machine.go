package vm

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/neztrans/neztrans/internal/tree"
)

// Limits on a parse.
const (
	// MaxInput is the size of the largest input.
	MaxInput = 1 << 30
	// DefaultMaxDepth is the number of frames that the stack may hold. A level
	// of nesting in the input takes a few of them.
	DefaultMaxDepth = 10_000_000
	// HighestMaxDepth bounds Config.MaxDepth.
	HighestMaxDepth = 64_000_000

	maxCells   = 64_000_000 // nodes built, including those dropped again
	maxEdits   = 32_000_000 // edits that no node holds yet
	maxSymbols = 16_000_000
	maxCostly  = 16_000_000 // results that the memo keeps until the parse ends
)

// A frame is a choice point if pc is positive. Otherwise it is a return
// address, negated, or a mark or counter, with a pc of 0.
type frame struct {
	pc      int32
	pos     int32
	edits   int32
	symbols int32
}

// A machine runs one program, on one input at a time.
type machine struct {
	*program
	input  []byte
	prefix bool

	stack    []frame
	maxDepth int
	// room is how many frames fit before the machine must call makeRoom.
	// Cancellation sets it to 0, which spares the machine a check of its own.
	room atomic.Int64
	ctx  context.Context

	tree    *tree.Tree
	edits   []tree.Cell
	scratch []tree.Cell
	symbols symbols
	memo    memo

	expectations expectations
	observer     Observer
	failedAt     int // the offset from which the machine last backtracked
}

// A halt unwinds the machine when it cannot go on. Only machine.start sees it.
type halt struct {
	limit string // which limit was passed; empty if the context ended
	pos   int
}

var (
	// errInternal marks a bug in the VM. Stored code is verified when it is
	// loaded, so a bad file never causes one.
	errInternal = errors.New("internal error in the neztrans VM")
	// errNoEdit is the one fault of stored code that is found as it runs, since
	// the verifier does not follow the stack of edits.
	errNoEdit = errors.New("an instruction finds nothing to label or to close")
)

// panicError returns the error for a panic that is not a halt.
func (m *machine) panicError(reason any) error {
	switch err, _ := reason.(error); {
	case m.loaded && errors.Is(err, errNoEdit):
		return fmt.Errorf("the bytecode is not valid: %w", err)
	case m.observer != nil:
		return fmt.Errorf("%w, or a panic in its observer: %v", errInternal, reason)
	}
	return fmt.Errorf("%w: %v", errInternal, reason)
}

// start runs the program from pc. It returns the offset at which it succeeded,
// or -1, or why it stopped.
func (m *machine) start(ctx context.Context, pc int32) (end int, stopped *halt, err error) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case halt:
			if reason.limit == "" {
				err = context.Cause(ctx)
			} else {
				stopped = &reason
			}
		default:
			err = m.panicError(reason)
		}
	}()
	m.ctx, m.edits = ctx, m.edits[:0]
	m.symbols.reset(m)
	m.memo.reset(m.memos, len(m.input))
	m.room.Store(0)
	end = m.run(&m.code[pc])
	if end >= 0 && m.tree != nil {
		m.resolve(0, 0, end, false)
	}
	return end, nil, nil
}

// makeRoom lets the stack take another frame.
func (m *machine) makeRoom(depth, pos int) {
	if depth >= m.maxDepth {
		panic(halt{fmt.Sprintf("the input nests deeper than the limit of %d stack frames", m.maxDepth), pos})
	}
	if depth >= len(m.stack) {
		stack := make([]frame, min(max(2*depth, 256), m.maxDepth))
		copy(stack, m.stack)
		m.stack = stack
	}
	m.room.Store(int64(min(len(m.stack), m.maxDepth)))
	if m.ctx.Err() != nil {
		panic(halt{})
	}
}

// grown returns a full stack with twice the room, or halts at its limit.
func grown[T any](stack []T, limit int, what string, pos int) []T {
	if len(stack) >= limit {
		panic(halt{fmt.Sprintf("the parse passes the limit of %d %s", limit, what), pos})
	}
	return append(make([]T, 0, min(max(2*len(stack), 64), limit)), stack...)
}

// keptCapacity bounds what an idle machine holds on to, in elements of each stack.
const keptCapacity = 1 << 20

// release makes the machine forget its input.
func (m *machine) release() {
	m.input, m.tree, m.ctx, m.observer, m.symbols.input, m.symbols.observer = nil, nil, nil, nil, nil, nil
	if max(len(m.stack), cap(m.edits), cap(m.scratch), cap(m.symbols.cells)) > keptCapacity {
		m.stack, m.edits, m.scratch, m.symbols = nil, nil, nil, symbols{}
	}
	if cap(m.memo.costly) > keptCapacity {
		m.memo = memo{}
	}
}
