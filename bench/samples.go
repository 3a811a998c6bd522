package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

// A sample is an input, with the number of nodes in its tree.
type sample struct {
	name, path string
	data       []byte
	nodes      int
}

func (b *bench) prepareSamples() error {
	modules, err := nodeModule(".")
	if err != nil {
		return err
	}
	fastjson, err := b.peerModule("github.com/valyala/fastjson")
	if err != nil {
		return err
	}
	for _, name := range []string{"twitter.json", "citm_catalog.json", "canada.json"} {
		s, err := b.readSample("json", filepath.Join(fastjson, "testdata", name), "")
		if err != nil {
			return err
		}
		b.json = append(b.json, s)
	}
	// The digests are those of the original Nez tool.
	for _, script := range []struct{ path, digest string }{
		{"jquery/dist/jquery.js", "e1c9a5592ab85259023a9abc75c85c7d"},
		{"processing-js/processing.js", "23f3de06d67351ebfdb085b5b41cd35c"},
	} {
		s, err := b.readSample("javascript4", filepath.Join(modules, script.path), script.digest)
		if err != nil {
			return err
		}
		b.scripts = append(b.scripts, s)
	}
	if b.xml, err = b.saveSample("xml-sym", "generated XML", xmlInput(2_000_000)); err != nil {
		return err
	}
	b.toml, err = b.saveSample("toml", "generated TOML", tomlInput(250_000))
	return err
}

// peerModule returns the folder of a module that bench/peers requires.
func (b *bench) peerModule(path string) (string, error) {
	out, err := b.output(filepath.Join("bench", "peers"), "go", "mod", "download", "-json", path)
	if err != nil {
		return "", err
	}
	var module struct{ Dir string }
	err = json.Unmarshal(out, &module)
	return module.Dir, err
}

// nodeModule returns the path of something that an npm package installed.
func nodeModule(name string) (string, error) {
	for _, dir := range append(filepath.SplitList(os.Getenv("NODE_PATH")), "node_modules") {
		if path, err := filepath.Abs(filepath.Join(dir, name)); err == nil {
			if _, err := os.Stat(path); err == nil {
				return path, nil
			}
		}
	}
	return "", fmt.Errorf("node_modules/%s is not installed; run scripts/install-toolchains", name)
}

func (b *bench) saveSample(grammar, name string, data []byte) (sample, error) {
	path := filepath.Join(b.scratch, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		return sample{}, err
	}
	return b.readSample(grammar, path, "")
}

// readSample counts a file's nodes on the VM, whose tree must have the digest, if one is given.
func (b *bench) readSample(grammar, path, digest string) (sample, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return sample{}, err
	}
	p, err := lower(b.grammarPath(grammar), nezir.Options{})
	if err != nil {
		return sample{}, err
	}
	parser, err := govm.Compile(p.Grammar, p.Options)
	if err != nil {
		return sample{}, err
	}
	root, _, err := parser.Parse(b.ctx, data, govm.Config{})
	if err != nil {
		return sample{}, fmt.Errorf("%s.nez on %s: %w", grammar, path, err)
	}
	if digest != "" && digest != root.Digest() {
		return sample{}, fmt.Errorf("%s.nez gives the wrong tree for %s", grammar, path)
	}
	return sample{filepath.Base(path), path, data, countNodes(root)}, nil
}

func countNodes(n govm.Node) int {
	count := 1
	for child := range n.Children() {
		count += countNodes(child)
	}
	return count
}
