package hosttemplate

import (
	"io/fs"
	"strings"
	"testing"
)

func TestExpand(t *testing.T) {
	files := map[string]string{
		"main": "// {{include \"low\"}}\n\n  // {{if needs \"high\" \"other\"}}{{use \"low\"}}\nnez_high(/*{{.}}*/);\n// {{end}}\n\nint a[1][1] = {{0}}, b[] = {/*{{1}}*/};\n",
		"low":  "-- {{if needs \"low\"}}\nlow\n\nstill low\n-- {{end}}\n",
	}
	const always = "int a[1][1] = {{0}}, b[] = {1};\n"
	for part, want := range map[string]string{
		"high": "low\n\nstill low\n\ncalc_high(nez_{{.}});\n\n" + always,
		"low":  "low\n\nstill low\n\n" + always,
		"none": "\n\n" + always,
	} {
		s := Set{Needs: map[string]bool{part: true}, Rename: strings.NewReplacer("nez_", "calc_"), Read: func(file string) (string, error) {
			if text, found := files[file]; found {
				return text, nil
			}
			return "", fs.ErrNotExist
		}}
		if got, err := s.Expand("main", "nez_{{.}}"); got != want || err != nil {
			t.Errorf("with %s: got %q, %v; want %q", part, got, err, want)
		}
		if _, err := s.Expand("missing", nil); err == nil {
			t.Error("a missing file is no error")
		}
	}
}
