package vm

import (
	"encoding/binary"

	"github.com/neztrans/neztrans/nezir"
)

// tableSize counts the entries of a jump table: the bytes, and the end of the input.
const tableSize = endOfInput + 1

// maxJumpTables is the most that the compiler makes: maxSwitches for peeking, and
// as many for tests. It bounds the memory that linking a small file can take.
const maxJumpTables = 2 * maxSwitches

// A jumpTable says where each byte leads. It is kept as runs, of which most tables
// have few, and is spelled out only when the code is linked.
type jumpTable []jumpRun

// A jumpRun is neighbouring entries of a jump table that lead to one place.
type jumpRun struct {
	length uint16
	pc     int32
}

// always returns the table whose entries all lead to pc.
func always(pc int32) jumpTable { return jumpTable{{tableSize, pc}} }

// branch returns the table that leads to next on the bytes of set, and else to alt.
func branch(set nezir.ByteSet, next, alt int32) jumpTable {
	inside, outside := always(next), always(alt)
	return splice(set, func(inSet bool) jumpTable {
		if inSet {
			return inside
		}
		return outside
	})
}

// splice returns a table with the entries of source(true) for the bytes of set, and
// those of source(false) elsewhere. It asks only for a table that it needs.
func splice(set nezir.ByteSet, source func(inSet bool) jumpTable) jumpTable {
	runs := make(jumpTable, 0, 8)
	var b uint16
	for _, r := range set.Ranges() {
		if b < uint16(r.Lo) {
			runs = runs.extend(source(false), b, uint16(r.Lo))
		}
		b = uint16(r.Hi) + 1
		runs = runs.extend(source(true), uint16(r.Lo), b)
	}
	return runs.extend(source(false), b, tableSize)
}

// extend appends the entries of source from lo up to hi. It joins neighbouring runs
// with one target, so that equal tables have equal runs.
func (runs jumpTable) extend(source jumpTable, lo, hi uint16) jumpTable {
	var end uint16
	for i := 0; lo < hi; i++ {
		run := source[i]
		if end += run.length; end <= lo {
			continue
		}
		run.length = min(end, hi) - lo
		lo += run.length
		if last := len(runs) - 1; last >= 0 && runs[last].pc == run.pc {
			runs[last].length += run.length
		} else {
			runs = append(runs, run)
		}
	}
	return runs
}

// at returns where the table leads on b.
func (runs jumpTable) at(b int) int32 {
	for b >= int(runs[0].length) {
		b, runs = b-int(runs[0].length), runs[1:]
	}
	return runs[0].pc
}

// key returns a text that only equal tables share.
func (runs jumpTable) key() string {
	key := make([]byte, 0, 256)
	for _, run := range runs {
		key = binary.LittleEndian.AppendUint16(key, run.length)
		key = binary.LittleEndian.AppendUint32(key, uint32(run.pc))
	}
	return string(key)
}

// link fills in a table with the instructions that runs lead to.
func (runs jumpTable) link(table *[tableSize]*instr, code []instr) {
	rest := table[:]
	for _, run := range runs {
		entries, target := rest[:run.length], &code[run.pc]
		for i := range entries {
			entries[i] = target
		}
		rest = rest[run.length:]
	}
}

func (runs *jumpTable) transfer(c *codec) {
	size, empty := 0, false
	list(c, (*[]jumpRun)(runs), func(run *jumpRun) {
		number(c, &run.length)
		number(c, &run.pc)
		size, empty = size+int(run.length), empty || run.length == 0
	})
	if c.reading && (empty || size != tableSize) {
		c.fail("a jump table has the wrong size")
	}
}
