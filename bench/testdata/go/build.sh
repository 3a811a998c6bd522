#!/bin/sh
# Builds ./harness from the Go files here, the emitted parsers, each in a package of its own,
# and the VM and the peers in $CHECKOUT. Aligning functions keeps the linker's luck out of the times.
set -eu
for name in json_match json_tree js_tree; do
	mkdir "$name"
	mv "$name.go" "$name/"
done
go=${NEZTRANS_GO:-go}
export GOWORK="$PWD/go.work" GOFLAGS=''
printf 'module harness\n\ngo 1.23\n' >go.mod
"$go" work init . "$CHECKOUT" "$CHECKOUT/bench/peers"
"$go" build -buildvcs=false -ldflags=-funcalign=64 -o harness .
