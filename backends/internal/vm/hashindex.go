package vm

// A hashIndex finds the items of an append-only list by their hash. It grows
// with the list and never drops an item, and it keeps its memory when it is reset.
type hashIndex struct {
	buckets []int32 // the latest item with such a hash, or noItem
	items   []indexedItem
}

type indexedItem struct {
	hash uint32
	next int32 // the previous item of the same bucket, or noItem
}

const (
	noItem     = -1
	minBuckets = 64
)

func (x *hashIndex) reset() { x.buckets, x.items = x.buckets[:0], x.items[:0] }

// find returns the number of an item that has the hash and matches, or noItem.
func (x *hashIndex) find(hash uint32, matches func(item int32) bool) int32 {
	if len(x.buckets) == 0 {
		return noItem
	}
	i := *x.bucket(hash)
	for i != noItem && (x.items[i].hash != hash || !matches(i)) {
		i = x.items[i].next
	}
	return i
}

// add indexes the next item of the list.
func (x *hashIndex) add(hash uint32) {
	if len(x.items) == len(x.buckets) {
		x.grow()
	}
	x.items = append(x.items, indexedItem{hash: hash})
	x.chain(len(x.items) - 1)
}

func (x *hashIndex) grow() {
	size := max(2*len(x.buckets), minBuckets)
	if size > cap(x.buckets) {
		x.buckets = make([]int32, size)
	}
	x.buckets = x.buckets[:size]
	for i := range x.buckets {
		x.buckets[i] = noItem
	}
	for i := range x.items {
		x.chain(i)
	}
}

func (x *hashIndex) chain(item int) {
	head := x.bucket(x.items[item].hash)
	x.items[item].next, *head = *head, int32(item)
}

func (x *hashIndex) bucket(hash uint32) *int32 { return &x.buckets[hash&uint32(len(x.buckets)-1)] }

// hashPair hashes two numbers, by Fibonacci hashing.
func hashPair(a, b uint64) uint32 {
	const golden = 0x9E3779B97F4A7C15
	return uint32((a*golden + b) * golden >> 32)
}
