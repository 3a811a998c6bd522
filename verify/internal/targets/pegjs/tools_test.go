package pegjs_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func TestOlderPeggys(t *testing.T) {
	for _, version := range []string{"3", "4"} {
		t.Run(version, func(t *testing.T) {
			t.Setenv("NEZTRANS_PEGGY", testenv.Installed(t, ".tools/peggy"+version+"/node_modules/peggy"))
			toolchains := host.Toolchains(pegjs.Backend{})
			h, err := toolchains[slices.IndexFunc(toolchains, func(tc host.Toolchain) bool { return tc.Name == "peggy" })].Find(t.Context())
			if err != nil || !strings.HasPrefix(h.Tool.Version, "Peggy "+version+".") {
				t.Fatalf("found %q: %v", h.Tool.Version, err)
			}
			checkAPI(t, h)
			for _, set := range conformance.Sets(t) {
				set.Check(t, hosttest.Build(t, h, set.Grammar, set.Text, nezir.Options{Starts: set.Starts()}), false, true)
			}
			grammar, cases := conformance.Rejections(t)
			var starts []string
			var inputs []host.Input
			for _, c := range cases {
				starts, inputs = append(starts, c.Start), append(inputs, host.Input{Start: c.Start, Data: []byte(c.Input)})
			}
			d := hosttest.Build(t, h, "rejections.nez", grammar, nezir.Options{Starts: slices.Compact(slices.Sorted(slices.Values(starts)))})
			for i, r := range hosttest.Run(t, d, false, inputs...) {
				cases[i].Check(t, r)
			}
		})
	}
}

// exampleProject builds one of the example grammars with Peggy, and returns its folder and the command for an ES module.
func exampleProject(t *testing.T, name string, split bool) (dir string, buildModule []string) {
	t.Helper()
	files := emitFiles(t, testenv.Path(t, "examples/"+name+".nez"), nezir.Options{}, split)
	return project(t, hosttest.Find(t, pegjs.Backend{}, "peggy"), "testdata/steps.js", files...), headerCommand(t, files[0], "peggy --format es")
}

func TestModulesAndBundles(t *testing.T) {
	// The grammar has symbols, memos and names, which all reach into the parser.
	const (
		use = `
			console.log(parse("if a:\n  b = \"é\"\n", { offsets: "utf16" }).end);
			try { parse("if a:\n  b = )"); } catch (error) { console.log(error.message); }`
		want = "16\nunexpected ')'; expected an expression"
	)
	for form, split := range map[string]bool{"one file": false, "split": true} {
		t.Run(form, func(t *testing.T) {
			t.Parallel()
			dir, buildModule := exampleProject(t, "indent", split)
			succeed(t, dir, "", buildModule...)
			write(t, dir, "use.mjs", `import { parse } from "./indent.mjs";`+use)
			succeed(t, dir, want, "node", "use.mjs")

			// A bundler puts each module in a function.
			bundled := func(file string) string {
				return "((module) => {\n" + testenv.ReadFile(t, filepath.Join(dir, file)) + "\nreturn module.exports; })({});\n"
			}
			bundle := "const { parse } = " + bundled("indent.js") + use
			if split {
				bundle = "const require = () => " + bundled("indent_runtime.cjs") + bundle
			}
			write(t, dir, "bundle.js", bundle)
			succeed(t, dir, "", "node", testenv.Installed(t, "node_modules/terser/bin/terser"), "bundle.js", "--module", "-c", "-m", "-o", "small.mjs")
			succeed(t, dir, want, "node", "small.mjs")
		})
	}
}

func TestTypes(t *testing.T) {
	t.Parallel()
	dir, _ := exampleProject(t, "calc", true)
	succeed(t, dir, "", "npx", "peggy", "-d", "calc_runtime:./calc_runtime.cjs", "--dts", "--return-types", `{"start": "import('./calc.js').Node"}`,
		"-o", "parser.js", "calc.pegjs")
	recogniser := emitFiles(t, "testdata/plain.nez", nezir.Options{NoTree: true}, false)[1]
	write(t, dir, recogniser.Name, string(recogniser.Data))
	write(t, dir, "typed.ts", testenv.ReadFile(t, "testdata/typed.ts"))
	succeed(t, dir, "", "node", testenv.Installed(t, "node_modules/typescript/bin/tsc"),
		"--strict", "--noEmit", "--module", "node16", "--lib", "es2022", "typed.ts")
}

func TestOptimizedForSize(t *testing.T) {
	t.Parallel()
	dir := project(t, hosttest.Find(t, pegjs.Backend{}, "pegjs"), "testdata/steps.js", translate(t, "testdata/plain.nez", nezir.Options{NoTree: true}))
	succeed(t, dir, "", "npx", "pegjs", "--optimize", "size", "-o", "small.js", "plain.pegjs")
	succeed(t, dir, "6", "node", "-p", `require("./small.js").parse('["é"]')`)
}

// What would give a wrong result says why it cannot be done.
func TestRefusals(t *testing.T) {
	t.Parallel()
	dir, _ := exampleProject(t, "indent", false)
	write(t, dir, "outer.pegjs", "import indent from \"./indent.js\"\nOuter = \"é\" @indent\n")
	for _, c := range []struct{ build, call, want string }{
		{"--cache indent.pegjs", `parse("a")`, "Build without --cache"},
		{"--allowed-start-rules start,Sum indent.pegjs", `parse("a", { startRule: "Sum" })`, "startRule skips"},
		{"outer.pegjs", `parse("éa")`, "another cannot import it"},
	} {
		succeed(t, dir, "", strings.Fields("npx peggy -o g.js "+c.build)...)
		if out, err := run(t, dir, "node", "-e", `require("./g.js").`+c.call); err == nil || !strings.Contains(out, "Error: ") || !strings.Contains(out, c.want) {
			t.Errorf("%s: got %v\n%s\nwant %s", c.build, err, out, c.want)
		}
	}
}

// TextDecoder refuses to make a string of 2^27 UTF-16 units.
func TestHugeInput(t *testing.T) {
	t.Parallel()
	dir := project(t, hosttest.Find(t, pegjs.Backend{}, "peggy"), "testdata/steps.js", translate(t, "testdata/plain.nez", nezir.Options{NoTree: true}))
	succeed(t, dir, "2", "node", "-p", `require("./plain.js").parse(Buffer.alloc(2 ** 27).fill("[]", 0, 2), { prefix: true })`)
}
