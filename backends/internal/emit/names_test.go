package emit

import (
	"slices"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

func TestBaseName(t *testing.T) {
	for file, want := range map[string]string{
		"src/calc.nez": "calc", "xml-sym.nez": "xml_sym", "my  café.v2.nez": "my_cafe_v2", "3d.nez": "grammar_3d",
		"_.nez": "grammar", "式.nez": "u5f0f",
	} {
		if got := BaseName(&nezir.Program{Grammar: &nezir.Grammar{File: file}}, backends.Options{}); got != want {
			t.Errorf("%s: got %s, want %s", file, got, want)
		}
	}
}

func TestPlainRuleNamesHaveFirstClaim(t *testing.T) {
	var p nezir.Program
	for _, name := range []string{`"if"`, "IF", `"+="`, `"1é"`, `""`, "end", "end_2"} {
		p.Rules = append(p.Rules, &nezir.Rule{Name: name})
	}
	got := NewScope("end").Rules(&p, nil)
	if want := []string{"IF_2", "IF", "PLUS_EQ", "N1_U00C9", "EMPTY", "end_3", "end_2"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
