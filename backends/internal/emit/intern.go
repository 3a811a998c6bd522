package emit

// Intern returns the index of value in list, and appends it if it is new. known
// holds the index of each value so far.
func Intern[T comparable, I int | int32 | uint16](known map[T]I, list *[]T, value T) I {
	i, found := known[value]
	if !found {
		i = I(len(*list))
		known[value], *list = i, append(*list, value)
	}
	return i
}
