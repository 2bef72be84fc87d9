//! The folded table: an automaton that never stops, because the restart is part of it.
//!
//! Where a token ends, the move goes to a *marked* copy of the state that the byte leads to from
//! the start. Marked states are numbered last. Whatever needs backing up goes to a trap state,
//! whose action sends the token to the step gear.
//!
//! A state is the offset of its row, in units of four cells. A row is the action of a token that
//! ends in this state, the mode expected after it, and then the target for each class.

use alloc::vec::Vec;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicBool, Ordering};

use super::tables::{ActionId, ModeId, Sections};

const CELLS_PER_UNIT: usize = 4;
const FIRST_TARGET: usize = 2;
/// The cells that a read from one state can reach: there are at most 257 classes.
const REACH: usize = FIRST_TARGET + 257;

pub(super) struct Folded<'t> {
    pub classes: &'t [u8; 256],
    cells: &'t [[u8; 2]],
    /// Every state, in order, if there are few.
    states: &'t [[u8; 2]],
    end_class: usize,
    /// The first marked state.
    pub marked: u16,
    /// A marked state that no token starts in, so that no walk is joined at it.
    pub marked_void: u16,
    /// The states whose tokens are skipped: so many, from this one.
    pub first_skipped: u16,
    pub skipped: u16,
    /// The *late* states, likewise. Such a state is inside or just after a character, and says
    /// that a token ended before that character.
    first_late: u16,
    pub late: u16,
    /// Actions from here up may well leave the lexer somewhere else than the table expects.
    pub first_unsure: ActionId,
    /// The action of the trap states. It is above all others.
    pub trap: ActionId,
    is_checked: AtomicBool,
}

/// An action, and the mode that the folded table expects after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Order(pub u32);

impl Order {
    #[inline(always)]
    pub fn new(action: ActionId, mode: ModeId) -> Order {
        Order(u32::from(action) | u32::from(mode) << 16)
    }

    #[inline(always)]
    pub fn action(self) -> ActionId {
        self.0 as ActionId
    }

    #[inline(always)]
    pub fn mode(self) -> ModeId {
        (self.0 >> 16) as ModeId
    }
}

impl<'t> Folded<'t> {
    pub const fn new(sections: &mut Sections<'t>) -> Self {
        Folded {
            classes: sections.array(),
            cells: sections.records(),
            states: sections.records(),
            end_class: sections.number(),
            marked: sections.number() as u16,
            marked_void: sections.number() as u16,
            first_skipped: sections.number() as u16,
            skipped: sections.number() as u16,
            first_late: sections.number() as u16,
            late: sections.number() as u16,
            first_unsure: sections.number() as ActionId,
            trap: sections.number() as ActionId,
            is_checked: AtomicBool::new(false),
        }
    }

    /// The rows, for a walk from `start`. The first call checks that every cell, taken as a
    /// state, has a whole row inside the table.
    #[inline]
    pub fn rows(&self, start: u16) -> Rows<'t> {
        if !self.is_checked.load(Ordering::Relaxed) {
            self.check();
        }
        self.assert_in_bounds(start);
        Rows(self.cells)
    }

    #[cold]
    fn check(&self) {
        // As a signed maximum, this is one instruction for a vector of cells even in SSE2.
        let signed = |cell: &[u8; 2]| (u16::from_le_bytes(*cell) ^ 0x8000).cast_signed();
        let highest: i16 = self.cells.iter().map(signed).fold(i16::MIN, i16::max);
        self.assert_in_bounds((highest.cast_unsigned() ^ 0x8000).max(self.marked_void));
        assert!(self.end_class <= 256 && self.marked > 0, "the tables are corrupt");
        self.is_checked.store(true, Ordering::Relaxed);
    }

    #[inline]
    fn assert_in_bounds(&self, state: u16) {
        assert!(usize::from(state) * CELLS_PER_UNIT + REACH <= self.cells.len(), "the tables are corrupt");
    }

    /// A test for late states, which holds its bounds by value so that they stay in registers.
    #[inline(always)]
    pub fn lateness(&self) -> impl Fn(u16) -> bool + Copy {
        let (first, count) = (self.first_late, self.late);
        move |state| state.wrapping_sub(first) < count
    }

    /// The class of the end of input.
    #[inline]
    pub fn end_class(&self) -> usize {
        self.end_class
    }

    #[inline]
    pub fn orders(&self) -> Orders {
        Orders(NonNull::from(self.cells))
    }

    pub fn states(&self) -> impl Iterator<Item = u16> + use<'t> {
        self.states.iter().map(|&state| u16::from_le_bytes(state))
    }

    pub fn order(&self, state: u16) -> Order {
        // SAFETY: `rows` checks the state.
        unsafe { self.rows(state).order(usize::from(state)) }
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of_val(self.cells)
    }

    pub fn copy(&self) -> Amended {
        Amended(self.rows(0).0.to_vec())
    }

    /// Has the tokens that end in `state` lead on to `start`, which is a start of `mode`.
    pub fn amend(&self, copy: &mut Amended, state: u16, start: u16, mode: ModeId) {
        assert!(copy.0.len() == self.cells.len());
        let cells: &[[u8; 2]] = self.rows(mode).0;
        let (row, start_row) = (usize::from(state) * CELLS_PER_UNIT, usize::from(start) * CELLS_PER_UNIT);
        copy.0[row + 1] = mode.to_le_bytes();
        // The columns after that of the end are for bytes inside characters, where no token ends.
        for column in FIRST_TARGET..=FIRST_TARGET + self.end_class {
            if u16::from_le_bytes(cells[row + column]) >= self.marked {
                copy.0[row + column] = cells[start_row + column];
            }
        }
    }

    /// This table, or a copy of it if there is one.
    #[inline]
    pub fn or<'a>(&'a self, copy: Option<&'a Amended>) -> Folded<'a> {
        let cells: &[[u8; 2]] = copy.map_or(self.rows(0).0, |copy| &copy.0);
        assert!(cells.len() == self.cells.len());
        Folded { cells, is_checked: AtomicBool::new(true), ..*self }
    }
}

/// The cells of a checked table, with some changes. Each has been checked as a state.
pub(super) struct Amended(Vec<[u8; 2]>);

/// A table's orders. It may be made before the table is checked, since no state is valid until then.
#[derive(Clone, Copy)]
pub(super) struct Orders(NonNull<[[u8; 2]]>);

// SAFETY: it is a shared slice of bytes.
unsafe impl Send for Orders {}

impl Orders {
    /// # Safety
    /// As for [`Rows::order`]. The table must still be there, and unchanged.
    #[inline(always)]
    pub unsafe fn of(self, state: usize) -> Order {
        // SAFETY: a valid state comes from `Folded::rows`, which has checked the table.
        unsafe { Rows(self.0.as_ref()).order(state) }
    }
}

/// The rows of a checked table. A state is *valid* if it was the start given to
/// [`Folded::rows`], was read from the rows, or is [`Folded::marked_void`].
#[derive(Clone, Copy)]
pub(super) struct Rows<'t>(&'t [[u8; 2]]);

impl Rows<'_> {
    /// # Safety
    /// `state` must be valid, and `class` at most 256.
    #[inline(always)]
    pub unsafe fn next(self, state: usize, class: usize) -> usize {
        debug_assert!(state * CELLS_PER_UNIT + FIRST_TARGET + class < self.0.len());
        // SAFETY: a valid state has `REACH` cells. The column's address does not depend on the
        // state, so only the load is on the path from one state to the next.
        unsafe {
            let column: *const [u8; 2] = self.0.as_ptr().add(FIRST_TARGET + class);
            usize::from(u16::from_le_bytes(*column.add(state * CELLS_PER_UNIT)))
        }
    }

    /// What to do with a token that ends in `state`.
    ///
    /// # Safety
    /// `state` must be valid.
    #[inline(always)]
    pub unsafe fn order(self, state: usize) -> Order {
        debug_assert!(state * CELLS_PER_UNIT + REACH <= self.0.len());
        // SAFETY: a valid state has `REACH` cells, and these are its first two.
        Order(u32::from_le_bytes(unsafe { *self.0.as_ptr().add(state * CELLS_PER_UNIT).cast::<[u8; 4]>() }))
    }
}
