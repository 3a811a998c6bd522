#!/bin/sh
# Builds ./harness from harness.rs and the emitted parsers.
set -eu
# The imported json.pest is there only with NEZ_IMPORTS.
if [ -f pest_json.rs ]; then set -- --cfg 'feature="pest_json"'; fi
"${NEZTRANS_RUSTC:-rustc}" --edition 2021 -C opt-level=3 "$@" -o harness harness.rs
