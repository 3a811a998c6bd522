package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
)

var steps, stepLimit int

func step() {
	steps++
	if steps > stepLimit {
		fmt.Print(steps)
		os.Exit(0)
	}
}

func main() {
	input, err := io.ReadAll(os.Stdin)
	if err == nil {
		stepLimit, err = strconv.Atoi(os.Args[1])
	}
	if err == nil {
		_, err = Parse(input)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(steps)
}
