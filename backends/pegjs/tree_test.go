package pegjs

import (
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestFormOf(t *testing.T) {
	for inside, want := range map[string]form{
		`'+' #Add / '-' #Sub`: formTag, `'a' $(B)`: formChild, `$(B)*`: formList,
		`'a'`: formEdits, `'+' #Add / '-'`: formEdits, `$(B)?`: formEdits, `$(B) $x(B)`: formEdits, "$(B) `x`": formEdits,
	} {
		g, err := nezir.Load("g.nez", []byte("A = { "+inside+" }  B = { . }"))
		if err != nil {
			t.Fatal(err)
		}
		p, err := g.Lower(nezir.Options{Expectations: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := formOf(p.Rules[0].Body.Sub[0]); got != want {
			t.Errorf("%s has the form %d, want %d", inside, got, want)
		}
	}
}
