from __future__ import annotations

import functools
import re
import sys
import threading
# {{if .Tree}}
from array import array
# {{end}}
# {{if needs "skipChar"}}
from bisect import bisect_right
# {{end}}
# {{if .Tree}}
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
# {{else}}
from collections.abc import Callable
# {{end}}
from queue import SimpleQueue
# {{if or .Tree .Memo}}
from typing import Any, Literal
# {{else}}
from typing import Literal
# {{end}}

# {{.Declarations}}

DEFAULT_MAX_DEPTH = 20_000

# {{if .Tree}}

def parse(
    source: str | bytes,
    *,
    start: Start = STARTS[0],
    max_depth: int = DEFAULT_MAX_DEPTH,
    filename: str = "<input>",
) -> Node:
    """Return the tree of the whole source, or raise ParseError."""
    return _tree(source, *_run(source, start, max_depth, filename, build=True, prefix=False))[0]

def parse_prefix(
    source: str | bytes,
    *,
    start: Start = STARTS[0],
    max_depth: int = DEFAULT_MAX_DEPTH,
    filename: str = "<input>",
) -> tuple[Node, int]:
    """Return the tree and the length of a match that may leave input over."""
    return _tree(source, *_run(source, start, max_depth, filename, build=True, prefix=True))

# {{end}}

def match(
    source: str | bytes,
    *,
    prefix: bool = False,
    start: Start = STARTS[0],
    max_depth: int = DEFAULT_MAX_DEPTH,
    filename: str = "<input>",
) -> int:
    """Return the length of the match, or raise ParseError. This builds no tree."""
    parser, end = _run(source, start, max_depth, filename, build=False, prefix=prefix)
    return _index(source, parser.data, end)

# {{include "error.py"}}

# {{if .Tree}}
# {{include "node.py"}}

# {{include "tree.py"}}
# {{end}}

# {{include "run.py"}}

# {{include "text.py"}}

# {{if .Symbols}}
# {{include "symbols.py"}}
# {{end}}

# {{if .Memo}}
# {{include "memo.py"}}
# {{end}}

# {{include "explain.py"}}

# {{.Rules}}
