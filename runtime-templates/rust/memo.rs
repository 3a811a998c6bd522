/// What `recall` returns for a call that it has not seen.
const UNKNOWN: usize = FAIL - 1;

const RECENT_SIZE: usize = 1 << 9;
const COSTLY_WORK: usize = 128;

/// The results of calls. A direct-mapped cache has the recent ones. Costly ones,
/// which took many calls to compute, are also kept until the parse ends, so
/// recomputing an evicted result takes a bounded number of calls.
struct Memo {
    recent: Vec<(Call, Outcome)>,
    costly: std::collections::HashMap<Call, Outcome>,
    /// No costly call starts at this offset or later.
    costly_end: usize,
    /// Counts cache misses, but for those inside costly calls.
    work: usize,
}

impl Default for Memo {
    fn default() -> Self {
        Self {
            recent: vec![Default::default(); RECENT_SIZE],
            costly: std::collections::HashMap::new(),
            costly_end: 0,
            work: 0,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Call {
    pos: u32,
    rule: u32,
    /// That of the symbols, or 0 if they do not matter.
    state: usize,
}

impl Call {
    /// Returns a call and its place among the recent ones.
    #[inline]
    fn with_slot(rule: u32, pos: usize, state: usize) -> (Self, usize) {
        let pos = pos as u32;
        let slot = pos.wrapping_mul(23).wrapping_add(rule) as usize % RECENT_SIZE;
        (Self { pos, rule, state }, slot)
    }
}

#[derive(Clone, Copy, Default)]
struct Outcome {
    end: usize,
    // {{if .SymbolMemo}}
    /// The state that the match left.
    state: usize,
    // {{end}}
    // {{if .Tree}}
    edit: Option<Cell>,
    // {{end}}
}

impl Memo {
    /// Brings a costly call back among the recent ones, and tells whether it is one.
    #[cold]
    fn fetch(&mut self, call: Call, slot: usize) -> bool {
        let Some(&outcome) = self.costly.get(&call) else {
            return false;
        };
        self.recent[slot] = (call, outcome);
        true
    }

    /// Keeps a recent call as a costly one, and takes its work off the count.
    #[cold]
    fn keep(&mut self, slot: usize, work: usize) {
        let (call, outcome) = self.recent[slot];
        self.costly.insert(call, outcome);
        self.costly_end = self.costly_end.max(call.pos as usize + 1);
        self.work = work;
    }
}

impl Parser<'_> {
    /// Repeats a known call, with its edits and symbols, and returns its result.
    fn recall(&mut self, rule: u32, pos: usize, state: usize) -> usize {
        let (call, slot) = Call::with_slot(rule, pos, state);
        let memo = &mut self.memo;
        if memo.recent[slot].0 != call && (pos >= memo.costly_end || !memo.fetch(call, slot)) {
            memo.work += 1;
            return UNKNOWN;
        }
        let outcome = memo.recent[slot].1;
        // {{if .SymbolMemo}}
        if outcome.state != state {
            self.replay(state, outcome.state);
        }
        // {{end}}
        // {{if .Tree}}
        if let Some(edit) = outcome.edit {
            self.edits.push(edit);
        }
        // {{end}}
        outcome.end
    }

    /// Notes and returns the result of a call, which began at the given count of
    /// work and left that many edits.
    fn remember(
        &mut self,
        rule: u32,
        pos: usize,
        state: usize,
        work: usize,
        /*{{if not .Tree}}*/_/*{{end}}*/edits: usize,
        end: usize,
    ) -> usize {
        // {{if .Tree}}
        let mut edit = None;
        if edits > 0 && end != FAIL {
            if edits > 1 {
                self.group(self.edits.len() - edits);
            }
            edit = self.edits.last().copied();
        }
        // {{end}}
        // {{if .SymbolMemo}}
        let changes = state != 0 && end != FAIL;
        let outcome = Outcome {
            end,
            state: if changes { self.symbol_state() } else { state },
            // {{if .Tree}}
            edit,
            // {{end}}
        };
        // {{else if .Tree}}
        let outcome = Outcome { end, edit };
        // {{else}}
        let outcome = Outcome { end };
        // {{end}}
        let (call, slot) = Call::with_slot(rule, pos, state);
        self.memo.recent[slot] = (call, outcome);
        if self.memo.work - work >= COSTLY_WORK {
            self.memo.keep(slot, work);
        }
        end
    }
}
