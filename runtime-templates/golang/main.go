//go:build ignore

package parser

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
	// {{if .Tree}}
	"encoding/hex"
	"strconv"
	// {{end}}
)

// A job is an input file and its start rule.
type job struct {
	file  string
	start Start
}

func main() {
	accepted, err := drive(os.Args[1:])
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", os.Args[0], err)
		os.Exit(2)
	}
	if !accepted {
		os.Exit(1)
	}
}

func drive(args []string) (accepted bool, err error) {
	jobs, prefix, err := readArguments(args)
	if err != nil {
		return false, fmt.Errorf("%w\nusage: %s [--prefix] [--start RULE] FILE...", err, os.Args[0])
	}
	out := bufio.NewWriterSize(os.Stdout, 1<<16)
	accepted = true
	for _, j := range jobs {
		input, err := os.ReadFile(j.file)
		if err != nil {
			return false, err
		}
		accepted = report(out, j.file, input, Options{Start: j.start, Prefix: prefix}) && accepted
		if err := out.Flush(); err != nil {
			return false, err
		}
	}
	return accepted, nil
}

func readArguments(args []string) (jobs []job, prefix bool, err error) {
	var start Start
	for options := true; len(args) > 0; args = args[1:] {
		switch arg := args[0]; {
		case !options || !strings.HasPrefix(arg, "--"):
			jobs = append(jobs, job{arg, start})
		case arg == "--":
			options = false
		case arg == "--prefix":
			prefix = true
		case arg != "--start":
			return nil, false, fmt.Errorf("unknown option %s", arg)
		case len(args) == 1:
			return nil, false, errors.New("--start needs a rule")
		default:
			args = args[1:]
			if start = Start(slices.Index(startNames[:], args[0])); start < 0 {
				return nil, false, fmt.Errorf("%s is not a start rule", args[0])
			}
		}
	}
	if len(jobs) == 0 {
		return nil, false, errors.New("no input file")
	}
	return jobs, prefix, nil
}

// report prints the result for one input as a line of JSON.
func report(out *bufio.Writer, file string, input []byte, o Options) (accepted bool) {
	// {{if .Tree}}
	root, length, err := o.Parse(input)
	// {{else}}
	length, err := o.Match(input)
	// {{end}}
	fmt.Fprintf(out, `{"file":%s,"ok":%t,`, appendJSON(nil, file), err == nil)
	if e := (*Error)(nil); errors.As(err, &e) {
		kind := "syntax"
		if e.Limit {
			kind = "limit"
		}
		fmt.Fprintf(out, `"error":{"kind":%q,"offset":%d,"line":%d,"column":%d,"message":%s`,
			kind, e.Offset, e.Line, e.Column, appendJSON(nil, e.Message))
		// The driver also serves parsers from releases whose errors have no Found.
		if found := reflect.ValueOf(*e).FieldByName("Found"); found.IsValid() && !e.Limit {
			items := make([]string, len(e.Expected))
			for i, item := range e.Expected {
				items[i] = string(appendJSON(nil, item))
			}
			fmt.Fprintf(out, `,"expected":[%s],"found":%s`, strings.Join(items, ","), appendJSON(nil, found.String()))
		}
		out.WriteString("}}\n")
		return false
	}
	fmt.Fprintf(out, `"consumed":%d`, length)
	// {{if .Tree}}
	out.WriteString(`,"tree":`)
	printTree(out, root)
	// {{end}}
	out.WriteString("}\n")
	return true
}

// {{if .Tree}}

func printTree(out *bufio.Writer, root Node) {
	opening := "{"
	root.Walk(func(n Node) bool {
		b := append(out.AvailableBuffer(), opening...)
		if n.Label() != NoLabel {
			b = append(appendJSON(append(b, `"label":`...), n.Label().String()), ',')
		}
		start, end := n.Span()
		b = appendJSON(append(b, `"tag":`...), n.Tag().String())
		b = strconv.AppendInt(append(b, `,"start":`...), int64(start), 10)
		b = strconv.AppendInt(append(b, `,"end":`...), int64(end), 10)
		switch text := n.Bytes(); {
		case n.Len() > 0:
			b, opening = append(b, `,"children":[`...), "{"
		case utf8.Valid(text):
			b = appendJSON(append(b, `,"text":`...), string(text))
		default:
			b = append(hex.AppendEncode(append(b, `,"hex":"`...), text), '"')
		}
		out.Write(b)
		return true
	}, func(n Node) {
		opening = ",{"
		if n.Len() > 0 {
			out.WriteByte(']')
		}
		out.WriteByte('}')
	})
}

// {{end}}

func appendJSON(b []byte, text string) []byte {
	b = append(b, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r < ' ' || 0x7f <= r && r < 0xa0:
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
