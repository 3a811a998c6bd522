// Evaluate prints the value of an expression of calc.nez.
//
//	go generate && go run . '1 + 2 * (3 - -4)'
package main

//go:generate neztrans translate -t go --package $GOPACKAGE ../../calc.nez

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"
)

func value(n Node) float64 {
	switch n.Tag() {
	case TagInt:
		number, _ := strconv.ParseFloat(n.Text(), 64) // digits always make a number
		return number
	case TagNeg:
		return -value(n.Get(LabelOf))
	}
	left, right := value(n.Get(LabelLeft)), value(n.Get(LabelRight))
	switch n.Tag() {
	case TagAdd:
		return left + right
	case TagSub:
		return left - right
	case TagMul:
		return left * right
	default:
		return left / right
	}
}

func main() {
	log.SetFlags(0)
	root, err := Parse([]byte(strings.Join(os.Args[1:], " ")))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value(root))
}
