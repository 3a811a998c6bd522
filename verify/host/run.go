package host

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
)

// A Driver is a built parser. It may be used from many goroutines.
type Driver struct {
	toolchain string
	dir       string
	plan      backends.Plan
}

var errNotBuilt = errors.New("the Driver is not built; use Host.Build or Host.Translate")

func (d *Driver) built() bool { return d != nil && d.dir != "" }

// Command returns the command that runs the driver with args. It runs in the
// folder of the build, so paths should be absolute.
func (d *Driver) Command(args ...string) *exec.Cmd {
	if !d.built() {
		return &exec.Cmd{Err: errNotBuilt}
	}
	return command(d.dir, slices.Concat(d.plan.Run, args), d.plan.Env)
}

// Each runs the inputs through one process, and passes their results to yield
// in order, until that fails. A crash or a time-out is the result of the input
// that met it; a new process takes the inputs that remain.
func (d *Driver) Each(ctx context.Context, inputs []Input, c Config, yield func(int, Result) error) error {
	if !d.built() {
		return errNotBuilt
	}
	if yield == nil {
		return errNoYield
	}
	dir, err := makeTempDir()
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	s := session{Driver: d, Config: c, inputs: inputs, tempDir: dir, yield: yield}
	s.Timeout = cmp.Or(c.Timeout, DefaultTimeout)
	for i, in := range inputs {
		if err := os.WriteFile(s.path(i), in.Data, 0o600); err != nil {
			return err
		}
	}
	for s.next < len(inputs) {
		if err := s.process(ctx); err != nil {
			return err
		}
	}
	return nil
}

// A session is the state of one call of Each.
type session struct {
	*Driver
	Config
	inputs  []Input
	tempDir string // holds the inputs, and the temporary files of the driver
	yield   func(int, tree.Result) error
	next    int // the first input without a result

	// Of the current process:
	end   int // where its inputs end
	line  []byte
	last  *tree.Result // the last input's result, held until the process ends well
	timer *time.Timer
	stop  context.CancelCauseFunc
}

func (s *session) path(i int) string { return filepath.Join(s.tempDir, strconv.Itoa(i)) }

// arguments returns the arguments for as many inputs as one process can take.
func (s *session) arguments() (args []string, end int) {
	room := 400_000
	if runtime.GOOS == "windows" {
		room = 24_000
	}
	if s.Prefix {
		args = append(args, "--prefix")
	}
	start := ""
	for end = s.next; end < len(s.inputs) && room > 0; end++ {
		if in := s.inputs[end]; in.Start != start {
			if in.Start == "" {
				break // no argument brings the default back
			}
			start, args = in.Start, append(args, "--start", in.Start)
			room -= len(start) + 32
		}
		args = append(args, s.path(end))
		room -= len(s.path(end)) + 16
	}
	return args, end
}

// A fault is a reason to give up on a process, and go on with another.
type fault struct {
	kind tree.Kind
	what string // what it did on the input
	why  string
}

func (f *fault) Error() string { return f.what }

func (s *session) timedOut() *fault {
	return &fault{tree.Timeout, "timed out", fmt.Sprintf("no result after %v", s.Timeout)}
}

// process runs the driver once, which gives at least one input its result.
func (s *session) process(parent context.Context) error {
	ctx, stop := context.WithCancelCause(parent)
	defer stop(nil)
	var args []string
	args, s.end = s.arguments()
	s.line, s.last, s.stop = s.line[:0], nil, stop
	s.timer = time.AfterFunc(s.Timeout, func() { stop(s.timedOut()) })
	defer s.timer.Stop()

	var stderr excerpt
	cmd := s.Command(args...)
	setTempDir(cmd, s.tempDir)
	cmd.Stdout, cmd.Stderr = s, &stderr
	err := child.Run(ctx, cmd)
	var f *fault
	switch cause := context.Cause(ctx); {
	case errors.As(cause, &f):
	case cause != nil:
		return cause
	case cmd.ProcessState == nil:
		return fmt.Errorf("%s: %w", s.toolchain, err)
	case s.last != nil && len(s.line) == 0 && slices.Contains([]int{0, 1}, cmd.ProcessState.ExitCode()):
		return s.deliver(*s.last)
	default:
		f = &fault{tree.Crash, "crashed", cmd.ProcessState.String()}
	}
	name := cmp.Or(s.inputs[s.next].Name, fmt.Sprintf("input %d", s.next+1))
	message := fmt.Sprintf("%s %s on %s: %s%s", s.toolchain, f.what, source.Printable(name), f.why, &stderr)
	return s.deliver(tree.Result{Failure: &tree.Failure{Kind: f.kind, Message: message}})
}

func (s *session) deliver(r tree.Result) error {
	s.next++
	return s.yield(s.next-1, r)
}

// Write takes the driver's standard output.
func (s *session) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		s.line = append(s.line, piece...)
		if err := s.takeLine(); err != nil {
			s.stop(err)
			return 0, err
		}
	}
	return len(p), nil
}

// takeLine delivers an input's result if its line is complete.
func (s *session) takeLine() error {
	const what = "printed no valid result"
	data := s.inputs[s.next].Data
	if s.line[len(s.line)-1] != '\n' {
		if int64(len(s.line)) > 256<<20+1024*int64(len(data)) {
			return &fault{tree.Crash, what, "its output does not end"}
		}
		return nil
	}
	// Time spent here, or by whoever takes the results, is not the driver's.
	if !s.timer.Stop() {
		return s.timedOut()
	}
	defer s.timer.Reset(s.Timeout)

	file, result, err := tree.ReadJSON(s.line, data)
	switch {
	case s.last != nil:
		err = errors.New("a line follows the last result")
	case err == nil && filepath.Base(file) != strconv.Itoa(s.next):
		err = errors.New("the result is for another file")
	}
	if err != nil {
		var start excerpt
		_, _ = start.Write(s.line[:min(len(s.line), 300)])
		return &fault{tree.Crash, what, err.Error() + start.String()}
	}
	s.line = s.line[:0]
	if s.next == s.end-1 {
		s.last = &result
		return nil
	}
	return s.deliver(result)
}
