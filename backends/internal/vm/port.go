package vm

import (
	"strings"

	"github.com/neztrans/neztrans/internal/tree"
)

// A Definition is what a port of the machine to another language takes from this
// one, so that the two cannot drift apart. Its templates are run on it.
type Definition struct {
	FormatVersion, InstructionSet int
	Opcodes                       []Constant // each with the bits of its operands, in the order of their numbers
	Operands                      []Constant // each with its bit
	Constants                     []Constant // the other numbers that stored code depends on
}

// A Constant is a number with a name in camel case.
type Constant struct {
	Name  string
	Value int
}

// Define returns the definition of the current instruction set.
func Define() Definition {
	d := Definition{
		FormatVersion: formatVersion, InstructionSet: instructionSet,
		Operands: []Constant{
			{"hasNext", int(hasNext)}, {"hasAlt", int(hasAlt)}, {"hasByte", int(hasByte)}, {"hasWord", int(hasWord)},
			{"hasSet", int(hasSet)}, {"hasClass", int(hasClass)}, {"hasJumps", int(hasJumps)}, {"hasTable", int(hasTable)},
			{"hasText", int(hasText)}, {"hasMemo", int(hasMemo)}, {"hasItem", int(hasItem)},
			{"builds", int(builds)}, {"explains", int(explains)}, {"observes", int(observes)},
			{"advances", int(advances)}, {"polls", int(polls)},
		},
		Constants: []Constant{
			{"kindNode", kindNode}, {"kindLink", kindLink}, {"searched", searched}, {"expectsSymbol", expectsSymbol},
			{"opensBracket", opensBracket}, {"wordSize", wordSize}, {"endOfInput", endOfInput},
			{"maxNames", tree.MaxNames}, {"maxMemos", 1 << ruleBits}, {"maxStackTypes", maxStackTypes},
			{"maxJumpTables", maxJumpTables},
		},
	}
	for _, op := range opcodes {
		d.Opcodes = append(d.Opcodes, Constant{"op" + strings.ToUpper(op.name[:1]) + op.name[1:], int(op.operands)})
	}
	return d
}
