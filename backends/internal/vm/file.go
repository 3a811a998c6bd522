package vm

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A .nzb file is the magic, the format version as four little-endian bytes,
// the SHA-256 of all other bytes, and a body. docs/targets/govm.md describes it.
const (
	magic         = "\x89NZB\r\n\x1a\n"
	formatVersion = 1
	sumAt         = len(magic) + 4
	headerSize    = sumAt + sha256.Size
)

// IsBytecode reports whether data starts as a .nzb file does.
func IsBytecode(data []byte) bool { return bytes.HasPrefix(data, []byte(magic[:4])) }

// A slot is the place of a program in a file.
type slot struct {
	compiled  *func() (*engine, error)
	forbidden operand
}

// slots lists the programs of a file: the one that explains, the one that matches
// and, unless the parser was made with NoTree, the one that builds trees.
func (p *Parser) slots() []slot {
	all := []slot{{&p.explain, builds | observes}, {&p.match, builds | explains | observes}, {&p.parse, explains | observes}}
	if p.options.NoTree {
		return all[:2]
	}
	return all
}

func (p *Parser) storedPrograms() ([]*program, error) {
	if p.options.Watch {
		return nil, errors.New("a parser that is being watched cannot be stored")
	}
	var programs []*program
	for _, s := range p.slots() {
		e, err := (*s.compiled)()
		if err != nil {
			return nil, err
		}
		programs = append(programs, e.program)
	}
	return programs, nil
}

// Encode returns the parser as a .nzb file.
func (p *Parser) Encode() ([]byte, error) {
	programs, err := p.storedPrograms()
	if err != nil {
		return nil, err
	}
	g, err := p.grammar()
	if err != nil {
		return nil, err
	}
	text := g.Standalone()
	if !bytes.Equal(text, g.Source) {
		if _, err := nezir.Load(g.File, text, p.options.Starts...); err != nil {
			return nil, fmt.Errorf("with its imports written out, the grammar cannot be stored: %w", err)
		}
	}
	c := &codec{data: make([]byte, headerSize)}
	s := stored{filepath.Base(g.File), string(text), p.options, instructionSet, programs}
	s.transfer(c)
	return seal(c.data), nil
}

// seal fills in the header of a file.
func seal(data []byte) []byte {
	binary.LittleEndian.PutUint32(data[copy(data, magic):], formatVersion)
	copy(data[sumAt:], checksum(data))
	return data
}

func checksum(data []byte) []byte {
	sum := sha256.New()
	sum.Write(data[:sumAt])
	sum.Write(data[headerSize:])
	return sum.Sum(nil)
}

// Load reads a .nzb file, whose name is used in errors. Code for another
// instruction set is compiled again from the grammar that the file holds.
func Load(file string, data []byte) (*Parser, error) {
	refuse := func(problem string) (*Parser, error) {
		return nil, fmt.Errorf("%s: %s", source.Printable(file), problem)
	}
	const remedy = "; translate its grammar again"
	switch {
	case !IsBytecode(data):
		return refuse("not a neztrans bytecode file, or its start is damaged")
	case len(data) < headerSize:
		return refuse("the bytecode file is damaged: it is cut short" + remedy)
	case !bytes.HasPrefix(data, []byte(magic)) || !bytes.Equal(data[sumAt:headerSize], checksum(data)):
		return refuse("the bytecode file is damaged: its checksum does not match" + remedy)
	}
	if version := binary.LittleEndian.Uint32(data[len(magic):]); version != formatVersion {
		return refuse(fmt.Sprintf("the bytecode file has format version %d, and this neztrans reads version %d; upgrade neztrans", version, formatVersion))
	}
	var s stored
	c := &codec{data: data[headerSize:], reading: true}
	s.transfer(c)
	p := newParser(s.options, nil, func() (*nezir.Grammar, error) { return nezir.Load(s.file, []byte(s.source), s.options.Starts...) })
	current := s.instructionSet == instructionSet
	if c.err == nil && current {
		c.err = p.install(s.programs)
	}
	if c.err != nil {
		return refuse("the bytecode file is damaged: " + c.err.Error() + remedy)
	}
	if !current {
		if _, err := p.match(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// install verifies the programs of a file, and has the parser use them. Each is
// linked when it is first needed.
func (p *Parser) install(programs []*program) error {
	slots := p.slots()
	if len(programs) != len(slots) {
		return errors.New("it holds the wrong number of programs")
	}
	programs[0].explains = true
	for i, program := range programs {
		if !slices.EqualFunc(program.starts, programs[0].starts, func(a, b entry) bool { return a.name == b.name }) {
			return errors.New("its programs have different start rules")
		}
		if err := program.verify(slots[i].forbidden); err != nil {
			return err
		}
		*slots[i].compiled = sync.OnceValues(func() (*engine, error) {
			program.link()
			return &engine{program: program}, nil
		})
	}
	return nil
}

// stored is the body of a file.
type stored struct {
	file, source   string
	options        nezir.Options
	instructionSet uint32
	programs       []*program
}

func (s *stored) transfer(c *codec) {
	c.text(&s.file)
	c.text(&s.source)
	list(c, &s.options.Starts, c.text)
	list(c, &s.options.On, c.text)
	c.flag(&s.options.NoTree)
	// What follows belongs to the instruction set, and may change with it.
	number(c, &s.instructionSet)
	if s.instructionSet != instructionSet {
		return
	}
	list(c, &s.programs, func(p **program) {
		if c.reading {
			*p = &program{loaded: true}
		}
		(*p).transfer(c)
	})
	if c.reading && len(c.data) > 0 {
		c.fail("it goes on after its end")
	}
}

func (p *program) transfer(c *codec) {
	list(c, &p.code, func(in *instr) {
		number(c, &in.Op)
		number(c, &in.B)
		number(c, &in.Tag)
		number(c, &in.Label)
		number(c, &in.Next)
		number(c, &in.Alt)
		number(c, &in.X)
		number(c, &in.Y)
		number(c, &in.Word)
	})
	for _, entries := range []*[]entry{&p.starts, &p.rules} {
		list(c, entries, func(e *entry) {
			c.text(&e.name)
			number(c, &e.pc)
		})
	}
	list(c, &p.sets, func(s *nezir.ByteSet) {
		for i := range s {
			number(c, &s[i])
		}
	})
	list(c, &p.classes, func(class *[]nezir.CharRange) {
		list(c, class, func(r *nezir.CharRange) {
			number(c, &r.Lo)
			number(c, &r.Hi)
		})
	})
	list(c, &p.jumps, func(t *jumpTable) { t.transfer(c) })
	if c.reading && len(p.jumps) > maxJumpTables {
		c.fail("it has too many jump tables")
	}
	list(c, &p.names, c.text)
	list(c, &p.texts, c.bytes)
	list(c, &p.tables, func(t *table) {
		c.text(&t.name)
		c.flag(&t.searched)
	})
	number(c, &p.memos)
	c.flag(&p.keyed)
	list(c, &p.items, c.text)
	list(c, &p.layout, c.text)
}
