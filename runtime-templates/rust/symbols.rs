const TABLE_COUNT: usize = /*{{.Tables}}*/;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[allow(dead_code)] // a grammar need not make every kind
enum SymbolKind {
    /// Hides the earlier symbols of its table. Its span is empty.
    #[default]
    Barrier,
    /// A span of the input.
    Plain,
    /// The same, in a table that is searched.
    Indexed,
    /// A number, kept in both `start` and `end`.
    Count,
}

/// An entry of the stack of symbols. Entries refer to each other by height.
#[derive(Clone, Copy, Default)]
struct Symbol {
    table: usize,
    kind: SymbolKind,
    start: usize,
    end: usize,
    /// The entry before it in its table.
    previous: usize,
    // {{if .Search}}
    /// The latest barrier of its table.
    floor: usize,
    /// The entry whose place in the index it took.
    shadowed: Option<usize>,
    // {{end}}
    // {{if .SymbolMemo}}
    /// The number of the stack up to here; 0 until it is asked for.
    state: usize,
    // {{end}}
}

// {{if .SymbolMemo}}
/// The content of a stack: the state below, and an entry's table, kind, text and count.
type StateKey<'i> = (usize, usize, SymbolKind, &'i [u8], usize);
// {{end}}

/// The symbols of all tables, over one barrier for them all.
struct Symbols/*{{if or .Search .SymbolMemo}}*/<'i>/*{{end}}*/ {
    stack: Vec<Symbol>,
    latest: [usize; TABLE_COUNT],
    // {{if .Search}}
    /// The latest entry with each table and text.
    index: std::collections::HashMap<(usize, &'i [u8]), usize>,
    // {{end}}
    // {{if .SymbolMemo}}
    /// By number: the state below, and the entry that leads on from it.
    states: Vec<(usize, Symbol)>,
    state_numbers: std::collections::HashMap<StateKey<'i>, usize>,
    // {{end}}
}

impl Default for Symbols/*{{if or .Search .SymbolMemo}}*/<'_>/*{{end}}*/ {
    fn default() -> Self {
        // {{if .SymbolMemo}}
        let bottom = Symbol {
            state: 1,
            ..Symbol::default()
        };
        // {{else}}
        let bottom = Symbol::default();
        // {{end}}
        Self {
            stack: vec![bottom],
            latest: [0; TABLE_COUNT],
            // {{if .Search}}
            index: std::collections::HashMap::new(),
            // {{end}}
            // {{if .SymbolMemo}}
            states: vec![(0, bottom); 2],
            state_numbers: std::collections::HashMap::new(),
            // {{end}}
        }
    }
}

impl Parser<'_> {
    fn latest(&self, table: usize) -> &Symbol {
        &self.symbols.stack[self.symbols.latest[table]]
    }

    /// Returns the text of a table's latest symbol, if one is visible.
    fn latest_text(&self, table: usize) -> Option<&[u8]> {
        let symbol = self.latest(table);
        (symbol.kind != SymbolKind::Barrier).then(|| &self.input[symbol.start..symbol.end])
    }

    // {{if needs "declare"}}
    fn declare(&mut self, table: usize, kind: SymbolKind, start: usize, end: usize) {
        let height = self.symbols.stack.len();
        let symbol = Symbol {
            table,
            kind,
            start,
            end,
            previous: self.symbols.latest[table],
            // {{if .Search}}
            floor: match kind {
                SymbolKind::Barrier => height,
                _ => self.latest(table).floor,
            },
            shadowed: match kind {
                SymbolKind::Indexed => {
                    let key = (table, &self.input[start..end]);
                    self.symbols.index.insert(key, height)
                }
                _ => None,
            },
            // {{end}}
            // {{if .SymbolMemo}}
            state: 0,
            // {{end}}
        };
        self.symbols.stack.push(symbol);
        self.symbols.latest[table] = height;
    }
    // {{end}}

    /// Drops the symbols from a height on.
    fn unwind(&mut self, height: usize) {
        while self.symbols.stack.len() > height {
            let Some(symbol) = self.symbols.stack.pop() else {
                break;
            };
            self.symbols.latest[symbol.table] = symbol.previous;
            // {{if .Search}}
            if symbol.kind == SymbolKind::Indexed {
                let key = (symbol.table, &self.input[symbol.start..symbol.end]);
                match symbol.shadowed {
                    Some(earlier) => self.symbols.index.insert(key, earlier),
                    None => self.symbols.index.remove(&key),
                };
            }
            // {{end}}
        }
    }

    // {{if needs "exists"}}
    fn exists(&self, table: usize) -> bool {
        self.latest(table).kind != SymbolKind::Barrier
    }
    // {{end}}

    // {{if needs "isLatest"}}
    fn is_latest(&self, table: usize, start: usize, end: usize) -> bool {
        self.latest_text(table) == Some(&self.input[start..end])
    }
    // {{end}}

    // {{if needs "skipLatest"}}
    /// Returns the offset after the latest symbol, or `FAIL`. With none, it matches nothing.
    fn skip_latest(&self, table: usize, pos: usize) -> usize {
        let text = self.latest_text(table).unwrap_or_default();
        if self.input[pos..].starts_with(text) {
            pos + text.len()
        } else {
            FAIL
        }
    }
    // {{end}}

    // {{if needs "isKnown"}}{{use "existsText"}}
    fn is_known(&self, table: usize, start: usize, end: usize) -> bool {
        self.exists_text(table, &self.input[start..end])
    }
    // {{end}}

    // {{if needs "existsText"}}
    /// Tells whether the text is a visible symbol of a table.
    fn exists_text(&self, table: usize, text: &[u8]) -> bool {
        self.symbols.index.get(&(table, text)) > Some(&self.latest(table).floor)
    }
    // {{end}}

    // {{if needs "latestCount"}}
    fn latest_count(&self, table: usize) -> usize {
        self.latest(table).start
    }
    // {{end}}

    // {{if needs "decimalCount"}}
    /// Reads a span as a count, or returns `FAIL`.
    fn decimal_count(&self, start: usize, end: usize) -> usize {
        let append = |count: i32, &byte: &u8| {
            let digit = char::from(byte).to_digit(10)?;
            count.checked_mul(10)?.checked_add(digit as i32)
        };
        match self.input[start..end].iter().try_fold(0, append) {
            Some(count) if start < end => count as usize,
            _ => FAIL,
        }
    }
    // {{end}}

    // {{if needs "maskedCount"}}
    /// Reads some bits of a big-endian number as a count, or returns `FAIL`.
    fn masked_count(&self, start: usize, end: usize, mask: u64, shift: usize) -> usize {
        let bytes = self.input[start..end].iter();
        let number = bytes.fold(0, |number, &byte| (number << 8) | u64::from(byte));
        i32::try_from((number & mask) >> shift).map_or(FAIL, |count| count as usize)
    }
    // {{end}}

    // {{if .SymbolMemo}}{{use "declare"}}
    /// Returns a number that only stacks with the same content share.
    fn symbol_state(&mut self) -> usize {
        let symbols = &mut self.symbols;
        let numbered = symbols.stack.iter().rposition(|symbol| symbol.state != 0);
        let numbered = numbered.unwrap_or(0);
        let mut state = symbols.stack[numbered].state;
        for symbol in &mut symbols.stack[numbered + 1..] {
            let (text, count) = match symbol.kind {
                SymbolKind::Count => (&self.input[..0], symbol.start),
                _ => (&self.input[symbol.start..symbol.end], 0),
            };
            let key = (state, symbol.table, symbol.kind, text, count);
            symbol.state = *symbols.state_numbers.entry(key).or_insert_with(|| {
                symbols.states.push((state, *symbol));
                symbols.states.len() - 1
            });
            state = symbol.state;
        }
        state
    }

    /// Declares the symbols that lead from the present state to a later one.
    fn replay(&mut self, now: usize, mut later: usize) {
        let mut path = Vec::new();
        while later != now {
            path.push(later);
            later = self.symbols.states[later].0;
        }
        for &state in path.iter().rev() {
            let (height, (_, symbol)) = (self.symbols.stack.len(), self.symbols.states[state]);
            self.declare(symbol.table, symbol.kind, symbol.start, symbol.end);
            self.symbols.stack[height].state = state;
        }
    }
    // {{end}}
}
