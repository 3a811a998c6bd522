# What encloses the running code: whether nothing is noted, and an item that replaces
# those expected at an offset, with that offset.
_Context = tuple[bool, int, int]

# The offset, height of the symbols and context to go back to; the address at which a
# failure carries on, or 0; the item that it expects otherwise; and a return address or count.
_Frame = tuple[int, int, _Context, int, int, int]

@functools.cache
def _explain_code() -> tuple[list[str], list[int]]:
    """Return the code twice: as words, for its opcodes, and as numbers, for its operands."""
    words = _EXPLAIN_CODE.replace(",", " ").split()
    return words, [0 if word.isalpha() else int(word) for word in words]

def _explain(data: bytes, start: int) -> tuple[int, list[str]]:
    """Match a rejected input again, on a parsing machine that has its own stack.

    Return the offset of the farthest failure, and the items that were tried there.
    """
    opcodes, code = _explain_code()
    pc, pos, height = _EXPLAIN_STARTS[start], 0, 0
    context: _Context = (False, 0, -1)
    stack: list[_Frame] = []
    farthest = 0
    tried: dict[str, None] = {}  # an ordered set
    # {{if .Symbols}}
    symbols = _Symbols(data)
    # {{end}}
    # {{if .Memo}}
    memo = _Memo()
    # {{if .SymbolMemo}}
    memo.symbols = symbols
    # {{end}}
    calls: dict[int, tuple[int, int, int]] = {}  # by the index of a frame: rule, state and work
    # {{end}}

    while True:
        # An instruction that succeeds continues the loop. One that fails may set item, to be noted.
        item: int | None = None
        # {{if .Symbols}}
        height = len(symbols.stack)
        # {{end}}
        match opcodes[pc]:
            case "Choice":  # address: opens a frame whose failure leads there
                stack.append((pos, height, context, code[pc + 1], 0, 0))
                pc += 2
                continue
            case "Byte":  # byte, item
                if pos < len(data) and data[pos] == code[pc + 1]:
                    pos, pc = pos + 1, pc + 3
                    continue
                item = code[pc + 2]
            # {{if needs "opSet"}}{{use "inSet"}}
            case "Set":  # set, item
                if _in_set(data, pos, code[pc + 1]):
                    pos, pc = pos + 1, pc + 3
                    continue
                item = code[pc + 2]
            # {{end}}
            case "Call":  # address
                stack.append((pos, height, context, 0, 0, pc + 2))
                pc = code[pc + 1]
                continue
            case "Return":
                began, _, context, _, _, pc = stack.pop()
                # {{if .Memo}}
                if len(stack) in calls:
                    rule, state, work = calls.pop(len(stack))
                    memo.remember(rule, began, state, work, 0, pos)
                # {{end}}
                continue
            case "Commit":  # address: closes a frame, and jumps
                context, pc = stack.pop()[2], code[pc + 1]
                continue
            case "Loop":  # address: closes a frame, and jumps unless that consumed nothing
                began, height, context, _, _, _ = stack.pop()
                pc = code[pc + 1] if pos > began else pc + 2
                # {{if .Symbols}}
                if pos == began:
                    symbols.unwind(height)
                # {{end}}
                continue
            # {{if needs "opLiteral"}}
            case "Literal":  # literal, item
                literal = _EXPLAIN_LITERALS[code[pc + 1]]
                if data.startswith(literal, pos):
                    pos, pc = pos + len(literal), pc + 3
                    continue
                item = code[pc + 2]
            # {{end}}
            # {{if needs "opCaseless"}}{{use "caseless"}}
            case "Caseless":  # literal, item
                literal = _EXPLAIN_LITERALS[code[pc + 1]]
                if _caseless(data, pos, literal):
                    pos, pc = pos + len(literal), pc + 3
                    continue
                item = code[pc + 2]
            # {{end}}
            # {{if needs "opClass"}}{{use "skipChar" "inSet"}}
            case "Class":  # table of characters, set, item
                after = _skip_char(data, pos, _EXPLAIN_CHARS[code[pc + 1]])
                if after != -1 or _in_set(data, pos, code[pc + 2]):
                    pos, pc = max(after, pos + 1), pc + 4
                    continue
                item = code[pc + 3]
            # {{end}}
            case "Close":
                context, pc = stack.pop()[2], pc + 1
                continue
            case "Not":  # address: is a choice in which nothing is noted
                stack.append((pos, height, context, code[pc + 1], 0, 0))
                context, pc = (True, 0, -1), pc + 2
                continue
            case "Refuse":  # item: makes that frame fail
                stack[-1] = (*stack[-1][:3], 0, code[pc + 1], 0)
            case "Token":  # item: opens a frame in which nothing is noted
                stack.append((pos, height, context, 0, code[pc + 1], 0))
                context, pc = (True, 0, -1), pc + 2
                continue
            case "Name":  # item: opens a frame that renames what is expected at its start
                stack.append((pos, height, context, 0, code[pc + 1], 0))
                if context[2] != pos:
                    context = (context[0], code[pc + 1], pos)
                pc += 2
                continue
            case "Mark" | "Once":  # opens a frame; Once does so in place of the choice that follows
                stack.append((pos, height, context, 0, 0, 0))
                pc += 1 if opcodes[pc] == "Mark" else 3
                continue
            case "Rewind":  # goes back to the start of the frame
                pos, pc = stack[-1][0], pc + 1
                continue
            # {{if needs "opRecall" "opRecallWithSymbols"}}
            case "Recall" | "RecallWithSymbols":  # rule: returns from it if its result is known
                # What a call notes depends on its context, so that is part of the key.
                quiet, name, named_at = context
                rule = code[pc + 1] | (1 if quiet else 2 + name if named_at == pos else 0) << 32
                # {{if needs "opRecallWithSymbols"}}
                state = 0 if opcodes[pc] == "Recall" else symbols.symbol_state()
                # {{else}}
                state = 0
                # {{end}}
                after = memo.recall(rule, pos, state)
                if after == -2:
                    calls[len(stack) - 1] = rule, state, memo.work
                    pc += 2
                    continue
                if after != -1:
                    pos, pc = after, stack.pop()[5]
                    continue
            # {{end}}
            # {{if needs "opDeclare" "opDeclareIndexed"}}
            case "Declare" | "DeclareIndexed":  # table
                kind = _PLAIN_SYMBOL if opcodes[pc] == "Declare" else _INDEXED_SYMBOL
                symbols.declare(code[pc + 1], kind, stack[-1][0], pos)
                pc += 2
                continue
            # {{end}}
            # {{if needs "opHide"}}
            case "Hide":  # table
                symbols.declare(code[pc + 1], _BARRIER, 0, 0)
                pc += 2
                continue
            # {{end}}
            # {{if needs "opUnwind"}}
            case "Unwind":
                symbols.unwind(stack[-1][1])
                pc += 1
                continue
            # {{end}}
            # {{if needs "opIs"}}{{use "isLatest"}}
            case "Is":  # table
                if symbols.is_latest(code[pc + 1], stack[-1][0], pos):
                    pc += 2
                    continue
            # {{end}}
            # {{if needs "opIsa"}}{{use "isKnown"}}
            case "Isa":  # table
                if symbols.is_known(code[pc + 1], stack[-1][0], pos):
                    pc += 2
                    continue
            # {{end}}
            # {{if needs "opMatch"}}{{use "skipLatest"}}
            case "Match":  # table
                after = symbols.skip_latest(code[pc + 1], pos)
                if after != -1:
                    pos, pc = after, pc + 2
                    continue
                item = -1 - code[pc + 1]
            # {{end}}
            # {{if needs "opExists"}}
            case "Exists":  # table
                if symbols.exists(code[pc + 1]):
                    pc += 2
                    continue
                item = 0
            # {{end}}
            # {{if needs "opExistsText"}}{{use "existsText"}}
            case "ExistsText":  # table, literal
                if symbols.exists_text(code[pc + 1], _EXPLAIN_LITERALS[code[pc + 2]]):
                    pc += 3
                    continue
                item = 0
            # {{end}}
            # {{if needs "opDecimal"}}{{use "decimalCount"}}
            case "Decimal":  # table
                count = symbols.decimal_count(stack[-1][0], pos)
                if count != -1:
                    symbols.declare(code[pc + 1], _COUNT_SYMBOL, count, count)
                    pc += 2
                    continue
            # {{end}}
            # {{if needs "opMasked"}}{{use "maskedCount"}}
            case "Masked":  # table, mask, shift
                count = symbols.masked_count(stack[-1][0], pos, _EXPLAIN_MASKS[code[pc + 2]], code[pc + 3])
                if count != -1:
                    symbols.declare(code[pc + 1], _COUNT_SYMBOL, count, count)
                    pc += 4
                    continue
            # {{end}}
            # {{if needs "opCount"}}{{use "latestCount"}}
            case "Count":  # table: opens a frame that holds the latest count
                stack.append((pos, height, context, 0, 0, symbols.latest_count(code[pc + 1])))
                pc += 2
                continue
            case "CountDown":  # address: jumps at zero, and otherwise opens a frame
                if stack[-1][5] == 0:
                    pc = code[pc + 1]
                else:
                    stack[-1] = (*stack[-1][:5], stack[-1][5] - 1)
                    stack.append((pos, height, context, 0, 0, 0))
                    pc += 2
                continue
            # {{end}}
            case "Fail":  # item
                item = code[pc + 1]

        # Note the failure, and that of each frame down to the latest alternative.
        while True:
            if item is not None and pos >= farthest and not context[0]:
                if pos > farthest:
                    farthest, tried = pos, {}
                # {{if .Symbols}}
                text = _EXPLAIN_ITEMS[item] if item >= 0 else _symbol_item(symbols, -1 - item)
                # {{else}}
                text = _EXPLAIN_ITEMS[item]
                # {{end}}
                if text and context[2] == pos:
                    text = _EXPLAIN_ITEMS[context[1]]
                if text:
                    tried[text] = None
            if not stack:
                return farthest, list(tried)
            pos, height, context, pc, item, _ = stack.pop()
            # {{if .Memo}}
            if len(stack) in calls:
                rule, state, work = calls.pop(len(stack))
                memo.remember(rule, pos, state, work, 0, -1)
            # {{end}}
            # {{if .Symbols}}
            symbols.unwind(height)
            # {{end}}
            if pc:
                break

# {{if needs "inSet"}}

def _in_set(data: bytes, pos: int, number: int) -> bool:
    return pos < len(data) and _EXPLAIN_SETS[number] >> data[pos] & 1 == 1

# {{end}}

# {{if .Symbols}}

def _symbol_item(symbols: _Symbols, table: int) -> str:
    """Spell the latest symbol of a table, as something that was expected."""
    if not symbols.exists(table):
        return ""
    text = symbols.latest[table].text
    return _quoted(_decoded(text[:32])) + ("..." if len(text) > 32 else "")

# {{end}}
