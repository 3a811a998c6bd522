package crosscheck

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"iter"
	"regexp"
	"slices"
	"time"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

const (
	shrinkTime = 20 * time.Second // for each finding
	// Starting a target costs more than many parses, so candidates go in batches.
	batchInputs = 256
	batchBytes  = 4 << 20
	tinyInput   = 96 // up to this size, every run of bytes is tried
)

// A shrinker makes a finding's input smaller while the same kind of fault stays.
type shrinker struct {
	vm      host.VM
	target  Target
	driver  host.Parser
	config  host.Config
	start   string
	finding *Finding

	root  tree.Node // the VM's tree of the finding's input
	tried map[[sha256.Size]byte]bool
}

func (s *shrinker) shrink(parent context.Context) error {
	s.tried = map[[sha256.Size]byte]bool{}
	// The input itself goes first, for its trees. If it no longer fails alone,
	// the fault depends on what ran before it, and the finding stays as it is.
	better, err := s.try(parent, slices.Values([][]byte{s.finding.Input}))
	ctx, cancel := context.WithTimeout(parent, shrinkTime)
	defer cancel()
	for better && err == nil {
		better, err = s.try(ctx, smaller(s.finding.Input, s.root))
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return context.Cause(parent)
	}
	return err
}

// try goes through candidates until a batch holds some with the fault, and
// keeps the smallest of those.
func (s *shrinker) try(ctx context.Context, candidates iter.Seq[[]byte]) (better bool, err error) {
	var inputs []host.Input
	var wants []tree.Result
	size := 0
	for data := range candidates {
		key := sha256.Sum256(data)
		if s.tried[key] {
			continue
		}
		s.tried[key] = true
		input := host.Input{Name: "the input", Start: s.start, Data: data}
		if !s.target.takes(input, s.config.Prefix) {
			continue
		}
		want, err := s.vm.Parse(ctx, input, s.config)
		if err != nil || ctx.Err() != nil {
			return false, errors.Join(err, ctx.Err())
		}
		if s.finding.Verdict == Differ && s.finding.accepted != (want.Failure == nil) {
			continue
		}
		inputs, wants, size = append(inputs, input), append(wants, want), size+len(data)
		if len(inputs) == batchInputs || size >= batchBytes {
			if better, err := s.tryBatch(ctx, inputs, wants); better || err != nil {
				return better, err
			}
			inputs, wants, size = nil, nil, 0
		}
	}
	return s.tryBatch(ctx, inputs, wants)
}

var errEnough = errors.New("enough")

func (s *shrinker) tryBatch(ctx context.Context, inputs []host.Input, wants []tree.Result) (better bool, err error) {
	order := make([]int, len(inputs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(inputs[a].Data) - len(inputs[b].Data) })
	sorted := make([]host.Input, len(inputs))
	for i, n := range order {
		sorted[i] = inputs[n]
	}
	err = s.driver.Each(ctx, sorted, s.config, func(i int, got tree.Result) error {
		want, f := wants[order[i]], s.finding
		o := s.target.compare(want, got, s.config.Prefix)
		if o.Verdict != f.Verdict || (o.Path == "") != (f.Path == "") {
			return nil
		}
		f.Outcome, f.Input, f.Diff, s.root = o, sorted[i].Data, diff(want, got), want.Root
		return errEnough
	})
	if errors.Is(err, errEnough) {
		return true, nil
	}
	return false, err
}

var word = regexp.MustCompile(`\w+|\s+`)

// smaller yields inputs shorter than data, the largest cuts first. The tree, if
// there is one, shows cuts that keep an input valid.
func smaller(data []byte, root tree.Node) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		more := true
		offer := func(parts ...[]byte) {
			if candidate := slices.Concat(parts...); more && len(candidate) < len(data) {
				more = yield(candidate)
			}
		}
		// splice puts data[lo:hi] in place of data[from:to].
		splice := func(from, to, lo, hi int) {
			if more && from <= to && lo <= hi {
				offer(data[:from], data[lo:hi], data[to:])
			}
		}

		var level []tree.Node
		if !root.IsZero() {
			level = append(level, root)
		}
		for ; len(level) > 0 && more; level = level[1:] {
			node := level[0]
			from, to := node.Span()
			splice(0, len(data), from, to)
			for run := node.Len() / 2; run > 0; run /= 2 {
				for i := 0; i+run < node.Len(); i += run {
					firstFrom, firstTo := node.Child(i).Span()
					lastFrom, lastTo := node.Child(i + run).Span()
					splice(firstFrom, lastFrom, 0, 0)
					splice(firstTo, lastTo, 0, 0)
				}
			}
			for i := range node.Len() {
				lo, hi := node.Child(i).Span()
				splice(from, to, lo, hi)
				level = append(level, node.Child(i))
			}
			splice(from, to, 0, 0)
		}

		for run := (len(data) + 1) / 2; run > 0 && more; run /= 2 {
			for at := 0; at < len(data); at += run {
				splice(at, min(at+run, len(data)), 0, 0)
			}
		}
		// A name that must occur twice has to shrink in both places at once.
		for _, w := range word.FindAll(data, batchInputs) {
			for _, short := range [][]byte{nil, w[:1], w[len(w)-1:]} {
				if more {
					offer(bytes.ReplaceAll(data, w, short))
				}
			}
		}
		if len(data) > tinyInput {
			return
		}
		for run := len(data); run > 0; run-- {
			for at := 0; at+run <= len(data); at++ {
				splice(at, at+run, 0, 0)
				splice(0, len(data), at, at+run)
				offer(bytes.ReplaceAll(data, data[at:at+run], nil))
			}
		}
	}
}
