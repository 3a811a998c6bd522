package nezir

import "math/bits"

// A ByteSet is a set of bytes. The zero value is empty, and sets compare with ==.
type ByteSet [4]uint64

// A ByteRange is the bytes from Lo to Hi.
type ByteRange struct{ Lo, Hi byte }

func allBytes() ByteSet { return ByteSet{}.Complement() }

// Set returns the bytes of r.
func (r ByteRange) Set() ByteSet {
	var s ByteSet
	for b := int(r.Lo); b <= int(r.Hi); b++ {
		s[b>>6] |= 1 << (b & 63)
	}
	return s
}

func oneByte(b byte) ByteSet { return ByteRange{b, b}.Set() }

// Has reports whether b is in s.
func (s ByteSet) Has(b byte) bool { return s[b>>6]>>(b&63)&1 != 0 }

// Len returns the number of bytes in s.
func (s ByteSet) Len() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// IsEmpty reports whether s holds no byte.
func (s ByteSet) IsEmpty() bool { return s == ByteSet{} }

// IsFull reports whether s holds every byte.
func (s ByteSet) IsFull() bool { return s == allBytes() }

// Union returns the bytes in s or t.
func (s ByteSet) Union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// Intersect returns the bytes in both s and t.
func (s ByteSet) Intersect(t ByteSet) ByteSet {
	return ByteSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

// Minus returns the bytes in s and not in t.
func (s ByteSet) Minus(t ByteSet) ByteSet { return s.Intersect(t.Complement()) }

// Complement returns the bytes not in s.
func (s ByteSet) Complement() ByteSet { return ByteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

// Overlaps reports whether s and t share a byte.
func (s ByteSet) Overlaps(t ByteSet) bool { return !s.Intersect(t).IsEmpty() }

// Ranges returns s as ascending ranges, no two of which touch.
func (s ByteSet) Ranges() []ByteRange {
	var ranges []ByteRange
	gaps := s.Complement()
	for lo := s.next(0); lo < 256; {
		end := gaps.next(lo)
		ranges, lo = append(ranges, ByteRange{byte(lo), byte(end - 1)}), s.next(end)
	}
	return ranges
}

// next returns the least byte of s that is at least from, or else 256.
func (s *ByteSet) next(from int) int {
	for ; from < 256; from = from&^63 + 64 {
		if rest := s[from>>6] >> (from & 63); rest != 0 {
			return from + bits.TrailingZeros64(rest)
		}
	}
	return 256
}
