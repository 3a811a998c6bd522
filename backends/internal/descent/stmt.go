package descent

import (
	"slices"
	"strconv"
	"strings"
)

// A Label is a place in a function, numbered from 1.
type Label int

func (l Label) String() string { return "L" + strconv.Itoa(int(l)) }

// A Kind is a kind of statement.
type Kind uint8

// The kinds of statement.
const (
	nothing Kind = iota
	Do           // Code
	Place        // To:
	Goto         // goto To
	Return       // return Code
	If           // if Cond { Code; goto To }, where Code or To may be absent
	While        // while Cond { pos++ }
	Switch       // if Cond, or without one, go to the case of in[pos] if it has one
	Enter        // a call starts that counts towards the nesting limit
	Leave        // it ends
)

// A Stmt is a statement. The statements of a function do not nest.
type Stmt struct {
	Kind  Kind
	Code  string
	Cond  string
	To    Label
	Cases []Case

	opposite string // of Cond
	sets     string // the local that a Do assigns, where that is all it does
}

// A Case is a branch of a Switch.
type Case struct {
	Bytes []string
	To    Label
}

// targets calls visit for each label that s may jump to.
func (s *Stmt) targets(visit func(*Label)) {
	if s.Kind != Place && s.To != 0 {
		visit(&s.To)
	}
	for i := range s.Cases {
		visit(&s.Cases[i].To)
	}
}

// simplify removes the jumps, labels, code and locals that f can do without. Both
// languages' tools complain of them.
func (f *Func) simplify(locals []string) {
	for changed := true; changed; {
		size := len(f.Body)
		f.threadJumps()
		f.dropUnreached()
		changed = f.fallThrough()
		read := f.reads()
		f.Body = slices.DeleteFunc(f.Body, func(s Stmt) bool { return s.Kind == nothing || s.sets != "" && !read[s.sets] })
		changed = changed || len(f.Body) < size
	}
	read := f.reads()
	f.Input, f.End = read["in"], read["end"]
	f.Locals = slices.DeleteFunc(locals, func(name string) bool { return !read[name] })
	numbers := map[Label]Label{}
	for i := range f.Body {
		if s := &f.Body[i]; s.Kind == Place {
			numbers[s.To] = Label(len(numbers) + 1)
			s.To = numbers[s.To]
		}
	}
	for i := range f.Body {
		f.Body[i].targets(func(l *Label) { *l = numbers[*l] })
	}
}

func (f *Func) reads() map[string]bool {
	read := map[string]bool{}
	for _, s := range f.Body {
		note := func(name string) { read[name] = read[name] || name != s.sets }
		Identifiers(s.Code, note)
		Identifiers(s.Cond, note)
		read["in"] = read["in"] || s.Kind == Switch
	}
	return read
}

func (f *Func) places() map[Label]int {
	at := map[Label]int{}
	for i, s := range f.Body {
		if s.Kind == Place {
			at[s.To] = i
		}
	}
	return at
}

// threadJumps sends each jump straight to where it ends up.
func (f *Func) threadJumps() {
	at := f.places()
	for i := range f.Body {
		f.Body[i].targets(func(l *Label) {
			for range at { // a bound, in case jumps form a ring
				next := f.Body[at[*l]+1]
				if next.Kind != Place && next.Kind != Goto {
					break
				}
				*l = next.To
			}
		})
	}
}

func (f *Func) dropUnreached() {
	at, reached, used := f.places(), make([]bool, len(f.Body)), map[Label]bool{}
	for pending := []int{0}; len(pending) > 0; pending = pending[1:] {
		for i := pending[0]; i < len(f.Body) && !reached[i]; i++ {
			reached[i] = true
			s := &f.Body[i]
			s.targets(func(l *Label) { used[*l], pending = true, append(pending, at[*l]) })
			if s.Kind == Goto || s.Kind == Return {
				break
			}
		}
	}
	for i, s := range f.Body {
		if !reached[i] || s.Kind == Place && !used[s.To] {
			f.Body[i] = Stmt{}
		}
	}
}

// fallThrough removes jumps to the next statement, and turns round a test that
// only jumps over a jump or one Do. It reports whether it changed a statement in place.
func (f *Func) fallThrough() (changed bool) {
	leadsTo := func(i int, l Label) bool { return i < len(f.Body) && f.Body[i].Kind == Place && f.Body[i].To == l }
	for i := range f.Body {
		switch s := &f.Body[i]; {
		case s.Kind != Goto && s.Kind != If:
		case leadsTo(i+1, s.To) && s.Code != "":
			s.To, changed = 0, true
		case leadsTo(i+1, s.To):
			*s = Stmt{}
		case s.Kind == If && s.Code == "" && leadsTo(i+2, s.To) && f.Body[i+1].Kind == Goto:
			s.Cond, s.opposite, s.To = s.opposite, s.Cond, f.Body[i+1].To
			f.Body[i+1] = Stmt{}
		case s.Kind == If && s.Code == "" && leadsTo(i+2, s.To) && f.Body[i+1].Kind == Do && f.Body[i+1].sets == "":
			s.Cond, s.opposite, s.Code, s.To = s.opposite, s.Cond, f.Body[i+1].Code, 0
			f.Body[i+1] = Stmt{}
		}
	}
	return changed
}

// Identifiers calls visit for each word of Go or C code, outside its comments
// and quotes.
func Identifiers(code string, visit func(string)) {
	isWord := func(c byte) bool { return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }
	for code != "" {
		n := 1
		switch c := code[0]; {
		case isWord(c):
			for n < len(code) && isWord(code[n]) {
				n++
			}
			visit(code[:n])
		case c == '"' || c == '\'' || c == '`':
			for ; n < len(code) && code[n] != c; n++ {
				if code[n] == '\\' && c != '`' {
					n++
				}
			}
			n++
		case strings.HasPrefix(code, "//"):
			_, code, _ = strings.Cut(code, "\n")
			continue
		case strings.HasPrefix(code, "/*"):
			_, code, _ = strings.Cut(code[2:], "*/")
			continue
		}
		code = code[min(n, len(code)):]
	}
}
