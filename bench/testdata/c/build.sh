#!/bin/sh
# Builds ./harness from harness.c, the emitted parsers and simdjson.
set -eu
"${NEZTRANS_CC:-cc}" -std=c11 -O2 -c harness.c json_tree.c js_tree.c
"${NEZTRANS_CXX:-g++}" -std=c++17 -O2 -DNDEBUG -o harness simdjson_dom.cpp ./*.o -lsimdjson
