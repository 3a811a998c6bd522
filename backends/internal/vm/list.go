package vm

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// Listing returns the code that Encode stores, as text for people. It leaves out
// the program that explains.
func (p *Parser) Listing() (string, error) {
	programs, err := p.storedPrograms()
	if err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, "; neztrans bytecode, instruction set %d.\n", instructionSet)
	b.WriteString("; An instruction goes on to the next one or to \"goto\", and fails to 0 or to \"else\".\n")
	for i, program := range programs[1:] {
		fmt.Fprintf(&b, "\n; The program for %s.\n", []string{"match", "parse"}[i])
		program.list(&b)
	}
	return b.String(), nil
}

func (p *program) list(b *strings.Builder) {
	labels := map[int32]string{}
	for _, s := range p.starts {
		labels[s.pc] += "start " + source.Printable(s.name) + ":\n"
	}
	for _, r := range p.rules {
		labels[r.pc] += source.Printable(r.name) + ":\n"
	}
	for pc := range int32(len(p.code)) {
		in := &p.code[pc]
		line := fmt.Sprintf("%s%6d  %-10s %s", labels[pc], pc, opcodes[in.Op].name, strings.Join(p.operands(in, pc), " "))
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

func (p *program) operands(in *instr, pc int32) []string {
	var words []string
	add := func(present bool, spell func() string) {
		if present {
			words = append(words, spell())
		}
	}
	add(in.has(hasByte), func() string { return source.Quote(string([]byte{in.B})) })
	add(in.has(hasWord), func() string { return source.Quote(string(binary.LittleEndian.AppendUint64(nil, in.Word)[:in.B])) })
	add(in.has(hasSet), func() string { return p.sets[in.X].String() })
	add(in.has(hasJumps), func() string { return spellJumps(p.jumps[in.Y]) })
	add(in.has(hasTable) && p.tables[in.X].name != "", func() string { return source.Printable(p.tables[in.X].name) })
	add(in.has(hasText), func() string { return source.Quote(string(p.texts[in.Y])) })
	add(in.Op == opMarks || in.Op == opResolve, func() string { return fmt.Sprint(in.B) })
	add(in.has(hasNumber|hasMemo|hasClass), func() string { return fmt.Sprint(in.X) })
	add(in.Op == opScan && in.Word != 0, func() string { return fmt.Sprintf("%b", in.Word) })
	add(in.Op == opReplace, func() string { return source.Quote(p.names[in.Tag]) })
	add(in.Op != opReplace && in.Tag != 0, func() string { return "#" + p.names[in.Tag] })
	add(in.Label != 0 || in.has(hasNames) && in.B == kindLink, func() string { return "$" + p.names[in.Label] })
	add(in.Op == opCall, func() string { return fmt.Sprint(in.Alt) })
	add(in.Op != opCall && in.Alt != 0, func() string { return fmt.Sprint("else ", in.Alt) })
	add(in.has(hasNext) && in.Next != pc+1, func() string { return fmt.Sprint("goto ", in.Next) })
	return words
}

func spellJumps(t jumpTable) string {
	var order []int32
	bytes := map[int32]nezir.ByteSet{}
	for b := range endOfInput {
		pc := t.at(b)
		if pc == t.at(endOfInput) {
			continue
		}
		if bytes[pc].IsEmpty() {
			order = append(order, pc)
		}
		bytes[pc] = bytes[pc].Union(nezir.ByteRange{Lo: byte(b), Hi: byte(b)}.Set())
	}
	var b strings.Builder
	for _, pc := range order {
		fmt.Fprintf(&b, "%s %d, ", bytes[pc], pc)
	}
	return fmt.Sprint(b.String(), "else ", t.at(endOfInput))
}
