//! Where the window comes from: the lexer's own input, a stream, or an input that an action pushed.
//!
//! Each pushed input has its own range of offsets, in the upper half of `usize`, so an offset
//! alone says which input it is in.

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::super::buffer::{Buffer, Source};
use super::super::error::ErrorKind;
use super::super::gears::Gears;
use super::super::location::{Count, Location};
use super::super::window::Window;
use super::{Cursor, Lending};

const FIRST_PUSHED_OFFSET: usize = usize::MAX / 2 + 1;
const DEEPEST: usize = 200;

/// Inputs are numbered as in [`Location::input`].
#[derive(Clone, Default)]
pub(super) struct Inputs<'i> {
    current: usize,
    /// The lexer's own input, once another has been pushed, unless it is a stream.
    own: Option<Window<'i>>,
    /// Every input that was ever pushed, since offsets into it may still be asked about.
    pushed: Vec<Pushed<'i>>,
    suspended: Vec<Suspended<'i>>,
    /// What the running action has asked for: an input to enter, or `None` to leave one.
    switches: Vec<Option<usize>>,
}

#[derive(Clone)]
struct Pushed<'i> {
    name: String,
    bytes: Cow<'i, [u8]>,
    base: usize,
    last_count: Cell<Count>,
}

#[derive(Clone)]
struct Suspended<'i> {
    input: usize,
    gears: Gears<'i>,
    pushback: VecDeque<u8>,
    at_line_start: bool,
    line_bias: usize,
}

impl<'i> Cursor<'i> {
    /// Makes the input a stream, which is empty so far.
    pub fn open_stream(&mut self) {
        let buffer: Buffer = Buffer::new(self.is_text, self.skips_bom());
        self.extras().stream = Some(buffer);
        self.refresh_window();
    }

    pub fn set_reach(&mut self, reach: usize) {
        self.drop_lists();
        self.reach = reach;
    }

    fn skips_bom(&self) -> bool {
        self.is_text && !self.gears.tables().keep_bom
    }

    fn window_of(&self, input: usize) -> Option<Window<'i>> {
        let Some(extras) = &self.extras else { return Some(self.window) };
        if let Some(index) = input.checked_sub(1) {
            let pushed: &Pushed<'i> = extras.inputs.pushed.get(index)?;
            let Window { base, origin, edge, .. } = Window::new(&pushed.bytes, pushed.base, self.skips_bom());
            // SAFETY: the bytes are borrowed for `'i`, or else lent briefly and kept until the cursor goes.
            return Some(unsafe { Window::unbound(&pushed.bytes, base, origin, edge) });
        }
        // SAFETY: every `make_room` is followed by `refresh_window`.
        let stream: Option<Window<'i>> = extras.stream.as_ref().map(|buffer| unsafe { buffer.window() });
        stream.or(extras.inputs.own).or(Some(self.window))
    }

    fn current_input(&self) -> usize {
        self.extras.as_ref().map_or(0, |extras| extras.inputs.current)
    }

    pub(super) fn refresh_window(&mut self) {
        self.window = self.window_of(self.current_input()).unwrap_or(self.window);
        if self.gears.resume < self.window.origin {
            // A stream has turned out to begin with a byte-order mark.
            (self.gears.resume, self.start, self.end) =
                (self.window.origin, self.window.origin, self.window.origin);
        }
    }

    /// Reads once from the stream. Returns false if it has nothing yet, or fails. `lent` says
    /// whether text from the window may still be in use.
    pub(super) fn read_more(&mut self, source: &mut dyn Source, lent: bool) -> bool {
        self.read_into_room(0, source, lent).unwrap_or_else(|fault| {
            self.fail_for_good(fault);
            let reached: usize = self.window.end();
            self.extras().fault_span = Some(reached..reached);
            false
        })
    }

    /// Makes room for `wanted` bytes of the stream, and reads once.
    pub fn read_into_room(
        &mut self,
        wanted: usize,
        source: &mut dyn Source,
        lent: bool,
    ) -> Result<bool, ErrorKind> {
        let in_use: usize = self.start.min(self.position()).min(self.gears.resume);
        let Some(extras) = self.extras.as_deref_mut() else { return Ok(false) };
        let Some(buffer) = extras.stream.as_mut().filter(|buffer| !buffer.is_closed()) else {
            return Ok(false);
        };
        let suspended = extras.inputs.suspended.first().filter(|outermost| outermost.input == 0);
        let keep_from: usize = match suspended {
            Some(outermost) => outermost.gears.resume,
            None if extras.inputs.current == 0 => in_use,
            None => return Ok(false),
        };
        extras.retired.extend(buffer.make_room(wanted, keep_from, lent, &self.last_count));
        // The window must not dangle if the source panics.
        self.refresh_window();
        let outcome = self.extras().stream.as_mut().map_or(Ok(false), |buffer| buffer.read(source));
        self.refresh_window();
        outcome
    }

    pub fn close_stream(&mut self) {
        if let Some(buffer) = &mut self.extras().stream {
            buffer.close();
        }
        self.refresh_window();
    }

    /// Steps over the bad bytes at the window's edge. The fault for them has its own span.
    pub(super) fn pass_invalid(&mut self, length: usize) {
        let Some(buffer) = self.extras.as_mut().and_then(|extras| extras.stream.as_mut()) else { return };
        let after: usize = buffer.pass_invalid(length, &self.last_count);
        self.gears.resume_at(after);
        (self.start, self.end, self.is_spliced, self.at_line_start) = (after, after, false, false);
        self.refresh_window();
        self.fault = Some(ErrorKind::InvalidUtf8);
        self.extras().fault_span = Some(after - length..after);
    }

    /// Has the lexer read `bytes` next, once the running action is over.
    pub fn push_input(&mut self, name: String, bytes: Cow<'i, [u8]>) {
        self.edit();
        if self.input_depth() >= DEEPEST {
            return self.fail(ErrorKind::InputsTooDeep);
        }
        let bytes: Cow<'i, [u8]> = match (self.lending, bytes) {
            (Lending::Forever, Cow::Owned(bytes)) => Cow::Borrowed(bytes.leak()),
            (Lending::Forever, borrowed) => borrowed,
            // What seems borrowed for `'i` may be text that was lent briefly.
            (Lending::Briefly, bytes) => Cow::Owned(bytes.into_owned()),
        };
        let inputs: &mut Inputs<'i> = &mut self.extras().inputs;
        let base: usize =
            inputs.pushed.last().map_or(FIRST_PUSHED_OFFSET, |last| last.base + last.bytes.len() + 1);
        inputs.pushed.push(Pushed { name, bytes, base, last_count: Cell::default() });
        inputs.switches.push(Some(inputs.pushed.len()));
    }

    pub fn pop_input(&mut self) {
        self.edit();
        self.extras().inputs.switches.push(None);
    }

    /// How many inputs wait for the current one to end.
    pub fn input_depth(&self) -> usize {
        self.extras.as_ref().map_or(0, |extras| extras.inputs.suspended.len())
    }

    /// Whether an action has asked to enter or leave an input, and that is still to be done.
    #[inline]
    pub(super) fn must_switch(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| !extras.inputs.switches.is_empty())
    }

    /// Carries out what the last action asked for.
    pub(super) fn switch_inputs(&mut self) {
        // Text that was put back at the end keeps the input open.
        self.is_at_end &= self.in_sight() == 0;
        let mut switches = core::mem::take(&mut self.extras().inputs.switches).into_iter().peekable();
        while let Some(switch) = switches.next() {
            match switch {
                // To leave and enter is to replace, even the outermost input.
                None if matches!(switches.peek(), Some(Some(_))) => self.is_at_end = true,
                None => self.leave_input(),
                Some(input) => self.enter_input(input),
            }
        }
    }

    /// An input that has ended is not returned to, so one can follow another without nesting.
    fn enter_input(&mut self, input: usize) {
        let (own, is_over, at_line_start) =
            (self.window, core::mem::take(&mut self.is_at_end), self.at_line_start);
        let fresh: Gears<'i> = Gears::new(self.gears.tables(), 0);
        let gears: Gears<'i> = core::mem::replace(&mut self.gears, fresh);
        let extras = self.extras();
        let (pushback, line_bias) =
            (core::mem::take(&mut extras.pushback), core::mem::take(&mut extras.line_bias));
        let left: usize = core::mem::replace(&mut extras.inputs.current, input);
        if left == 0 {
            extras.inputs.own = Some(own);
        }
        if !is_over {
            extras.inputs.suspended.push(Suspended {
                input: left,
                gears,
                pushback,
                at_line_start,
                line_bias,
            });
        }
        (self.at_line_start, self.wants_more, self.is_spliced) = (true, false, false);
        self.refresh_window();
    }

    /// Goes back to the input that waits, or ends the lexer.
    pub(super) fn leave_input(&mut self) {
        let Some(outer) = self.extras.as_mut().and_then(|extras| extras.inputs.suspended.pop()) else {
            return self.terminate();
        };
        let extras = self.extras();
        (extras.inputs.current, extras.pushback, extras.line_bias) =
            (outer.input, outer.pushback, outer.line_bias);
        (self.gears, self.at_line_start) = (outer.gears, outer.at_line_start);
        (self.wants_more, self.is_spliced, self.is_at_end) = (false, false, false);
        (self.start, self.end) = (self.gears.resume, self.gears.resume);
        self.refresh_window();
    }

    /// The name and the bytes of a pushed input.
    pub fn pushed_input(&self, input: usize) -> Option<(&str, &[u8])> {
        let pushed: &Pushed<'i> = self.extras.as_ref()?.inputs.pushed.get(input.checked_sub(1)?)?;
        Some((&pushed.name, &pushed.bytes))
    }

    /// The input that `offset` is in, where that input's offsets begin, and the count there.
    fn count(&self, offset: usize) -> Option<(usize, usize, Count)> {
        let pushed: &[Pushed<'i>] = self.extras.as_ref().map_or(&[], |extras| &extras.inputs.pushed);
        let input: usize = pushed.partition_point(|pushed| pushed.base <= offset);
        let window: Window<'i> = self.window_of(input)?;
        let stream: Option<&Buffer> = self.extras.as_ref().and_then(|extras| extras.stream.as_ref());
        let first: Count = Count::first(window.bytes(), window.base);
        let (first, last, base) = match input.checked_sub(1) {
            Some(index) => (first, &pushed[index].last_count, window.base),
            None => (stream.map_or(first, Buffer::dropped), &self.last_count, 0),
        };
        let passed: Option<Count> = stream.and_then(|buffer| buffer.invalid_at(offset));
        Some((input, base, passed.or_else(|| first.seek(last, window.bytes(), window.base, offset))?))
    }

    pub fn locate(&self, offset: usize) -> Option<Location> {
        let (input, base, count) = self.count(offset)?;
        Some(count.location(input, offset - base))
    }

    /// The place of the current token, or for text put back in a stream, the nearest that is known.
    pub fn location(&self) -> Location {
        self.locate(self.start)
            .or_else(|| self.locate(self.window.base))
            .unwrap_or(Count::default().location(0, 0))
    }

    /// flex's `yylineno`: one more than the line feeds that have been read.
    pub fn line_number(&self) -> usize {
        let read: usize = self.count(self.position()).map_or(0, |(.., count)| count.line_feeds);
        let Some(extras) = &self.extras else { return read + 1 };
        let put_back: usize = extras.pushback.iter().filter(|&&byte| byte == b'\n').count();
        (read + 1).wrapping_add(extras.line_bias).saturating_sub(put_back)
    }

    pub fn set_line_number(&mut self, line: usize) {
        let change: usize = line.wrapping_sub(self.line_number());
        let bias: &mut usize = &mut self.extras().line_bias;
        *bias = bias.wrapping_add(change);
    }
}
