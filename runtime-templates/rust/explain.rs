/// Returns the error for an input that a start rule rejects. It matches the input
/// again, on a parsing machine that runs `EXPLAIN_CODE` and notes what it expected
/// at the farthest failure.
fn explain(parser: Parser<'_>, start: Start) -> Error {
    let mut machine = Explainer {
        parser,
        pc: EXPLAIN_STARTS[start as usize],
        listed_at: vec![FAIL; EXPLAIN_ITEMS.len()],
        ..Explainer::default()
    };
    while machine.step() || machine.backtrack() {}
    let tried = machine.tried.iter().map(|item| &**item).collect();
    Error::syntax(machine.parser.input, machine.farthest, tried)
}

/// What encloses the code that the machine runs.
#[derive(Clone, Copy, Default)]
struct Context {
    quiet: bool,
    /// An offset, and the item that replaces those expected there.
    name: Option<(usize, i32)>,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    context: Context,
    pos: usize,
    /// Where a failure carries on, or 0.
    alternative: usize,
    /// What a failure expects otherwise.
    item: i32,
    caller: usize,
    // {{if .Symbols}}
    height: usize,
    // {{end}}
    // {{if needs "opCount"}}
    count: usize,
    // {{end}}
    // {{if needs "recallCall"}}
    /// The key, state and count of work of a call that the memo is to keep.
    memo: Option<(u32, usize, usize)>,
    // {{end}}
}

#[derive(Default)]
struct Explainer<'i> {
    parser: Parser<'i>,
    context: Context,
    pos: usize,
    pc: usize,
    stack: Vec<Frame>,
    farthest: usize,
    tried: Vec<std::borrow::Cow<'static, str>>,
    /// The offset at which each item was last tried.
    listed_at: Vec<usize>,
}

impl Explainer<'_> {
    /// Reads an opcode or an item. Item 0 is none, and -1 - t is the latest symbol of table t.
    fn word(&mut self) -> i32 {
        self.pc += 1;
        EXPLAIN_CODE[self.pc - 1]
    }

    fn operand(&mut self) -> usize {
        self.word() as usize
    }

    fn open(&mut self) -> &mut Frame {
        self.stack.push(Frame {
            context: self.context,
            pos: self.pos,
            // {{if .Symbols}}
            height: self.parser.symbols.stack.len(),
            // {{end}}
            ..Frame::default()
        });
        self.frame()
    }

    fn frame(&mut self) -> &mut Frame {
        let top = self.stack.len() - 1;
        &mut self.stack[top]
    }

    fn close(&mut self) -> Frame {
        let frame = *self.frame();
        self.stack.pop();
        self.context = frame.context;
        frame
    }

    // {{if needs "recallCall"}}
    /// Keeps the result of a frame, if it is that of a call with a memo.
    fn remember(&mut self, frame: &Frame, end: usize) {
        if let Some((key, state, work)) = frame.memo {
            self.parser.remember(key, frame.pos, state, work, 0, end);
        }
    }

    /// Returns from a rule whose result is known. What a call notes depends on its
    /// context, so that is part of the key.
    fn recall(&mut self, state: usize) -> bool {
        let context = match self.name() {
            _ if self.context.quiet => 1,
            Some(name) => 2 + name as u32,
            None => 0,
        };
        let key = (context << 16) | self.word() as u32;
        match self.parser.recall(key, self.pos, state) {
            UNKNOWN => self.frame().memo = Some((key, state, self.parser.memo.work)),
            FAIL => return false,
            end => (self.pos, self.pc) = (end, self.close().caller),
        }
        true
    }
    // {{end}}

    /// Goes to the latest alternative, and tells whether there is one.
    fn backtrack(&mut self) -> bool {
        while !self.stack.is_empty() {
            let frame = self.close();
            // {{if needs "recallCall"}}
            self.remember(&frame, FAIL);
            // {{end}}
            (self.pos, self.pc) = (frame.pos, frame.alternative);
            // {{if .Symbols}}
            self.parser.unwind(frame.height);
            // {{end}}
            if self.pc != 0 {
                return true;
            }
            self.expect(frame.item);
        }
        false
    }

    /// Returns the item that replaces those expected here.
    fn name(&self) -> Option<i32> {
        let (pos, name) = self.context.name?;
        (pos == self.pos).then_some(name)
    }

    /// Notes a failure here, and returns false.
    fn expect(&mut self, item: i32) -> bool {
        if self.context.quiet || self.pos < self.farthest {
            return false;
        }
        if self.pos > self.farthest {
            self.farthest = self.pos;
            self.tried.clear();
        }
        // {{if .Symbols}}
        if item < 0 {
            self.expect_symbol((-1 - item) as usize);
        }
        // {{end}}
        if item > 0 {
            self.list(self.name().unwrap_or(item) as usize);
        }
        false
    }

    fn list(&mut self, item: usize) {
        if item != 0 && self.listed_at[item] != self.pos {
            self.listed_at[item] = self.pos;
            self.tried.push(EXPLAIN_ITEMS[item].into());
        }
    }

    // {{if .Symbols}}
    fn expect_symbol(&mut self, table: usize) {
        let item = match (self.parser.latest_text(table), self.name()) {
            (None, _) => return,
            (_, Some(name)) => return self.list(name as usize),
            (Some(text), _) if text.len() > 32 => (quote(&text[..32]) + "...").into(),
            (Some(text), _) => quote(text).into(),
        };
        if !self.tried.contains(&item) {
            self.tried.push(item);
        }
    }
    // {{end}}

    // {{if needs "opByte" "opLiteral" "opCaseless" "opSet" "opClass"}}
    /// Ends a terminal, whose last operand is its item.
    fn consume(&mut self, matched: bool, length: usize) -> bool {
        let item = self.word();
        if matched {
            self.pos += length;
        }
        matched || self.expect(item)
    }
    // {{end}}

    // {{if needs "opSet" "opClass"}}
    /// Reads the number of a set, and tells whether the next byte is in it.
    fn in_set(&mut self) -> bool {
        let (set, next) = (self.operand(), self.parser.input.get(self.pos));
        matches!(next, Some(&byte) if CLASSES[set / 8][usize::from(byte)] & (1 << (set % 8)) != 0)
    }
    // {{end}}

    // {{if needs "opDecimal" "opMasked"}}{{use "declare"}}
    fn declare_count(&mut self, table: usize, count: usize) -> bool {
        if count != FAIL {
            self.parser.declare(table, SymbolKind::Count, count, count);
        }
        count != FAIL
    }
    // {{end}}

    /// Runs one instruction, and tells whether it succeeded.
    fn step(&mut self) -> bool {
        match self.word() {
            OP_FAIL => {
                let item = self.word();
                return self.expect(item);
            }
            OP_CALL => {
                let address = self.operand();
                self.open().caller = self.pc;
                self.pc = address;
            }
            OP_RETURN => {
                let frame = self.close();
                // {{if needs "recallCall"}}
                self.remember(&frame, self.pos);
                // {{end}}
                self.pc = frame.caller;
            }
            // {{if needs "opByte"}}
            OP_BYTE => {
                let byte = self.word() as u8;
                return self.consume(self.parser.input.get(self.pos) == Some(&byte), 1);
            }
            // {{end}}
            // {{if needs "opLiteral"}}
            OP_LITERAL => {
                let text = EXPLAIN_LITERALS[self.operand()];
                let matched = self.parser.input[self.pos..].starts_with(text);
                return self.consume(matched, text.len());
            }
            // {{end}}
            // {{if needs "opCaseless"}}{{use "caseless"}}
            OP_CASELESS => {
                let text = EXPLAIN_LITERALS[self.operand()];
                return self.consume(self.parser.caseless(self.pos, text), text.len());
            }
            // {{end}}
            // {{if needs "opSet"}}
            OP_SET => {
                let matched = self.in_set();
                return self.consume(matched, 1);
            }
            // {{end}}
            // {{if needs "opClass"}}{{use "skipChar"}}
            OP_CLASS => {
                let (table, is_byte) = (EXPLAIN_CHARS[self.operand()], self.in_set());
                return match self.parser.skip_char(self.pos, table) {
                    FAIL => self.consume(is_byte, 1),
                    after => self.consume(true, after - self.pos),
                };
            }
            // {{end}}
            // {{if needs "opChoice"}}
            OP_CHOICE => self.open().alternative = self.operand(),
            // {{end}}
            // {{if needs "opCommit"}}
            OP_COMMIT => {
                self.close();
                self.pc = self.operand();
            }
            // {{end}}
            // {{if needs "opMark"}}
            OP_MARK => _ = self.open(),
            // {{end}}
            // {{if needs "opOnce"}}
            // Opens a frame in place of the choice that follows.
            OP_ONCE => {
                self.open();
                self.pc += 2;
            }
            // {{end}}
            // {{if needs "opToken"}}
            OP_TOKEN => {
                self.open().item = self.word();
                self.context.quiet = true;
            }
            // {{end}}
            // {{if needs "opNot"}}
            OP_NOT => {
                self.open().alternative = self.operand();
                self.context.quiet = true;
            }
            // Makes that frame fail.
            OP_REFUSE => {
                self.frame().alternative = 0;
                self.frame().item = self.word();
                return false;
            }
            // {{end}}
            // {{if needs "opName"}}
            OP_NAME => {
                let name = self.word();
                self.open().item = name;
                self.context.name = Some((self.pos, self.name().unwrap_or(name)));
            }
            // {{end}}
            // {{if needs "opLoop"}}
            // Closes a frame, and jumps unless that consumed nothing.
            OP_LOOP => {
                let (frame, top) = (self.close(), self.operand());
                if self.pos > frame.pos {
                    self.pc = top;
                    // {{if .Symbols}}
                } else {
                    self.parser.unwind(frame.height);
                    // {{end}}
                }
            }
            // {{end}}
            // {{if needs "opClose"}}
            OP_CLOSE => _ = self.close(),
            // {{end}}
            // {{if needs "opRewind"}}
            OP_REWIND => self.pos = self.frame().pos,
            // {{end}}
            // {{if needs "opRecall"}}{{use "recallCall"}}
            OP_RECALL => return self.recall(0),
            // {{end}}
            // {{if needs "opRecallWithSymbols"}}{{use "recallCall"}}
            OP_RECALL_WITH_SYMBOLS => {
                let state = self.parser.symbol_state();
                return self.recall(state);
            }
            // {{end}}
            // {{if needs "opDeclare"}}{{use "declare"}}
            OP_DECLARE => {
                let (table, start, end) = (self.operand(), self.frame().pos, self.pos);
                self.parser.declare(table, SymbolKind::Plain, start, end);
            }
            // {{end}}
            // {{if needs "opDeclareIndexed"}}{{use "declare"}}
            OP_DECLARE_INDEXED => {
                let (table, start, end) = (self.operand(), self.frame().pos, self.pos);
                self.parser.declare(table, SymbolKind::Indexed, start, end);
            }
            // {{end}}
            // {{if needs "opHide"}}{{use "declare"}}
            OP_HIDE => {
                let table = self.operand();
                self.parser.declare(table, SymbolKind::Barrier, 0, 0);
            }
            // {{end}}
            // {{if needs "opUnwind"}}
            OP_UNWIND => {
                let height = self.frame().height;
                self.parser.unwind(height);
            }
            // {{end}}
            // {{if needs "opIs"}}{{use "isLatest"}}
            OP_IS => {
                let (table, start) = (self.operand(), self.frame().pos);
                return self.parser.is_latest(table, start, self.pos);
            }
            // {{end}}
            // {{if needs "opIsa"}}{{use "isKnown"}}
            OP_ISA => {
                let (table, start) = (self.operand(), self.frame().pos);
                return self.parser.is_known(table, start, self.pos);
            }
            // {{end}}
            // {{if needs "opMatch"}}{{use "skipLatest"}}
            OP_MATCH => {
                let table = self.word();
                match self.parser.skip_latest(table as usize, self.pos) {
                    FAIL => return self.expect(-1 - table),
                    after => self.pos = after,
                }
            }
            // {{end}}
            // {{if needs "opExists"}}{{use "exists"}}
            OP_EXISTS => {
                let table = self.operand();
                return self.parser.exists(table) || self.expect(0);
            }
            // {{end}}
            // {{if needs "opExistsText"}}{{use "existsText"}}
            OP_EXISTS_TEXT => {
                let (table, text) = (self.operand(), EXPLAIN_LITERALS[self.operand()]);
                return self.parser.exists_text(table, text) || self.expect(0);
            }
            // {{end}}
            // {{if needs "opDecimal"}}{{use "decimalCount"}}
            OP_DECIMAL => {
                let (table, start) = (self.operand(), self.frame().pos);
                return self.declare_count(table, self.parser.decimal_count(start, self.pos));
            }
            // {{end}}
            // {{if needs "opMasked"}}{{use "maskedCount"}}
            OP_MASKED => {
                let (table, start) = (self.operand(), self.frame().pos);
                let (mask, shift) = (EXPLAIN_MASKS[self.operand()], self.operand());
                let count = self.parser.masked_count(start, self.pos, mask, shift);
                return self.declare_count(table, count);
            }
            // {{end}}
            // {{if needs "opCount"}}{{use "latestCount"}}
            OP_COUNT => {
                let table = self.operand();
                self.open().count = self.parser.latest_count(table);
            }
            // Jumps at zero, and otherwise opens a frame.
            OP_COUNT_DOWN => {
                let done = self.operand();
                if self.frame().count == 0 {
                    self.pc = done;
                } else {
                    self.frame().count -= 1;
                    self.open();
                }
            }
            // {{end}}
            op => unreachable!("no instruction has the opcode {op}"),
        }
        true
    }
}
