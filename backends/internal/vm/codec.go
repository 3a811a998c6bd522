package vm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// A codec either appends values to data or reads them from it, so that one
// function describes a layout in both directions. Numbers are unsigned
// varints; texts and lists start with their length.
type codec struct {
	data    []byte
	reading bool
	err     error
}

func (c *codec) fail(problem string) {
	c.data = nil
	if c.err == nil {
		c.err = errors.New(problem)
	}
}

func number[T ~uint8 | uint16 | int32 | uint32 | int | uint64](c *codec, value *T) {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, uint64(*value))
		return
	}
	if len(c.data) > 0 && c.data[0] < 0x80 { // most numbers, and any T holds them
		*value, c.data = T(c.data[0]), c.data[1:]
		return
	}
	n, size := binary.Uvarint(c.data)
	if size <= 0 || T(n) < 0 || uint64(T(n)) != n {
		c.fail("a number is missing or too large")
		return
	}
	*value, c.data = T(n), c.data[size:]
}

func (c *codec) flag(value *bool) {
	var n uint8
	if *value {
		n = 1
	}
	number(c, &n)
	if c.reading {
		*value = n != 0
	}
}

func (c *codec) bytes(value *[]byte) {
	n := len(*value)
	number(c, &n)
	switch {
	case !c.reading:
		c.data = append(c.data, *value...)
	case n > len(c.data):
		c.fail("a text runs past the end")
	default:
		*value, c.data = bytes.Clone(c.data[:n]), c.data[n:]
	}
}

func (c *codec) text(value *string) {
	b := []byte(*value)
	c.bytes(&b)
	if c.reading {
		*value = string(b)
	}
}

// maxReserved bounds the elements for which a list gets room before they are read.
const maxReserved = 1 << 17

func list[T any](c *codec, values *[]T, element func(*T)) {
	n := len(*values)
	number(c, &n)
	if c.reading {
		*values = slices.Grow(*values, min(n, len(c.data), maxReserved))
	}
	for i := 0; i < n && c.err == nil; i++ {
		if c.reading {
			*values = append(*values, *new(T))
		}
		element(&(*values)[i])
	}
}
