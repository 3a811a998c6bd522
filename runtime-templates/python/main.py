from __future__ import annotations

import json
import sys
from pathlib import Path

import nez_module as parser

USAGE = "[--prefix] [--start RULE] FILE..."

class UsageError(Exception):
    pass

def read_arguments(arguments: list[str]) -> tuple[list[tuple[str, parser.Start]], bool]:
    """Return each file with its start rule, and whether --prefix was given."""
    jobs: list[tuple[str, parser.Start]] = []
    starts: dict[str, parser.Start] = {name: name for name in parser.STARTS}
    start, prefix = parser.STARTS[0], False
    rest = iter(arguments)
    for argument in rest:
        if not argument.startswith("--"):
            jobs.append((argument, start))
        elif argument == "--":
            jobs += [(file, start) for file in rest]
        elif argument == "--prefix":
            prefix = True
        elif argument == "--start":
            name = next(rest, None)
            if name is None:
                raise UsageError("--start needs a rule")
            if name not in starts:
                raise UsageError(f"{name} is not a start rule")
            start = starts[name]
        else:
            raise UsageError(f"unknown option {argument}")
    if not jobs:
        raise UsageError("no input file")
    return jobs, prefix

def spell(value: object) -> str:
    """Return JSON in which no control character stands as it is."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text if text.isprintable() else text.translate(ESCAPES)

# A surrogate stands for a byte of a file's name that is not UTF-8.
ESCAPES = {code: rf"\u{code:04x}" for code in range(0x7F, 0xA0)} | dict.fromkeys(range(0xDC80, 0xDD00), "\ufffd")

# {{if .Tree}}

def spell_tree(root: parser.Node) -> str:
    parts: list[str] = []
    pending: list[parser.Node | str] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        # Tags and labels hold nothing that needs an escape.
        label = f'"label":"{node.label}",' if node.label else ""
        parts.append(f'{{{label}"tag":"{node.tag}","start":{node.start},"end":{node.end},')
        if node.children:
            parts.append('"children":[')
            pending.append("]}")
            for child in reversed(node.children):
                pending += child, ","
            pending.pop()
            continue
        try:
            parts.append(f'"text":{spell(node.data.decode())}}}')
        except UnicodeDecodeError:
            parts.append(f'"hex":"{node.data.hex()}"}}')
    return "".join(parts)

# {{end}}

def result(data: bytes, start: parser.Start, prefix: bool) -> tuple[bool, str]:
    """Return whether an input is accepted, and the members of its line that say more."""
    try:
        # {{if .Tree}}
        if prefix:
            root, length = parser.parse_prefix(data, start=start)
        else:
            root, length = parser.parse(data, start=start), len(data)
        return True, f'"consumed":{length},"tree":{spell_tree(root)}'
        # {{else}}
        return True, f'"consumed":{parser.match(data, start=start, prefix=prefix)}'
        # {{end}}
    except parser.ParseError as error:
        is_limit = isinstance(error, parser.LimitError)
        members: dict[str, object] = {
            "kind": "limit" if is_limit else "syntax",
            "offset": error.position,
            "line": error.lineno,
            "column": error.offset,
            "message": error.msg,
        }
        if not is_limit:
            members.update(expected=error.expected, found=error.found)
        return False, f'"error":{spell(members)}'

def main() -> int:
    program, *arguments = sys.argv
    status = 0
    try:
        jobs, prefix = read_arguments(arguments)
        for file, start in jobs:
            accepted, members = result(Path(file).read_bytes(), start, prefix)
            sys.stdout.buffer.write(f'{{"file":{spell(file)},"ok":{spell(accepted)},{members}}}\n'.encode())
            sys.stdout.buffer.flush()
            if not accepted:
                status = 1
    except UsageError as error:
        print(f"{program}: {error}\nusage: {program} {USAGE}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"{program}: {error}", file=sys.stderr)
        return 2
    return status

if __name__ == "__main__":
    sys.exit(main())
