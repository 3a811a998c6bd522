// Backend is neztrans with one more target, "tinyjs", written on its public API
// alone. docs/backends.md explains it.
//
//	go run . crosscheck ../calc.nez -t tinyjs --generate 100
package main

import "github.com/neztrans/neztrans/cli"

func main() { cli.Main(tinyJS{}) }
