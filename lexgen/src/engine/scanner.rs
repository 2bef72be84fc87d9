//! The iterator: it takes matches from the cursor and runs their actions, each when its token
//! is asked for. A generated lexer is a thin wrapper around it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::Item;
use super::buffer::{Given, Source};
use super::cursor::{Cursor, Event, Lending};
use super::error::{Error, ErrorKind};
use super::gears::Match;
use super::input::sealed::Input as _;
use super::lex::Lex;
use super::location::Location;
use super::rules::{Outcome, Rules};
use super::tables::Tables;

pub(super) type ItemOf<'i, R> = Item<<R as Rules>::Token<'i>, <R as Rules>::Error<'i>>;

/// A lexer with the actions `R`. Its methods are documented on generated lexers.
pub struct Scanner<'i, R: Rules> {
    /// Items that an action emitted. They may borrow from the cursor, so they are dropped first.
    /// While there are any, nothing is listed.
    queue: VecDeque<ItemOf<'i, R>>,
    data: R::Data<'i>,
    /// The index of the next match, while any are listed.
    next: usize,
    pub(super) cursor: Cursor<'i>,
}

#[allow(missing_docs)]
impl<'i, R: Rules> Scanner<'i, R> {
    #[inline]
    pub fn new(tables: &'i Tables<'i>, input: &'i R::Input, data: R::Data<'i>) -> Self {
        // SAFETY: lending forever has no terms.
        unsafe { Scanner::lending(tables, input.as_ref(), data, Lending::Forever) }
    }

    /// For a lexer whose types do not borrow from the input, which therefore never leaks.
    #[inline]
    pub fn unborrowed<T, E, D>(tables: &'i Tables<'i>, input: &'i R::Input, data: D) -> Self
    where
        R: for<'any> Rules<Token<'any> = T, Error<'any> = E, Data<'any> = D>,
    {
        // SAFETY: an action works for every `'i`, and these types have no room for one, so no text
        // outlives the action.
        unsafe { Scanner::lending(tables, input.as_ref(), data, Lending::Briefly) }
    }

    /// # Safety
    /// As for [`Cursor::new`].
    #[inline]
    pub(super) unsafe fn lending(
        tables: &'i Tables<'i>,
        input: &'i [u8],
        data: R::Data<'i>,
        lending: Lending,
    ) -> Self {
        // SAFETY: passed on to the caller. Later text comes as `R::Input` or a `Piece` of it.
        Self::around(unsafe { Cursor::new(tables, input, R::Input::IS_TEXT, lending) }, data)
    }

    #[inline]
    fn around(cursor: Cursor<'i>, data: R::Data<'i>) -> Self {
        Scanner { queue: VecDeque::new(), data, next: 0, cursor }
    }

    #[inline(always)]
    pub fn next_item(&mut self) -> Option<ItemOf<'i, R>> {
        self.next_from::<false>(&mut Given)
    }

    /// With `DEFERS`, an action that may read ahead waits until the input is there.
    #[inline(always)]
    pub(super) fn next_from<const DEFERS: bool>(&mut self, source: &mut dyn Source) -> Option<ItemOf<'i, R>> {
        loop {
            let Match { start, end, order } = match self.cursor.gears.listed(self.next) {
                Some(token) => {
                    self.next += 1;
                    token
                }
                None if !self.queue.is_empty() => return self.queue.pop_front(),
                None => match self.cursor.advance(self.next, source) {
                    Event::Listed => {
                        self.next = self.cursor.gears.first;
                        continue;
                    }
                    Event::Match(order) => Match { start: self.cursor.start, end: self.cursor.end, order },
                    Event::Fault => {
                        let Error { kind, start, end } = self.cursor.take_fault();
                        return Some(Err(Error { kind: kind.map(|never| match never {}), start, end }));
                    }
                    Event::Nothing => return None,
                },
            };
            let action: u16 = order.action();
            if action.wrapping_sub(1) < R::LAST_PLAIN {
                let token: R::Token<'i> = R::plain(action);
                // These stores must come after the token. They give its `match` a block of its
                // own to end in, without which it stays a jump and does not become a look-up.
                (self.cursor.start, self.cursor.end) = (start, end);
                return Some(Ok((start, token, end)));
            }
            (self.cursor.start, self.cursor.end) = (start, end);
            if action == self.cursor.gears.tables().folded.trap {
                self.cursor.trapped();
                continue;
            }
            if DEFERS && self.cursor.defers(order) {
                return None;
            }
            let outcome = R::act(&mut Lex { scanner: self, source }, action);
            self.cursor.expect(order);
            let (start, end) = (self.cursor.start, self.cursor.end);
            // Each use builds its own item, so that the common one never goes through memory.
            let item = |outcome: Outcome<'i, R>| match outcome {
                Ok(token) => token.map(|token| Ok((start, token, end))),
                Err(error) => Some(Err(Error::new(ErrorKind::Action(error), start..end))),
            };
            if !self.queue.is_empty() {
                self.queue.extend(item(outcome));
            } else if !matches!(outcome, Ok(None)) {
                return item(outcome);
            }
        }
    }

    pub(super) fn enqueue(&mut self, item: ItemOf<'i, R>) {
        self.cursor.drop_lists();
        self.queue.push_back(item);
    }

    pub(super) fn has_queued(&self) -> bool {
        !self.queue.is_empty()
    }

    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.cursor.start..self.cursor.end
    }

    pub fn remainder(&self) -> &R::Input {
        // SAFETY: the cursor of a text lexer gives whole characters.
        unsafe { R::Input::from_bytes(self.cursor.unread()) }
    }

    pub fn locate(&self, offset: usize) -> Option<Location> {
        self.cursor.locate(offset)
    }

    pub fn pushed_input(&self, input: usize) -> Option<(&str, &R::Input)> {
        let (name, bytes) = self.cursor.pushed_input(input)?;
        // SAFETY: it was pushed as an `R::Input`.
        Some((name, unsafe { R::Input::from_bytes(bytes) }))
    }

    #[inline]
    pub fn data(&self) -> &R::Data<'i> {
        &self.data
    }

    #[inline]
    pub fn data_mut(&mut self) -> &mut R::Data<'i> {
        &mut self.data
    }

    pub fn into_data(self) -> R::Data<'i> {
        self.data
    }

    #[inline]
    pub fn mode(&self) -> R::Mode {
        R::mode(self.cursor.modes.current)
    }

    pub fn begin(&mut self, mode: R::Mode) {
        self.cursor.modes.current = R::mode_index(mode);
        self.cursor.mode_was_set();
    }

    pub fn push(&mut self, mode: R::Mode) {
        self.cursor.modes.push(R::mode_index(mode));
        self.cursor.mode_was_set();
    }

    pub fn pop(&mut self) -> bool {
        let has_popped: bool = self.cursor.modes.pop();
        self.cursor.mode_was_set();
        has_popped
    }

    pub fn take_echo(&mut self) -> Vec<u8> {
        self.cursor.take_echo()
    }

    /// The bytes that the gears have read so far, counting each time.
    pub fn steps(&self) -> usize {
        self.cursor.gears.steps
    }
}

impl<'i, R: Rules> Clone for Scanner<'i, R>
where
    R::Data<'i>: Clone,
    R::Token<'i>: Clone,
    R::Error<'i>: Clone,
{
    fn clone(&self) -> Self {
        Scanner { queue: self.queue.clone(), data: self.data.clone(), next: 0, cursor: self.cursor.clone() }
    }
}

impl<'i, R: Rules> Scanner<'i, R> {
    /// Clones a lexer that never emits, whose tokens therefore need not be `Clone`.
    #[must_use]
    pub fn clone_with(&self, clone_data: fn(&R::Data<'i>) -> R::Data<'i>) -> Self {
        debug_assert!(self.queue.is_empty());
        Self::around(self.cursor.clone(), clone_data(&self.data))
    }
}
