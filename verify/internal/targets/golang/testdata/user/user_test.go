package user

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"user/digits"
	"user/list"
)

func expect(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSpace(fmt.Sprintln(got...)); text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func TestTree(t *testing.T) {
	root, err := list.Parse([]byte("12,nil,a3 b4 ?b"))
	expect(t, `[#List $first=[#Number "12"] [#Number "0"] [#Query [#Number "3"] [#Number "4"]]] <nil>`, root, err)
	start, end := root.Child(1).Span()
	expect(t, "3 3 6 0 true", root.Len(), start, end, root.Child(1).Text(), root.Bytes() == nil)
	first := root.Get(list.LabelFirst)
	expect(t, "true first 12", first.Tag() == list.TagNumber, first.Label(), first.Text())
	none := first.Get(list.LabelFirst).Get(list.LabelFirst)
	expect(t, "true 0 true", none.IsZero(), none.Len(), none.Tag() == list.NoTag)

	var seen []any
	for child := range root.Children() {
		if seen = append(seen, child.Text()); len(seen) == 2 {
			break
		}
	}
	root.Walk(func(n list.Node) bool { return n.Tag() != list.TagQuery }, func(n list.Node) { seen = append(seen, n.Tag()) })
	expect(t, "12 0 Number Number Query List", seen...)
}

func TestOptions(t *testing.T) {
	root, length, err := list.Options{Start: list.StartNumber, Prefix: true}.Parse([]byte("12,3"))
	expect(t, `[#Number "12"] 2 <nil>`, root, length, err)
	length, err = digits.Options{Prefix: true}.Match([]byte("123x"))
	expect(t, "3 <nil>", length, err)
	_, err = digits.Options{Start: 7}.Match(nil)
	expect(t, "1:1: no start rule has the number 7", err)
}

func TestParserReusesMemory(t *testing.T) {
	var p list.ReusableParser
	for i, count := range []int{1, 20_000, 3, 5000, 30_000, 1} {
		input := []byte(strings.Repeat(fmt.Sprintf("a%d b4 ?b,", i), count) + "nil")
		want, _ := list.Parse(input)
		got, err := p.Parse(input)
		expect(t, "true true <nil>", got.String() == want.String(), p.Length == len(input), err)
		got, err = p.Parse(input[:len(input)-1])
		expect(t, "true 0 true", got.IsZero(), p.Length, err != nil)
	}
	input := []byte(strings.Repeat("1,", 1000) + "1")
	fresh := testing.AllocsPerRun(1, func() { list.Parse(input) })
	if reused := testing.AllocsPerRun(1, func() { p.Parse(input) }); reused > fresh/2 {
		t.Errorf("%v allocations, and %v without a ReusableParser", reused, fresh)
	}
	p.Options = list.Options{Start: list.StartNumber, Prefix: true}
	root, err := p.Parse([]byte("12,3"))
	expect(t, `[#Number "12"] 2 <nil>`, root, p.Length, err)
}

func TestLineIndex(t *testing.T) {
	lines := list.NewLineIndex([]byte("a\n" + strings.Repeat("é", 300) + "\xff\nb"))
	for offset, want := range map[int]string{-1: "0 0", 0: "1 1", 2: "2 1", 258: "2 129", 603: "2 302", 605: "3 2", 606: "0 0"} {
		line, column := lines.Position(offset)
		expect(t, want, line, column)
	}
}

func TestErrors(t *testing.T) {
	var e *list.Error
	if !errors.As(list.Match([]byte("1,2;")), &e) {
		t.Fatal("no *Error")
	}
	expect(t, "1:4: unexpected ';'; expected end of input, ',' or [0-9] false 3 3 ;", e, e.Limit, e.Offset, len(e.Expected), e.Found)
	expect(t, "1:1: unexpected end of input; expected [0-9]", digits.Match(nil))

	nested := []byte(strings.Repeat("(", 100) + strings.Repeat(")", 100) + "!")
	_, _, err := list.Options{MaxDepth: 50}.Parse(nested)
	expect(t, "true true <nil>", errors.As(err, &e), e.Limit, list.Match(nested))
}

func TestGoroutines(t *testing.T) {
	var wg sync.WaitGroup
	for n := range 16 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			root, err := list.Parse([]byte(strings.Repeat("(a1 )?a,", 200*n) + "1"))
			expect(t, fmt.Sprint(200*n+1, " <nil>"), root.Len(), err)
		}()
	}
	wg.Wait()
}
