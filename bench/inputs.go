package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A document is a generated input.
type document struct {
	bytes.Buffer
	random *rand.Rand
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
func jsonInput(size int) []byte {
	d := newDocument()
	d.WriteString("[")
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
	}
	d.WriteString("\n]\n")
	return d.Bytes()
}

// element writes an element. Its content is text or, if inside is not nil, what that writes.
func (d *document) element(name, attribute, text string, inside func()) {
	d.WriteString("<" + name)
	if attribute != "" {
		fmt.Fprintf(d, ` %s="%s%d"`, attribute, attribute, d.random.IntN(100_000))
	}
	switch {
	case inside != nil:
		d.WriteString(">\n")
		inside()
	case text != "":
		d.WriteString(">" + text)
	default:
		d.WriteString("/>\n")
		return
	}
	d.WriteString("</" + name + ">\n")
}

// xmlInput returns an auction site in the manner of the XMark benchmark.
func xmlInput(size int) []byte {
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
	return d.Bytes()
}

// tomlInput returns an array of tables, like the packages of a lock file.
func tomlInput(size int) []byte {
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
	return d.Bytes()
}
