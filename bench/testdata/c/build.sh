#!/bin/sh
# Builds ./harness from harness.c, the emitted parsers and libxml2.
set -eu
# The imported json.pest is there only with NEZ_IMPORTS.
if [ -f pest_json.c ]; then set -- -DPEST_JSON pest_json.c; fi
# shellcheck disable=SC2046 # xml2-config prints several words
"${NEZTRANS_CC:-cc}" -std=c11 -O2 $(xml2-config --cflags) -o harness \
	harness.c json_match.c json_tree.c xml_tree.c js_tree.c "$@" $(xml2-config --libs)
