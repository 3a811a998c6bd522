#!/bin/sh
# Builds ./harness from src/main.rs and src/json.pest.
set -eu
sh configure.sh
cargo build --quiet --release --target-dir target
cp target/release/harness .
