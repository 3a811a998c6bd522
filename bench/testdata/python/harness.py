"""Times a parser on a file, and prints the best seconds per parse and the number of nodes.

    harness PARSER FILE SECONDS

Each parser starts from bytes and runs with the garbage collector on. Freeing its result is not timed.
"""

import importlib
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

# A function that parses, and one that counts the nodes of its result.
Parser = tuple[Callable[[bytes], Any], Callable[[Any], int]]

# Rules marked with ? leave no node of their own, and Lark drops the punctuation.
LARK_JSON = r"""
?value: object | list | ESCAPED_STRING -> string | SIGNED_NUMBER -> number
      | "true" -> true | "false" -> false | "null" -> null
object: "{" [member ("," member)*] "}"
member: key ":" value
key: ESCAPED_STRING -> string
list: "[" [value ("," value)*] "]"

%import common (ESCAPED_STRING, SIGNED_NUMBER, WS)
%ignore WS
"""


def load(name: str) -> Parser:
    if name == "tomllib":
        return lambda data: tomllib.loads(data.decode()), lambda _: 0
    if name == "lark_json":
        lark = importlib.import_module("lark").Lark(
            LARK_JSON, start="value", parser="lalr", lexer="basic", propagate_positions=False, maybe_placeholders=False
        )
        return lambda data: lark.parse(data.decode()), lambda tree: sum(1 for _ in tree.iter_subtrees_topdown())
    module = importlib.import_module(name)
    if name.endswith("_match"):
        return module.match, lambda _: 0
    return module.parse, lambda root: sum(1 for _ in root.walk())


def main(name: str, file: str, seconds: str) -> None:
    parse, count = load(name)
    data = Path(file).read_bytes()
    nodes = count(parse(data))  # also warms up
    times: list[float] = []
    deadline = time.perf_counter() + float(seconds)
    while not times or time.perf_counter() < deadline:
        start = time.perf_counter()
        result = parse(data)
        times.append(time.perf_counter() - start)
        del result
    print(f"{min(times):.9f} {nodes}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit("usage: harness PARSER FILE SECONDS")
    main(*sys.argv[1:])
