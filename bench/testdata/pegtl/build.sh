#!/bin/sh
# Builds ./harness, beside the emitted json_match.hpp and json_tree.hpp.
set -eu
"${NEZTRANS_CXX:-g++}" -std=c++17 -O2 -pthread ${NEZTRANS_PEGTL:+-I "$NEZTRANS_PEGTL"} harness.cpp -o harness
