#!/bin/sh
# Builds ./harness from the Go files here and the emitted parsers, each in a package of its own.
set -eu
for name in json_match json_tree xml_tree js_tree; do
	mkdir -p "$name"
	if [ -f "$name.go" ]; then mv "$name.go" "$name/"; fi
done
printf 'module harness\n\ngo 1.23\n' >go.mod
GOWORK=off GOFLAGS='' "${NEZTRANS_GO:-go}" build -buildvcs=false -o harness .
