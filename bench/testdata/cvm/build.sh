#!/bin/sh
# Builds ./harness from harness.c and the machine.
set -eu
"${NEZTRANS_CC:-cc}" -std=c11 -O2 -o harness harness.c nezvm.c
