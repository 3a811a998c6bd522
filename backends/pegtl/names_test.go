package pegtl

import "testing"

func TestNamespace(t *testing.T) {
	for _, c := range []struct{ pkg, name, want string }{
		{"", "calc", "nez::calc"},
		{"acme::x1", "class", "acme::x1::class_"},
		{"com.example", "std", "com::example::std_"},
		{"a { int x; } namespace b", "calc", ""},
		{"a::", "calc", ""},
		{"a.new", "calc", ""},
		{"std", "calc", ""},
	} {
		if got, err := namespaceOf(c.pkg, c.name); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%q and %q: got %q, %v; want %q", c.pkg, c.name, got, err, c.want)
		}
	}
}
