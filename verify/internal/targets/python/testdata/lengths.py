"""Checks the length that each start rule of g matches, or -1, against those on standard input."""

import base64
import json
import sys

import g

inputs, lengths = json.load(sys.stdin)
for start, wanted in lengths.items():
    for data, want in zip(map(base64.b64decode, inputs), wanted, strict=True):
        try:
            got = g.match(data, start=start, prefix=True)
        except g.ParseError:
            got = -1
        if got != want:
            sys.exit(f"{start} on {data!r}: got {got}, want {want}")
