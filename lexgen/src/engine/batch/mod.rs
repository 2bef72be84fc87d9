//! The batch gear: a block of input at a time, with no branch on the data.
//!
//! A block is cut into lanes that are walked side by side (`walk`), each from a guess that a token
//! starts there. Tokens are listed a lane at a time (`extract`). A lane is stitched to the one
//! before only when the lexer follows that one to its end, so a walk that the lexer has left
//! spoils no later guess.
//!
//! The states are only a cache. Wherever the lexer stands, it may use them from there on if the
//! stored state is the one that it would be in; that is [`Block::join`].
//!
//! Every state stored in a block or a list is valid for the table that the block was walked with.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod classify;
mod extract;
mod lessons;
mod pairs;
mod spare;
mod walk;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use alloc::boxed::Box;

use self::extract::List;
pub(super) use self::lessons::Lessons;
use self::pairs::Pairs;
use self::walk::Lanes;
use super::folded::{Folded, Orders};
use super::gears::Match;
use super::tables::Tables;

pub(super) const LANES: usize = 10;
pub(super) const LONGEST_LANE: usize = 2048;

/// The vector instructions that list tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// None by name.
    Portable,
    /// 128 bits.
    Sse2,
    /// 256 bits.
    Avx2,
    /// 512 bits, with VBMI2.
    Avx512,
}

impl Width {
    /// From the narrowest.
    pub const ALL: [Width; 4] = [Width::Portable, Width::Sse2, Width::Avx2, Width::Avx512];

    /// The widest that this processor has.
    #[must_use]
    pub fn available() -> Width {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return x86::available();
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        return Width::Portable;
    }
}

/// What turns the entries of a block's list into matches. The lexer keeps it among its own fields,
/// since a load from another part of the block can collide with them in the cache.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub orders: Orders,
    pub base: usize,
}

/// Walked input, and the list of tokens from one lane of it.
pub(super) struct Block {
    lanes: Lanes,
    list: List,
    pub lessons: Option<Box<Lessons>>,
    /// Made from the table that the lessons give, after it has walked enough bytes.
    pairs: Option<Box<Pairs>>,
    walked: usize,
    /// The identity of the tables that the lessons and the pairs are for.
    owner: usize,
    /// Never wider than the processor's.
    width: Width,
    /// The offset in the input that the block's own offsets count from.
    pub base: usize,
    /// The bytes that stitching has walked again.
    pub walked_again: usize,
    /// The list has the tokens that start from `listed_from` and end before `listed_to`.
    listed_from: usize,
    listed_to: usize,
    /// The last boundary before `listed_to`.
    settled: usize,
}

impl Block {
    fn new() -> Box<Block> {
        let layout: alloc::alloc::Layout = alloc::alloc::Layout::new::<Block>();
        // SAFETY: a block is not empty, and all zeros is a value of each of its fields. Going
        // through the stack instead could overflow a small one.
        unsafe {
            let block: *mut u8 = alloc::alloc::alloc_zeroed(layout);
            if block.is_null() {
                alloc::alloc::handle_alloc_error(layout);
            }
            Box::from_raw(block.cast())
        }
    }

    /// Walks `bytes`, whose length is a multiple of [`LANES`], from the state `start`; the other
    /// lanes begin in `guess`. Returns the key to its tokens.
    pub fn walk(&mut self, tables: &Tables<'_>, bytes: &[u8], base: usize, start: u16, guess: u16) -> Key {
        self.width = Width::available().min(tables.widest());
        (self.base, self.walked_again) = (base, 0);
        self.restart_at(0);
        let folded: Folded<'_> = Lessons::table(self.lessons.as_deref(), tables);
        // Only vectors make it cheap to find the places of pairs.
        if self.width >= Width::Avx2 && self.walked <= tables.tuning.pairs_after {
            self.walked = self.walked.saturating_add(bytes.len());
            if self.walked > tables.tuning.pairs_after {
                self.pairs = Pairs::new(&folded).map(Box::new);
            }
        }
        self.lanes.walk(&folded, self.pairs.as_deref(), self.width, bytes, [start, guess]);
        Key { orders: folded.orders(), base }
    }

    /// The table that blocks walk has changed.
    pub fn forget_pairs(&mut self) {
        (self.pairs, self.walked) = (None, 0);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.lanes.length * LANES
    }

    /// The offset in the input of the last boundary that has been listed.
    pub fn settled(&self) -> usize {
        self.base + self.settled
    }

    fn restart_at(&mut self, at: usize) {
        (self.listed_from, self.listed_to, self.settled, self.list.count) = (at, at + 1, at, 0);
    }

    /// Lists the tokens that end in the next lane, and returns their number; `None` at the end.
    pub fn list_more(&mut self, tables: &Tables<'_>) -> Option<usize> {
        let (lane, from) = (self.listed_to / self.lanes.length, self.listed_to % self.lanes.length);
        if lane == LANES {
            return None;
        }
        let folded: &Folded<'_> = &Lessons::table(self.lessons.as_deref(), tables);
        if from == 0 {
            self.walked_again += self.lanes.stitch(folded, lane);
        }
        self.lanes.mark_late_boundaries(folded, lane, from);
        self.listed_from = self.settled;
        let states: &[u16] = self.lanes.states_from(lane, from);
        self.settled = self.list.fill(folded, self.width, states, self.listed_to, self.settled);
        self.listed_to = (lane + 1) * self.lanes.length;
        Some(self.list.count)
    }

    /// If the byte at `offset` left the walk in `state`, returns the part of the list that goes
    /// on from the token that starts there. `near` is where in the list to look first.
    pub fn join(&mut self, offset: usize, state: usize, near: usize) -> Option<(usize, usize)> {
        let at: usize = offset - self.base;
        let lane: usize = (at as u32 / self.lanes.length as u32) as usize;
        if usize::from(self.lanes.state(lane, at - lane * self.lanes.length)) != state {
            return None;
        }
        if at < self.listed_from || at >= self.listed_to {
            self.restart_at(at);
        }
        Some((self.list.seek(at, near), self.list.count))
    }

    /// # Safety
    /// `index` must be below a count that this block returned since it was last changed, and
    /// `key` from its last walk, with no lesson learned since.
    #[inline(always)]
    pub unsafe fn token(&self, Key { orders, base }: Key, index: usize) -> Match {
        // SAFETY: the list has that entry, and the state in it is valid.
        unsafe {
            let (start, end, state) = self.list.entry(index);
            Match { start: base + start, end: base + end, order: orders.of(state) }
        }
    }
}
