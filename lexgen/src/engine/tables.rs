//! A lexer's tables: one string of bytes, which `lexgen-core` writes and this module reads.
//!
//! The string is a series of sections, each a little-endian `u32` length and that many bytes,
//! padded to a multiple of four. [`Tables::new`] names them in order. Tables that are wrong give
//! wrong tokens or a panic, but never a read out of bounds.

use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering};

use super::batch::{LONGEST_LANE, Width};
use super::folded::Folded;
use super::modes::Modes;
use super::step::StepTable;

/// The number that a lexer's code gives to an action. Plain tokens come first.
pub(super) type ActionId = u16;
/// The index of a mode.
pub(super) type ModeId = u16;
/// A mode, and perhaps the one under it on the stack. The first are the modes themselves.
pub(super) type Situation = u16;

/// The action that does nothing, and so is never run.
pub(super) const SKIP: ActionId = 0;

/// Keeps the tables' numbers from straddling cache lines.
#[repr(C, align(64))]
pub struct Aligned<T: ?Sized>(pub T);

/// The tables of one lexer.
pub struct Tables<'t> {
    pub(super) folded: Folded<'t>,
    pub(super) automaton: StepTable<'t>,
    /// For variable trailing context: the heads, and the contexts in reverse.
    pub(super) contexts: StepTable<'t>,
    /// A record for each [`Situation`].
    modes: &'t [[u8; 8]],
    /// The situations after the modes: each a mode, and the one under it.
    nested: &'t [[u8; 4]],
    /// Each is a [`Guess`]. They are sorted by state.
    guesses: &'t [[u8; 6]],
    accepts: &'t [[u8; 10]],
    /// Where each state's list of `candidates` begins. Empty unless an action may reject.
    candidate_starts: &'t [[u8; 4]],
    candidates: &'t [[u8; 2]],
    /// An [`Appetite`] for each action.
    appetites: &'t [u8],
    pub(super) keep_bom: bool,
    /// The action for a unit that no rule matches; [`SKIP`] makes it an error.
    pub(super) unmatched: ActionId,
    pub(super) tuning: Tuning,
    widest: AtomicU8,
    /// Tells these tables from all others, or is 0 until that is needed.
    pub(super) identity: AtomicUsize,
}

/// When each gear is used. Tests change it, so that short inputs meet every seam.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most bytes in a lane of a block.
    pub lane: usize,
    /// The fewest bytes that are worth a block.
    pub least_block: usize,
    /// The most bytes in a run of a single lane.
    pub run: usize,
    /// How many bytes may be read in vain before failures are remembered.
    pub patience: usize,
    /// The most bytes in a study of the modes that actions leave.
    pub study: usize,
    /// How many bytes a thread walks before it builds a table for two at a step.
    pub pairs_after: usize,
}

impl Tuning {
    /// What lexers use.
    pub const DEFAULT: Tuning = Tuning {
        lane: LONGEST_LANE,
        least_block: 768,
        run: 256,
        patience: 4096,
        study: 2048,
        pairs_after: 1 << 18,
    };
}

/// A way in which a rule matches.
#[derive(Clone, Copy)]
pub(super) struct Accept {
    pub action: ActionId,
    pub cut: Cut,
    /// The last unit read, or the end of input, does not count toward the length.
    pub peeks: bool,
    pub may_reject: bool,
    pub rule: u16,
}

/// Where the token ends, in the bytes that the automaton read.
#[derive(Clone, Copy)]
pub(super) enum Cut {
    /// Before the last so many.
    Tail(usize),
    /// After this many.
    Head(usize),
    /// Before the last unit.
    Unit,
    /// After the longest head that fits, found with this pair of context automata.
    Search(usize),
}

/// A state of the folded table in which tokens end, and after which the mode is in doubt.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub state: u16,
    /// Where the table goes on.
    pub situation: Situation,
    pub at_line_start: bool,
}

/// How far an action may read past its token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Appetite {
    Nothing,
    OneUnit,
    Everything,
}

/// Reads the sections in turn.
pub(super) struct Sections<'t>(&'t [u8]);

impl<'t> Sections<'t> {
    pub const fn bytes(&mut self) -> &'t [u8] {
        let (length, rest) = self.0.split_first_chunk::<4>().expect("the tables are cut short");
        let length: usize = u32::from_le_bytes(*length) as usize;
        self.0 = rest.split_at(length.next_multiple_of(4)).1;
        rest.split_at(length).0
    }

    pub const fn records<const N: usize>(&mut self) -> &'t [[u8; N]] {
        self.bytes().as_chunks::<N>().0
    }

    pub const fn array<const N: usize>(&mut self) -> &'t [u8; N] {
        &self.records::<N>()[0]
    }

    pub const fn number(&mut self) -> usize {
        u32::from_le_bytes(*self.array()) as usize
    }
}

#[inline(always)]
pub(super) fn u16_at<const N: usize>(record: &[u8; N], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

#[inline(always)]
pub(super) fn u32_at<const N: usize>(record: &[u8; N], at: usize) -> u32 {
    u32::from_le_bytes([record[at], record[at + 1], record[at + 2], record[at + 3]])
}

impl<'t> Tables<'t> {
    /// Reads tables, at compile time where they are static.
    ///
    /// # Panics
    /// If they come from a `lexgen-core` that writes another format.
    #[must_use]
    pub const fn new(bytes: &'t [u8]) -> Self {
        Tables::tuned(bytes, Tuning::DEFAULT)
    }

    /// The same, for tests.
    ///
    /// # Panics
    /// As [`Tables::new`] does, and if the tuning is out of range.
    #[must_use]
    pub const fn tuned(bytes: &'t [u8], tuning: Tuning) -> Self {
        assert!(tuning.lane > 0 && tuning.lane <= LONGEST_LANE && tuning.run < 1 << 16);
        let mut sections: Sections<'t> = Sections(bytes);
        assert!(sections.number() == 1, "lexgen-rs and lexgen-core must have the same version");
        Tables {
            folded: Folded::new(&mut sections),
            automaton: StepTable::new(&mut sections),
            contexts: StepTable::new(&mut sections),
            modes: sections.records(),
            nested: sections.records(),
            guesses: sections.records(),
            accepts: sections.records(),
            candidate_starts: sections.records(),
            candidates: sections.records(),
            appetites: sections.bytes(),
            keep_bom: sections.number() != 0,
            unmatched: sections.number() as ActionId,
            tuning,
            widest: AtomicU8::new(Width::Avx512 as u8),
            identity: AtomicUsize::new(0),
        }
    }

    /// Keeps lexers from using wider vectors than these, for tests and benchmarks.
    pub fn limit_width(&self, widest: Width) {
        self.widest.store(widest as u8, Ordering::Relaxed);
    }

    pub(super) fn widest(&self) -> Width {
        Width::ALL[usize::from(self.widest.load(Ordering::Relaxed))]
    }

    #[inline]
    pub(super) fn situation(&self, modes: &Modes) -> Situation {
        let is_it = |pair: &[u8; 4]| u16_at(pair, 0) == modes.current && Some(u16_at(pair, 2)) == modes.top();
        let index: Option<usize> = self.nested.iter().position(is_it);
        index.map_or(modes.current, |index| (self.modes.len() - self.nested.len() + index) as Situation)
    }

    pub(super) fn mode_of(&self, situation: Situation) -> ModeId {
        let index: Option<usize> = usize::from(situation).checked_sub(self.modes.len() - self.nested.len());
        index.map_or(situation, |index| u16_at(&self.nested[index], 0))
    }

    /// The index of a state's guess.
    pub(super) fn find_guess(&self, state: u16) -> Option<usize> {
        self.guesses.binary_search_by_key(&state, |record| u16_at(record, 0)).ok()
    }

    pub(super) fn guesses(&self) -> impl ExactSizeIterator<Item = Guess> + use<'t> {
        self.guesses.iter().map(|record| Guess {
            state: u16_at(record, 0),
            situation: u16_at(record, 2),
            at_line_start: record[4] != 0,
        })
    }

    /// Which state of the folded table a token starts from.
    #[inline]
    pub(super) fn folded_start(&self, situation: Situation, at_line_start: bool) -> u16 {
        let record: &[u8; 8] = &self.modes[usize::from(situation)];
        if at_line_start { u16_at(record, 2) } else { u16_at(record, 0) }
    }

    /// The action for the end of input, or [`SKIP`].
    #[inline]
    pub(super) fn at_end(&self, mode: ModeId) -> ActionId {
        u16_at(&self.modes[usize::from(mode)], 4)
    }

    /// The mode that the lexer is likely to be in some way after being in `mode`.
    pub(super) fn home(&self, mode: ModeId) -> ModeId {
        u16_at(&self.modes[usize::from(mode)], 6)
    }

    /// Accepts count from 1.
    #[inline]
    pub(super) fn accept(&self, id: u16) -> Accept {
        let record: &[u8; 10] = &self.accepts[usize::from(id) - 1];
        let amount: usize = u32_at(record, 4) as usize;
        let cut: Cut = match record[2] {
            0 => Cut::Tail(amount),
            1 => Cut::Head(amount),
            2 => Cut::Unit,
            _ => Cut::Search(amount),
        };
        Accept {
            action: u16_at(record, 0),
            cut,
            peeks: record[3] & 1 != 0,
            may_reject: record[3] & 2 != 0,
            rule: u16_at(record, 8),
        }
    }

    /// Every accept of a state, winner or not.
    pub(super) fn candidates(&self, state: u32) -> impl Iterator<Item = u16> + use<'t> {
        let bound = |index: u32| u32::from_le_bytes(self.candidate_starts[index as usize]) as usize;
        self.candidates[bound(state)..bound(state + 1)].iter().map(|&id| u16::from_le_bytes(id))
    }

    #[inline]
    pub(super) fn appetite(&self, action: ActionId) -> Appetite {
        match self.appetites[usize::from(action)] {
            0 => Appetite::Nothing,
            1 => Appetite::OneUnit,
            _ => Appetite::Everything,
        }
    }
}
