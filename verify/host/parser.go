package host

import (
	"context"
	"errors"
	"time"

	"github.com/neztrans/neztrans/internal/tree"
)

// A Parser is the [VM] or a [*Driver].
type Parser interface {
	// Each passes the index and result of each input to yield, in order, until
	// that fails.
	Each(ctx context.Context, inputs []Input, c Config, yield func(int, Result) error) error
}

var errNoYield = errors.New("no function to pass the results to")

// A Result is what a parser makes of one input. If its Failure is nil, it holds
// the number of bytes Consumed and the Root of the tree, if one was built.
// Otherwise the failure's Kind is "syntax", "limit", "crash" or "timeout".
type Result = tree.Result

// DefaultTimeout is the time that a driver gets for one input, unless Config says otherwise.
const DefaultTimeout = time.Minute

// An Input is bytes to parse.
type Input struct {
	Name  string // for messages
	Start string // a start rule of the program; "" means its first
	Data  []byte
}

// A Config says how to run inputs.
type Config struct {
	Prefix  bool          // accept a match that leaves text over
	Timeout time.Duration // for each input; 0 means DefaultTimeout
}
