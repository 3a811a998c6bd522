package emit

import (
	"reflect"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func lower(t *testing.T, grammar string) *nezir.Program {
	t.Helper()
	g, err := nezir.Load("g.nez", []byte(grammar))
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(nezir.Options{Expectations: true})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestReshape(t *testing.T) {
	loopBodies := nezir.Bounds{Lift: func(parent, _ *nezir.Expr) bool { return parent.Op == nezir.OpStar }}
	for _, c := range []struct {
		grammar string
		bounds  nezir.Bounds
		want    string
	}{
		{`A = [0-9]*2 [0-9] 'x'*2`, nezir.Bounds{}, `A = A_char A_char [0-9] 'x' 'x' A_char = [0-9]`},
		{`A = <token 'a hex digit' [a-f]>*2`, nezir.Bounds{}, `A = A_hex_digit A_hex_digit A_hex_digit = <token 'a hex digit' [a-f]>`},
		{`A = <L ('ab' / 'c')>  <L x> = x (',' x)*`, nezir.Bounds{}, `A = A_choice (',' A_choice)* A_choice = 'ab' / 'c'`},
		{`A = ('a' 'b')* B  B = ('a' 'b')* ('b' 'a')*`, loopBodies, `A = A_item* B A_item = 'a' 'b' B = A_item* B_item* B_item = 'b' 'a'`},
	} {
		if got := strings.Join(strings.Fields(Reshape(lower(t, c.grammar), c.bounds).String()), " "); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.grammar, got, c.want)
		}
	}
}

func TestCopiesNameTheirTwins(t *testing.T) {
	p := lower(t, "A = B <on C B>\n// Either.\nB = <if C> 'c' / <if D> 'd' / 'b'")
	want := [][]string{nil, {"Either.", "The copy for !C !D; edit it along with b2."}, {"The copy for C !D; edit it along with b1."}}
	if got := Docs(p, []string{"a", "b1", "b2"}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
