package templates

import "testing"

func TestSelect(t *testing.T) {
	without, err := Select("lpeg/symbols.lua", nil)
	if err != nil {
		t.Fatal(err)
	}
	if with, err := Select("lpeg/symbols.lua", map[string]bool{"isa": true}); err != nil || len(with) <= len(without) {
		t.Errorf("a needed part adds nothing: %v", err)
	}
}
