#!/bin/sh
# Has cargo use Debian's packaged crates in this folder, if pest is among them.
set -eu
crates=/usr/share/cargo/registry
set -- "$crates"/pest_derive-2.*
[ -d "$1" ] || exit 0
mkdir -p .cargo
printf '[source.crates-io]\nreplace-with = "packaged"\n[source.packaged]\ndirectory = "%s"\n' "$crates" >.cargo/config.toml
