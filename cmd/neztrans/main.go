// Neztrans translates a Nez grammar into parsers for other ecosystems, and
// checks that they agree. Run "neztrans --help" for its commands.
package main

import "github.com/neztrans/neztrans/cli"

func main() { cli.Main() }
