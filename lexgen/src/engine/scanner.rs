//! The iterator: it takes matches from the cursor and runs their actions, each when its token
//! is asked for. A generated lexer is a thin wrapper around it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::Item;
use super::buffer::{Given, Source};
use super::cursor::{Cursor, Event, Lending};
use super::error::{Error, ErrorKind};
use super::folded::Order;
use super::input::sealed::Input as _;
use super::lex::Lex;
use super::location::Location;
use super::rules::Rules;
use super::tables::Tables;

pub(super) type ItemOf<'i, R> = Item<<R as Rules>::Token<'i>, <R as Rules>::Error<'i>>;

/// A lexer with the actions `R`. Its methods are documented on generated lexers.
pub struct Scanner<'i, R: Rules> {
    /// Items that an action emitted. They may borrow from the cursor, so they are dropped first.
    /// While there are any, nothing is listed.
    queue: VecDeque<ItemOf<'i, R>>,
    data: R::Data<'i>,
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
        Scanner { queue: VecDeque::new(), data, cursor }
    }

    #[inline(always)]
    pub fn next_item(&mut self) -> Option<ItemOf<'i, R>> {
        self.next_from::<false>(&mut Given)
    }

    /// With `DEFERS`, an action that may read ahead waits until the input is there.
    #[inline(always)]
    pub(super) fn next_from<const DEFERS: bool>(&mut self, source: &mut dyn Source) -> Option<ItemOf<'i, R>> {
        loop {
            let order: Order = match self.cursor.pop() {
                Some(order) => order,
                None if !self.queue.is_empty() => return self.queue.pop_front(),
                None => match self.cursor.advance(source) {
                    Event::Match(order) => order,
                    Event::Fault => {
                        let fault: Error = self.cursor.take_fault();
                        return Some(Err(Error {
                            kind: fault.kind.map(|never| match never {}),
                            start: fault.start,
                            end: fault.end,
                        }));
                    }
                    Event::Nothing => return None,
                },
            };
            let action: u16 = order.action();
            if R::LAST_PLAIN > 0 && action <= R::LAST_PLAIN {
                return Some(Ok((self.cursor.start, R::plain(action), self.cursor.end)));
            }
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
            let item: ItemOf<'i, R> = match outcome {
                Ok(Some(token)) => Ok((start, token, end)),
                Ok(None) => continue,
                Err(error) => Err(Error::new(ErrorKind::Action(error), start..end)),
            };
            if self.queue.is_empty() {
                return Some(item);
            }
            self.queue.push_back(item);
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
        Scanner { queue: self.queue.clone(), data: self.data.clone(), cursor: self.cursor.clone() }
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
