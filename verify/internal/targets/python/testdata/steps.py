"""Parses standard input with g, gives up past the limit in its argument, and prints the number of calls."""

import os
import sys

import g

steps, limit = 0, int(sys.argv[1])


def step(*_: object) -> None:
    global steps
    steps += 1
    if steps > limit:
        print(steps, end="", flush=True)
        os._exit(0)


data = sys.stdin.buffer.read()
sys.settrace(step)
g.parse(data)
sys.settrace(None)
print(steps, end="")
