//! Where a lexer stands: its input, its mode and its current token. Nothing here is generic, so
//! it is compiled once and not in every lexer.
//!
//! The quick path takes a listed match and stores its span. Whatever else an action does goes
//! through [`Cursor::edit`], which drops the lists, so that the next match is made by `advance`,
//! where all the bookkeeping is.
//!
//! # Lending
//! Actions get text for the lifetime `'i` of the input, even where it lies in memory that the
//! cursor owns: a stream's buffer, text that was put back, a pushed input. How that is kept sound
//! is the cursor's [`Lending`].

mod advance;
mod edit;
mod inputs;
mod matching;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

pub(super) use self::advance::Event;
use self::inputs::Inputs;
use super::buffer::Buffer;
use super::context::Candidate;
use super::error::ErrorKind;
use super::folded::Order;
use super::gears::Gears;
use super::location::Count;
use super::modes::{Modes, Visits};
use super::step::Scan;
use super::tables::Tables;
use super::window::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lending {
    /// Text may be kept for all of `'i`, so owned memory that has been lent is never freed.
    Forever,
    /// The owner of the cursor uses no text after it next calls [`Cursor::advance`].
    Briefly,
}

#[allow(clippy::struct_excessive_bools)]
pub(super) struct Cursor<'i> {
    pub gears: Gears<'i>,
    /// The span of the current token.
    pub start: usize,
    pub end: usize,
    pub modes: Modes,
    window: Window<'i>,
    is_text: bool,
    lending: Lending,
    /// Nothing is listed, `gears.resume` is the position, and `at_line_start` holds.
    is_edited: bool,
    at_line_start: bool,
    /// The token's text is in [`Extras::splice`], not in the window.
    is_spliced: bool,
    /// The next token is to be added to this one.
    wants_more: bool,
    is_rejected: bool,
    /// The current token is the end of an input.
    is_at_end: bool,
    is_finished: bool,
    /// An error has ended the lexer, so not even the running action may read on.
    is_broken: bool,
    /// An error to yield next.
    fault: Option<ErrorKind>,
    pub visits: Visits,
    /// The last place in the lexer's own input whose line was asked for.
    last_count: Cell<Count>,
    /// The most bytes that one match may read.
    reach: usize,
    extras: Option<Box<Extras<'i>>>,
}

/// What most lexers never need.
#[derive(Clone, Default)]
struct Extras<'i> {
    stream: Option<Buffer>,
    /// A match that waits for more of the stream.
    scan: Option<Scan>,
    /// An action that waits for more of the stream.
    deferred: Option<Order>,
    /// No action is to wait.
    is_eager: bool,
    /// Text that is read before the window's.
    pushback: VecDeque<u8>,
    splice: Vec<u8>,
    splice_is_lent: Cell<bool>,
    /// What `input` has taken since the end of a spliced token, and how many bytes `unput` has
    /// added. For other tokens, the window shows both.
    taken: Vec<u8>,
    added: usize,
    /// Memory that is no longer used, but has been lent briefly.
    retired: Vec<Vec<u8>>,
    /// The matches that are left for `reject`, and how much of the token came before them.
    candidates: Vec<Candidate>,
    before_match: usize,
    /// The current token is a unit that no rule matched.
    is_unmatched: bool,
    /// The span of the fault, where that is not the token's.
    fault_span: Option<Range<usize>>,
    inputs: Inputs<'i>,
    /// The echo, if it is captured.
    echo: Option<Vec<u8>>,
    /// What to add to the count of line feeds to get the line number, less one.
    line_bias: usize,
}

impl<'i> Cursor<'i> {
    /// # Safety
    /// With `is_text`, `input` and all text given to the cursor later must be UTF-8. With
    /// [`Lending::Briefly`], the caller must keep its terms.
    #[inline]
    pub unsafe fn new(tables: &'i Tables<'i>, input: &'i [u8], is_text: bool, lending: Lending) -> Self {
        let window: Window<'i> = Window::new(input, 0, is_text && !tables.keep_bom);
        Cursor {
            gears: Gears::new(tables, window.origin),
            start: window.origin,
            end: window.origin,
            modes: Modes::default(),
            window,
            is_text,
            lending,
            is_edited: false,
            at_line_start: true,
            is_spliced: false,
            wants_more: false,
            is_rejected: false,
            is_at_end: false,
            is_finished: false,
            is_broken: false,
            fault: None,
            visits: Visits::default(),
            last_count: Cell::default(),
            reach: usize::MAX,
            extras: None,
        }
    }

    /// The text of the current token: whole units.
    #[inline(always)]
    pub fn text(&self, is_text: bool) -> &'i [u8] {
        if self.is_spliced { self.lend_splice() } else { self.window.units(self.start, self.end, is_text) }
    }

    #[cold]
    fn lend_splice(&self) -> &'i [u8] {
        let Some(extras) = &self.extras else { return &[] };
        extras.splice_is_lent.set(true);
        // SAFETY: the bytes of a splice that has been lent are not changed or moved, but retired.
        unsafe { &*core::ptr::from_ref::<[u8]>(&extras.splice) }
    }

    /// Keeps `bytes`, which may have been lent, for as long as they may be used.
    fn retire(&mut self, bytes: Vec<u8>) {
        match self.lending {
            Lending::Forever => core::mem::forget(bytes),
            Lending::Briefly => self.extras().retired.push(bytes),
        }
    }

    /// Takes the splice, leaving an empty one that has not been lent.
    fn take_splice(&mut self) -> Vec<u8> {
        let extras: &mut Extras<'i> = self.extras();
        let splice: Vec<u8> = core::mem::take(&mut extras.splice);
        if !extras.splice_is_lent.replace(false) {
            return splice;
        }
        let copy: Vec<u8> = splice.clone();
        self.retire(splice);
        copy
    }

    fn extras(&mut self) -> &mut Extras<'i> {
        self.extras.get_or_insert_with(Box::default)
    }

    /// How many bytes have been put back.
    #[inline]
    fn pushed_back(&self) -> usize {
        self.extras.as_ref().map_or(0, |extras| extras.pushback.len())
    }

    /// The offset in the window from which the lexer reads on.
    #[inline]
    fn position(&self) -> usize {
        if self.is_edited { self.gears.resume } else { self.end }
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished && self.fault.is_none()
    }
}

impl Clone for Cursor<'_> {
    fn clone(&self) -> Self {
        let mut gears: Gears<'_> = self.gears.clone();
        gears.resume = self.position();
        let mut clone: Cursor<'_> = Cursor {
            gears,
            modes: self.modes.clone(),
            fault: self.fault.clone(),
            visits: self.visits.clone(),
            last_count: self.last_count.clone(),
            extras: self.extras.clone(),
            ..*self
        };
        if let Some(extras) = &mut clone.extras {
            extras.splice_is_lent.set(false);
            extras.retired.clear();
            clone.refresh_window();
        }
        clone
    }
}

impl Drop for Cursor<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.extras.is_some() {
            self.take_splice();
        }
    }
}
