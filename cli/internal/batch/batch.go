// Package batch parses many inputs and prints their results in order.
package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/parallel"
	"github.com/neztrans/neztrans/internal/progress"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

// A Job is inputs, and how to parse and print them.
type Job struct {
	Engine  host.Parser
	Config  host.Config
	Sources []input.Source
	Decode  source.Decoder
	// Format prints the trees. Without one, an accepted input gets a line that says so.
	Format         tree.Format
	Stdout, Stderr io.Writer
	// Decided, if not nil, is called in order for each input that the grammar accepted or rejected.
	Decided func(data []byte) error
}

// A Summary counts the inputs that were not accepted.
type Summary struct {
	Rejected int // by the grammar, or by a limit of the parser
	Broken   int // they could not be read, or the target crashed or timed out
}

// An item is an input on its way to being printed.
type item struct {
	name    string
	data    []byte
	unread  error // why there is no data
	result  tree.Result
	err     error  // why there is no result; it ends the job
	printed []byte // its standard output, if that was prepared
}

// Run goes through all inputs, whatever becomes of each.
func (j Job) Run(ctx context.Context) (Summary, error) {
	p := printer{Job: j}
	if len(j.Sources) > 1 {
		p.status = progress.Start(j.Stderr)
		defer p.status.Stop()
		p.showProgress()
	}
	var err error
	if m, ok := j.Engine.(host.VM); ok {
		err = p.stream(ctx, m)
	} else {
		err = p.together(ctx)
	}
	return p.Summary, err
}

type printer struct {
	Job
	Summary
	status *progress.Line
	done   int
}

func (j Job) read(ctx context.Context, i int) item {
	data, err := j.Sources[i].Read(ctx, j.Decode)
	return item{name: j.Sources[i].Name, data: data, unread: err}
}

// stream holds only the inputs that are being worked on.
func (p *printer) stream(ctx context.Context, m host.VM) error {
	j := p.Job
	work := func(ctx context.Context, i int) item {
		it := j.read(ctx, i)
		if it.unread != nil {
			return it
		}
		it.result, it.err = m.Parse(ctx, host.Input{Name: it.name, Data: it.data}, j.Config)
		// Printing a tree costs more than parsing it, so it too is done in
		// parallel, unless the output is too large to keep.
		var out smallBuffer
		if it.err == nil && len(j.Sources) > 1 && len(it.data) < maxPrepared/8 {
			err := j.writeResult(&out, it)
			if err == nil {
				it.printed = out.held.Bytes()
			}
		}
		return it
	}
	return parallel.Ordered(ctx, len(j.Sources), func(i int) int64 { return j.Sources[i].Size() }, work,
		func(_ int, it item) error { return p.print(it) })
}

// together reads all inputs first, so that one process can take them.
func (p *printer) together(ctx context.Context) error {
	var items []item
	var inputs []host.Input
	for i := range p.Sources {
		it := p.read(ctx, i)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		items = append(items, it)
		if it.unread == nil {
			inputs = append(inputs, host.Input{Name: it.name, Data: it.data})
		}
	}
	printUnread := func() (err error) {
		for err == nil && p.done < len(items) && items[p.done].unread != nil {
			err = p.print(items[p.done])
		}
		return err
	}
	if err := printUnread(); err != nil {
		return err
	}
	return p.Engine.Each(ctx, inputs, p.Config, func(_ int, r tree.Result) error {
		it := items[p.done]
		it.result = r
		if err := p.print(it); err != nil {
			return err
		}
		return printUnread()
	})
}

func (p *printer) print(it item) error {
	if it.err != nil {
		return it.err
	}
	if f := it.result.Failure; p.Decided != nil && it.unread == nil && (f == nil || f.Kind == tree.Syntax) {
		if err := p.Decided(it.data); err != nil {
			return err
		}
	}
	var message string
	switch f := it.result.Failure; {
	case it.unread != nil:
		p.Broken++
		message = "neztrans: " + source.Printable(it.unread.Error())
	case f == nil:
	case f.Kind == tree.Crash || f.Kind == tree.Timeout:
		p.Broken++
		message = input.Explain(it.name, it.data, f)
	default:
		p.Rejected++
		if p.Format != tree.JSON {
			message = input.Explain(it.name, it.data, f)
		}
	}
	p.done++
	p.showProgress()
	return p.status.Above(func() (err error) {
		if message != "" {
			_, _ = fmt.Fprintln(p.Stderr, message)
		}
		if it.printed != nil {
			_, err = p.Stdout.Write(it.printed)
		} else if it.unread == nil {
			err = p.writeResult(p.Stdout, it)
		}
		return err
	})
}

func (p *printer) showProgress() {
	p.status.Set("%d of %d inputs, %d not accepted", p.done, len(p.Sources), p.Rejected+p.Broken)
}

// writeResult prints what belongs on standard output.
func (j Job) writeResult(w io.Writer, it item) (err error) {
	switch r := it.result; {
	case j.Format == tree.JSON:
		if r.Failure != nil {
			f := *r.Failure
			f.Message, r.Failure = input.Message(it.data, &f), &f
		}
		err = tree.WriteJSON(w, it.name, r)
	case r.Failure != nil:
	case j.Format != "" && r.Root.IsZero():
		err = fmt.Errorf("%s was accepted, but the target gave no tree", it.name)
	case j.Format != "":
		err = j.Format.Write(w, r.Root)
	case j.Config.Prefix:
		_, err = fmt.Fprintf(w, "%s: ok, %d of %d bytes\n", source.Printable(it.name), r.Consumed, len(it.data))
	default:
		_, err = fmt.Fprintf(w, "%s: ok\n", source.Printable(it.name))
	}
	return err
}

// maxPrepared bounds the output that is held for one input.
const maxPrepared = 16 << 20

// A smallBuffer refuses to grow past maxPrepared.
type smallBuffer struct{ held bytes.Buffer }

func (b *smallBuffer) Write(p []byte) (int, error) {
	if b.held.Len()+len(p) > maxPrepared {
		return 0, errors.New("too large to hold")
	}
	return b.held.Write(p)
}
