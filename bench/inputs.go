package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// A document is a generated input, with the number of nodes in its tree.
type document struct {
	bytes.Buffer
	random *rand.Rand
	nodes  int
}

func newDocument() *document { return &document{random: rand.New(rand.NewPCG(1, 2))} }

var vocabulary = strings.Fields(`the of and a to in is it was for on are as with his they at be this from have or by
	one had not but what all were when we there can an your which their said if will each about how up out them then
	auction bidder parcel harbour lantern orchard whisper granite meadow compass velvet thunder café naïve`)

func (d *document) words(least, most int) string {
	words := make([]string, least+d.random.IntN(most-least+1))
	for i := range words {
		words[i] = vocabulary[d.random.IntN(len(vocabulary))]
	}
	return strings.Join(words, " ")
}

// jsonInput returns an indented array of records; about a quarter of it is layout.
func jsonInput(size int) *document {
	d := newDocument()
	d.WriteString("[")
	d.nodes++
	for id := 0; d.Len() < size; id++ {
		if id > 0 {
			d.WriteString(",")
		}
		r := d.random
		fmt.Fprintf(d, `
  {
    "id": %d,
    "name": "%s",
    "price": %.2f,
    "available": %t,
    "description": "%s \"%s\"\n",
    "tags": ["%s", "%s", "%s"],
    "location": {"latitude": %.6f, "longitude": %.6f},
    "parent": null
  }`, id, d.words(1, 3), 1000*r.Float64(), r.IntN(2) == 0, d.words(2, 12), d.words(1, 1),
			d.words(1, 1), d.words(1, 1), d.words(1, 1), 180*r.Float64()-90, 360*r.Float64()-180)
		const members = 10 // each with a key and a value
		d.nodes += 1 + 3*members + 3
	}
	d.WriteString("\n]\n")
	return d
}

// element writes an element. Its content is text or, if inside is not nil, what that writes.
func (d *document) element(name, attribute, text string, inside func()) {
	d.WriteString("<" + name)
	d.nodes += 2
	if attribute != "" {
		fmt.Fprintf(d, ` %s="%s%d"`, attribute, attribute, d.random.IntN(100_000))
		d.nodes += 3
	}
	switch {
	case inside != nil:
		d.WriteString(">\n")
		inside()
	case text != "":
		d.WriteString(">" + text)
		d.nodes++
	default:
		d.WriteString("/>\n")
		return
	}
	d.WriteString("</" + name + ">\n")
}

// xmlInput returns an auction site in the manner of the XMark benchmark.
func xmlInput(size int) *document {
	d := newDocument()
	leaf := func(name string, least, most int) { d.element(name, "", d.words(least, most), nil) }
	d.WriteString("<?xml version=\"1.0\" standalone=\"yes\"?>\n")
	d.element("site", "", "", func() {
		for d.Len() < size {
			d.element("item", "id", "", func() {
				leaf("location", 1, 2)
				leaf("quantity", 1, 1)
				leaf("name", 1, 4)
				leaf("payment", 1, 5)
				d.element("description", "", "", func() { leaf("text", 10, 150) })
				for range 1 + d.random.IntN(4) {
					d.element("incategory", "category", "", nil)
				}
				d.element("mailbox", "", "", func() {
					for range d.random.IntN(3) {
						d.element("mail", "", "", func() {
							leaf("from", 2, 4)
							leaf("to", 2, 4)
							leaf("text", 10, 100)
						})
					}
				})
			})
		}
	})
	return d
}

// pythonInput returns a module of classes with nested blocks.
func pythonInput(size int) *document {
	d := newDocument()
	for n := 0; d.Len() < size; n++ {
		fmt.Fprintf(d, `class Shelf%d(Base):
    def total(self, items, rate=%d):
        result = {"count": 0, "names": []}
        for item in items:
            if item.price > rate and not item.hidden:
                result["count"] += (item.price * rate) // 2
                result["names"].append("%s")
            else:
                self.skip(item, [x + 1 for x in range(%d)])
        return result
`, n, d.random.IntN(100), d.words(1, 5), d.random.IntN(1000))
	}
	return d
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
	return "", fmt.Errorf("%s is not installed; run scripts/install-toolchains", name)
}

// javaInputs returns sources of java.util from the JDK.
func javaInputs() ([][]byte, error) {
	archives, _ := filepath.Glob("/usr/lib/jvm/*17*/lib/src.zip")
	if len(archives) == 0 {
		return nil, errors.New("the JDK's sources are not installed: apt-get install openjdk-17-source")
	}
	archive, err := zip.OpenReader(archives[0])
	if err != nil {
		return nil, fmt.Errorf("%w: apt-get install openjdk-17-source", err)
	}
	defer func() { _ = archive.Close() }()
	var sources [][]byte
	for class := range strings.FieldsSeq("ArrayDeque ArrayList Arrays Base64 Date LinkedList PriorityQueue Random TimSort Timer Vector") {
		file, err := archive.Open("java.base/java/util/" + class + ".java")
		if err != nil {
			return nil, err
		}
		source, err := io.ReadAll(file)
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	return sources, nil
}

// tomlInput returns an array of tables, like the packages of a lock file. It does not count its nodes.
func tomlInput(size int) *document {
	d := newDocument()
	for id := 0; d.Len() < size; id++ {
		r := d.random
		fmt.Fprintf(d, `# %s
[[package]]
id = %d
name = "%s"
price = %.2f
available = %t
description = "%s \"%s\"\n"
released = 20%02d-%02d-%02dT07:32:00Z
tags = ['%s', '%s', '%s']
location = { latitude = %.6f, longitude = %.6f }

`, d.words(2, 6), id, d.words(1, 3), 1000*r.Float64(), r.IntN(2) == 0, d.words(2, 12), d.words(1, 1),
			r.IntN(26), 1+r.IntN(12), 1+r.IntN(28), d.words(1, 1), d.words(1, 1), d.words(1, 1), 180*r.Float64()-90, 360*r.Float64()-180)
	}
	return d
}
