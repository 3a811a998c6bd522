//go:build ignore

package parser

// {{if needs "skipToEither" "strideSpaces" "strideRange" "strideText"}}

// These words have the lowest and the highest bit of each byte. A search of a word
// sets the high bit of the first byte that stops it; carries spoil only later ones.
const laneOnes, laneHighs = 0x0101010101010101, 0x8080808080808080

// {{end}}

// {{if needs "strideSpaces"}}

// strideSpaces moves over spaces, eight at a time. It may leave the last few.
func strideSpaces(in []byte, pos uint) uint {
	for ; pos+8 <= uint(len(in)) && in[pos] == ' '; pos += 8 {
		if stops := encbinary.LittleEndian.Uint64(in[pos:pos+8:pos+8]) ^ laneOnes*' '; stops != 0 {
			return pos + uint(mathbits.TrailingZeros64(stops))/8
		}
	}
	return pos
}

// {{end}}

// {{if needs "strideRange"}}

// strideRange moves over the bytes in a range of ASCII, eight at a time. It may
// leave the last few. Each bound is repeated across its word.
func strideRange(in []byte, pos uint, lo, hi uint64) uint {
	for ; pos+8 <= uint(len(in)); pos += 8 {
		word := encbinary.LittleEndian.Uint64(in[pos : pos+8 : pos+8])
		if stops := ((word - lo) | (hi - word)) & laneHighs; stops != 0 {
			return pos + uint(mathbits.TrailingZeros64(stops))/8
		}
	}
	return pos
}

// {{end}}

// {{if needs "strideText"}}

// strideText moves over ASCII from lo on, but for a and b, eight bytes at a time. It
// may leave the last few. Each of the three is repeated across its word.
func strideText(in []byte, pos uint, lo, a, b uint64) uint {
	for ; pos+8 <= uint(len(in)); pos += 8 {
		word := encbinary.LittleEndian.Uint64(in[pos : pos+8 : pos+8])
		if stops := (word | (word - lo) | ((word ^ a) - laneOnes) | ((word ^ b) - laneOnes)) & laneHighs; stops != 0 {
			return pos + uint(mathbits.TrailingZeros64(stops))/8
		}
	}
	return pos
}

// {{end}}

// {{if needs "strideChars"}}

// strideChars moves over well-formed characters outside ASCII. It may leave the last.
func strideChars(in []byte, pos uint) uint {
	for pos+4 <= uint(len(in)) {
		s := in[pos : pos+4 : pos+4]
		// The first two bytes rule out overlong forms, surrogates and all past U+10FFFF.
		switch head := uint(s[0])<<8 | uint(s[1]); {
		case head < 0xc280 || s[1]>>6 != 2:
			return pos
		case head < 0xe000:
			pos += 2
		case head < 0xe0a0 || s[2]>>6 != 2 || 0xeda0 <= head && head < 0xee00:
			return pos
		case head < 0xf000:
			pos += 3
		case head < 0xf090 || head >= 0xf490 || s[3]>>6 != 2:
			return pos
		default:
			pos += 4
		}
	}
	return pos
}

// {{end}}
