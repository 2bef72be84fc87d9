//! The choice of gear: a block, a single lane, or none, which leaves the next match to the step gear.
//!
//! Time stays linear because a block never starts in the first half of the one before, except after
//! a study, and those grow rare; and a lane never starts in bytes that a lane has walked in vain.

use alloc::boxed::Box;

use super::batch::{Block, Key, LANES, LONGEST_LANE, Lessons};
use super::folded::Order;
use super::lane::{Lane, Progress};
use super::memo::Memo;
use super::modes::Modes;
use super::tables::{ModeId, Situation, Tables};
use super::window::Window;

/// An attempt to join a block takes about as long as so many bytes in a lane.
const JOIN_COST: usize = 16;

/// Has the compiler lay out the path that calls this away from the usual one.
#[cold]
#[inline]
fn seldom() {}

/// A token that was not skipped, or a trap.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub start: usize,
    pub end: usize,
    pub order: Order,
}

/// What is known about the input ahead. Offsets are the lexer's own.
pub(super) struct Gears<'t> {
    tables: &'t Tables<'t>,
    key: Key,
    /// The index of the first match that the last refill listed.
    pub first: usize,
    /// The length of the block's list, or 0 unless `following`.
    count: usize,
    /// Whether the lexer's tokens are those of the block.
    following: bool,
    block: Option<Box<Block>>,
    lane: Lane,
    /// Where matching goes on once nothing is listed and the block is not followed.
    pub resume: usize,
    pace: Pace,
    pub memo: Option<Box<Memo>>,
    /// The bytes that the step gear read past the ends of its matches.
    pub wasted: usize,
    /// The bytes that all gears have read, which tests hold against the input's length.
    pub steps: usize,
}

#[allow(clippy::struct_excessive_bools)]
#[derive(Clone, Copy, Default)]
struct Pace {
    /// The block is worth joining before this offset.
    covered_to: usize,
    /// No block starts before this offset, and no lane before the next.
    block_from: usize,
    lane_from: usize,
    /// Whether the last list was the block's, and how far the block's was last read.
    lists_block: bool,
    near: usize,
    /// The bytes of this block that were lexed without it, and whether the last token was.
    missed: usize,
    has_missed: bool,
    /// Whether this block has gone on in the wrong mode.
    was_in_wrong_mode: bool,
    /// How many blocks in a row were given up.
    failures: u8,
    /// Lanes guess the current mode, not its home.
    guess_current: bool,
}

impl Clone for Gears<'_> {
    /// A clone walks again what it needs, so it costs little. The lists must have been dropped.
    fn clone(&self) -> Self {
        let mut clone: Gears<'_> = Gears::new(self.tables, self.resume);
        (clone.memo, clone.wasted) = (self.memo.clone(), self.wasted);
        clone
    }
}

impl Drop for Gears<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(block) = self.block.take() {
            block.give_back();
        }
    }
}

impl<'t> Gears<'t> {
    #[inline]
    pub fn new(tables: &'t Tables<'t>, resume: usize) -> Self {
        Gears {
            tables,
            key: Key { orders: tables.folded.orders(), base: 0 },
            first: 0,
            count: 0,
            following: false,
            block: None,
            lane: Lane::EMPTY,
            resume,
            pace: Pace::default(),
            memo: None,
            wasted: 0,
            steps: 0,
        }
    }

    #[inline(always)]
    pub fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    /// The listed match that has this index.
    #[inline(always)]
    pub fn listed(&self, index: usize) -> Option<Match> {
        if index < self.count {
            // SAFETY: `count` is only ever set from the block's list. The table changes only while
            // nothing is listed, and that block is never joined again.
            return Some(unsafe { self.block.as_deref().unwrap_unchecked().token(self.key, index) });
        }
        seldom();
        self.lane.listed(index)
    }

    #[inline]
    pub fn drop_lists(&mut self) {
        self.count = 0;
        self.lane.clear();
    }

    /// Drops what is listed. Matching goes on at `offset`.
    #[inline]
    pub fn resume_at(&mut self, offset: usize) {
        self.drop_lists();
        (self.following, self.resume) = (false, offset);
    }

    /// An action has left another mode than the list expected.
    #[inline]
    pub fn note_wrong_mode(&mut self) {
        self.pace.was_in_wrong_mode |= self.following;
    }

    /// Leaves the token that ran into a trap to the step gear.
    pub fn trapped(&mut self, start: usize, end: usize) {
        // A lane runs on past a trap. If that was most of its run, the next trap may be as near.
        let is_early: bool = self.resume.saturating_sub(end) > 4 * end.saturating_sub(self.lane.base);
        let past: usize = if self.following {
            start + 1
        } else if is_early {
            self.resume
        } else {
            end
        };
        self.pace.lane_from = self.pace.lane_from.max(past);
        self.resume_at(start);
    }

    /// Whether there is surely nothing left of `window`.
    #[inline]
    pub fn is_through(&self, window: &Window<'_>) -> bool {
        !self.following && self.resume == window.end()
    }

    /// Lists more matches, reading at most `reach` bytes for each, from the index `first`. False
    /// leaves the match at `resume` to the step gear. Nothing may be listed.
    #[inline]
    pub fn refill(&mut self, window: &Window<'_>, modes: &Modes, reach: usize, near: usize) -> bool {
        if core::mem::take(&mut self.pace.lists_block) {
            self.pace.near = near;
        }
        loop {
            if self.following && self.follow() {
                self.pace.lists_block = true;
                return true;
            }
            let offset: usize = self.resume;
            let rest: &[u8] = window.from(offset);
            let bytes: &[u8] = &rest[..rest.len().min(reach)];
            if bytes.is_empty() || offset < self.pace.lane_from {
                return false;
            }
            let (situation, at_line_start) = (self.tables.situation(modes), window.starts_line(offset));
            let start: u16 = self.tables.folded_start(situation, at_line_start);
            let is_studying: bool = self.pace.was_in_wrong_mode && self.study(window, situation);
            let is_in_block: bool = offset < self.pace.covered_to && !is_studying;
            // The walk may not have known what is on the stack.
            if is_in_block
                && (self.join(start, bytes[0])
                    || situation != modes.current
                        && self.join(self.tables.folded_start(modes.current, at_line_start), bytes[0]))
            {
                self.pace.has_missed = false;
            } else if is_in_block && !core::mem::replace(&mut self.pace.has_missed, true) {
                // One token is often enough to get back into step with the block.
                return false;
            } else if !is_in_block
                && !is_studying
                && bytes.len() >= self.tables.tuning.least_block.max(LANES)
                && self.is_block_due()
            {
                self.walk_block(bytes, start, modes.current, situation);
            } else if self.run_lane(bytes, rest.len(), start, window.is_whole()) {
                self.pace.missed += if is_in_block { self.resume - offset } else { 0 };
            } else {
                return false;
            }
            if self.first < self.count || !self.lane.is_empty() {
                self.pace.lists_block = self.following;
                return true;
            }
        }
    }

    /// Lists the block's next tokens, or leaves it if it has none.
    fn follow(&mut self) -> bool {
        let Some(block) = self.block.as_deref_mut() else { return false };
        self.count = 0;
        while let Some(count) = block.list_more(self.tables) {
            if count > 0 {
                (self.first, self.count) = (0, count);
                return true;
            }
        }
        let settled: usize = block.settled();
        if settled < self.pace.block_from {
            // A token that fills half a block is quicker to search through.
            self.pace.lane_from = settled + 1;
        }
        self.pace.covered_to = settled;
        self.resume_at(settled);
        false
    }

    fn join(&mut self, start: u16, byte: u8) -> bool {
        let (folded, offset, near) = (&self.tables.folded, self.resume, self.pace.near);
        let Some(block) = self.block.as_deref_mut().filter(|block| offset >= block.base) else {
            return false;
        };
        self.pace.missed += JOIN_COST;
        if self.pace.missed > offset - block.base + 2 * LONGEST_LANE {
            (self.pace.covered_to, self.pace.missed) = (0, block.len());
            return false;
        }
        // SAFETY: `rows` has checked `start`, and a class is a byte.
        let state: usize = unsafe {
            folded.rows(start).next(usize::from(start), usize::from(folded.classes[usize::from(byte)]))
        };
        let is_marked: bool = state >= usize::from(folded.marked);
        if let Some(listed) = is_marked.then(|| block.join(offset, state, near)).flatten() {
            ((self.first, self.count), self.following) = (listed, true);
            return true;
        }
        false
    }

    /// Starts a study if a good part of the block has been missed, or goes on with one. Returns
    /// whether one is under way.
    #[inline(never)]
    fn study(&mut self, window: &Window<'_>, situation: Situation) -> bool {
        let (tables, offset) = (self.tables, self.resume);
        let Some(block) = self.block.as_deref_mut() else { return false };
        if let Some(lessons) = block.lessons.as_deref_mut().filter(|lessons| lessons.is_studying()) {
            let (has_changed, is_studying) = (lessons.see(tables, offset, situation), lessons.is_studying());
            if has_changed {
                block.forget_pairs();
                self.pace = Pace { lane_from: self.pace.lane_from, ..Pace::default() };
            }
            return is_studying;
        }
        self.pace.missed > offset.saturating_sub(block.base) / 4 + tables.tuning.study / 16
            && Lessons::may_pay(tables, window.end())
            && block.lessons.get_or_insert_default().begin(offset, tables.tuning.study)
    }

    /// If most of the last block was walked in vain, the next must wait: twice as long each time.
    fn is_block_due(&mut self) -> bool {
        if let Some(block) = self.block.as_ref().filter(|_| self.pace.missed > 0) {
            if core::mem::take(&mut self.pace.missed) > block.len() / 4 * 3 {
                self.pace.block_from = self.resume + (block.len() << self.pace.failures);
                self.pace.failures = (self.pace.failures + 1).min(6);
            } else {
                self.pace.failures = 0;
            }
        }
        self.resume >= self.pace.block_from
    }

    #[inline(never)]
    fn walk_block(&mut self, bytes: &[u8], start: u16, mode: ModeId, situation: Situation) {
        let (tables, offset) = (self.tables, self.resume);
        let longest: usize = LANES * tables.tuning.lane;
        // Two even blocks are better than a full one and a sliver.
        let length: usize =
            if bytes.len() > longest { longest.min(bytes.len() / 2).max(LANES) } else { bytes.len() };
        let length: usize = length - length % LANES;
        let block: &mut Block = self.block.get_or_insert_with(|| Block::spare(tables));
        self.pace.guess_current ^= block.walked_again > block.len() / 2;
        let guess: u16 =
            tables.folded_start(if self.pace.guess_current { situation } else { tables.home(mode) }, false);
        self.steps += length + block.walked_again;
        self.key = block.walk(tables, &bytes[..length], offset, start, guess);
        self.pace.was_in_wrong_mode = false;
        (self.pace.covered_to, self.pace.block_from) = (offset + length, offset + length / 2);
        (self.count, self.following) = (0, true);
    }

    /// Returns whether the lane got past a token. `left` is what the window has from here.
    #[inline]
    fn run_lane(&mut self, bytes: &[u8], left: usize, start: u16, is_whole: bool) -> bool {
        let (offset, length) = (self.resume, bytes.len().min(self.tables.tuning.run));
        if length == 0 {
            return false;
        }
        let Progress { settled, walked, unsure } =
            self.lane.run(&self.tables.folded, start, &bytes[..length], offset, is_whole && length == left);
        if 2 * settled < walked {
            self.pace.lane_from = offset + walked;
        }
        if let (Some(state), Some(lessons)) =
            (unsure, self.block.as_mut().and_then(|block| block.lessons.as_mut()))
        {
            lessons.await_action(state, offset + settled);
        }
        (self.first, self.resume, self.steps) = (0, offset + settled, self.steps + walked);
        settled > 0
    }
}
