//! The step gear: one match at a time, with backing up. It can stop and go on at any byte.
//!
//! Its table is compressed. A state lists its targets for one range of classes, and names a
//! whole row that holds the rest.

use super::memo::Memo;
use super::tables::{Sections, u16_at, u32_at};

pub(super) type StateId = u32;
pub(super) const DEAD: StateId = 0;

pub(super) struct StepTable<'t> {
    classes: &'t [u8; 256],
    end_class: usize,
    starts: &'t [[u8; 4]],
    states: &'t [[u8; 20]],
    /// The targets are in one of these, and the other is empty.
    narrow: &'t [[u8; 2]],
    wide: &'t [[u8; 4]],
}

/// | bytes | |
/// |---|---|
/// | 0..4, 4..8 | where its own targets begin, and where the row for the rest does |
/// | 8..10, 10..12 | the first class of its own, and how many there are |
/// | 12..14, 14 | its accept or 0, and flags |
/// | 16..19, 19 | with `SEARCHES`, it loops on all but these three bytes and those below the fourth |
#[derive(Clone, Copy)]
struct State<'t>(&'t [u8; 20]);

/// No further input can lengthen the match.
const FINAL: u8 = 1;
/// It may lie on a cycle of states that do not accept.
const CYCLIC: u8 = 2;
const SEARCHES: u8 = 4;

impl State<'_> {
    #[inline(always)]
    fn accept(self) -> u16 {
        u16_at(self.0, 12)
    }

    #[inline(always)]
    fn is(self, flag: u8) -> bool {
        self.0[14] & flag != 0
    }

    /// How many of `bytes` are sure to keep a state that `SEARCHES` where it is.
    #[allow(clippy::needless_bitwise_bool)]
    fn search(self, bytes: &[u8]) -> usize {
        let [.., first, second, third, below] = *self.0;
        let stops = |byte: u8| (byte == first) | (byte == second) | (byte == third) | (byte < below);
        // With no early exit inside a chunk, the compiler makes this a vector loop on any target.
        let chunks: &[[u8; 16]] = bytes.as_chunks().0;
        let clear =
            |chunk: &&[u8; 16]| chunk.iter().fold(0_u8, |any, &byte| any | u8::from(stops(byte))) == 0;
        let passed: usize = 16 * chunks.iter().take_while(clear).count();
        passed + bytes[passed..].iter().take_while(|&&byte| !stops(byte)).count()
    }
}

impl<'t> StepTable<'t> {
    pub const fn new(sections: &mut Sections<'t>) -> Self {
        StepTable {
            classes: sections.array(),
            end_class: sections.number(),
            starts: sections.records(),
            states: sections.records(),
            narrow: sections.records(),
            wide: sections.records(),
        }
    }

    #[inline]
    pub fn start(&self, index: usize) -> StateId {
        u32::from_le_bytes(self.starts[index])
    }

    #[inline(always)]
    fn state(&self, id: StateId) -> State<'t> {
        State(&self.states[id as usize])
    }

    #[inline(always)]
    fn target(&self, state: State<'_>, class: usize) -> StateId {
        let own: usize = class.wrapping_sub(usize::from(u16_at(state.0, 8)));
        let cell: usize = core::hint::select_unpredictable(
            own < usize::from(u16_at(state.0, 10)),
            (u32_at(state.0, 0) as usize).wrapping_add(own),
            u32_at(state.0, 4) as usize + class,
        );
        match self.narrow.get(cell) {
            Some(&target) => StateId::from(u16::from_le_bytes(target)),
            None => u32::from_le_bytes(self.wide[cell]),
        }
    }

    #[inline(always)]
    fn class(&self, byte: u8) -> usize {
        usize::from(self.classes[usize::from(byte)])
    }

    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.target(self.state(state), self.class(byte))
    }

    pub fn at_end(&self, state: StateId) -> StateId {
        self.target(self.state(state), self.end_class)
    }

    pub fn accepts(&self, state: StateId) -> bool {
        self.state(state).accept() != 0
    }

    pub fn is_cyclic(&self, state: StateId) -> bool {
        self.state(state).is(CYCLIC)
    }
}

/// A match under way. Lengths count from where it began.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub first_state: StateId,
    /// [`DEAD`] once the match is decided.
    pub state: StateId,
    /// The bytes that led to live states.
    pub read: usize,
    /// The last accept, or 0; the bytes that led to it; and the state after them.
    pub accept: u16,
    pub accepted: usize,
    pub accepted_state: StateId,
}

impl Scan {
    #[inline]
    pub fn new(state: StateId) -> Scan {
        Scan { first_state: state, state, read: 0, accept: 0, accepted: 0, accepted_state: state }
    }

    /// Reads the next bytes, until they end or the match is decided.
    #[inline]
    pub fn feed(&mut self, table: &StepTable<'_>, bytes: &[u8]) {
        let (mut id, mut at) = (self.state, 0_usize);
        let mut state: State<'_> = table.state(id);
        while let Some(&byte) = bytes.get(at) {
            let next: StateId = table.target(state, table.class(byte));
            if next == DEAD {
                id = DEAD;
                break;
            }
            at += 1;
            if next != id {
                (id, state) = (next, table.state(next));
            } else if state.is(SEARCHES) {
                at += state.search(&bytes[at..]);
            } else {
                at += bytes[at..]
                    .iter()
                    .take_while(|&&byte| table.target(state, table.class(byte)) == id)
                    .count();
            }
            if state.accept() != 0 {
                (self.accept, self.accepted, self.accepted_state) = (state.accept(), self.read + at, id);
            }
        }
        (self.state, self.read) = (id, self.read + at);
    }

    /// The same, but gives up where an earlier match failed. `bytes` begin at `offset`.
    pub fn feed_minding(&mut self, table: &StepTable<'_>, mut bytes: &[u8], mut offset: usize, memo: &Memo) {
        while offset < memo.horizon() && self.state != DEAD {
            let Some((part, rest)) = bytes.split_at_checked(Memo::gap_after(offset)) else { break };
            self.feed(table, part);
            (bytes, offset) = (rest, offset + part.len());
            if memo.has_failed(self.state, offset) {
                self.state = DEAD;
            }
        }
        self.feed(table, bytes);
    }

    /// Reads the end of the input, which decides the match.
    pub fn finish(&mut self, table: &StepTable<'_>) {
        let accept: u16 = table.state(table.at_end(self.state)).accept();
        if accept != 0 {
            (self.accept, self.accepted) = (accept, self.read);
        }
        self.state = DEAD;
    }

    /// Whether the match is the same whatever input may follow.
    pub fn is_decided(&self, table: &StepTable<'_>) -> bool {
        self.state == DEAD || self.read > 0 && table.state(self.state).is(FINAL)
    }
}
