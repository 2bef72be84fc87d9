//! Finding the next match when none is listed.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::super::buffer::Source;
use super::super::context::{Candidate, candidates, token_length};
use super::super::error::{Error, ErrorKind};
use super::super::folded::Order;
use super::super::input::unit_length;
use super::super::step::{DEAD, Scan, StepTable};
use super::super::tables::{Accept, ActionId, Appetite, SKIP, Tables};
use super::super::window::Edge;
use super::Cursor;

/// What the cursor has come to. Its span is the cursor's.
#[derive(Clone, Copy)]
pub(in super::super) enum Event {
    /// The gears have listed more matches.
    Listed,
    /// An action to run.
    Match(Order),
    /// See [`Cursor::take_fault`].
    Fault,
    /// The end, or the end of the chunks so far.
    Nothing,
}

/// A back-up shorter than this is not worth remembering.
const LEAST_NOTED: usize = 16;

impl Cursor<'_> {
    /// Moves to the next match that is not skipped. What is listed must be used up,
    /// and `near` is the index that the last list was read to.
    ///
    /// This ends the loan of text that was lent briefly.
    #[inline(never)]
    pub fn advance(&mut self, near: usize, source: &mut dyn Source) -> Event {
        self.gears.drop_lists();
        loop {
            if !self.is_edited {
                if !self.gears.is_through(&self.window) {
                    if self.gears.refill(&self.window, self.modes.current, self.reach, near) {
                        return Event::Listed;
                    }
                } else if self.extras.is_none() && self.gears.tables().at_end(self.modes.current) == SKIP {
                    (self.start, self.end, self.is_edited, self.is_finished) =
                        (self.gears.resume, self.gears.resume, true, true);
                    return Event::Nothing;
                }
            }
            if let Some(event) = self.step(source) {
                return event;
            }
        }
    }

    /// The current token ran into a trap of the folded table.
    pub fn trapped(&mut self) {
        self.gears.trapped(self.start, self.end);
        self.end = self.start;
    }

    /// An action has run. If the mode is not the expected one, what is listed is wrong.
    #[inline(always)]
    pub fn expect(&mut self, order: Order) {
        if self.modes.current != order.mode() {
            self.drop_lists();
        }
    }

    #[inline]
    pub fn drop_lists(&mut self) {
        self.gears.resume_at(self.position());
    }

    pub fn take_fault(&mut self) -> Error {
        let span = self.extras.as_mut().and_then(|extras| extras.fault_span.take());
        Error::new(self.fault.take().unwrap_or(ErrorKind::Unmatched), span.unwrap_or(self.start..self.end))
    }

    pub fn never_defer(&mut self) {
        self.extras().is_eager = true;
    }

    /// Puts off the current action if it may read further than the chunks reach.
    pub fn defers(&mut self, order: Order) -> bool {
        let must_wait: bool = match self.gears.tables().appetite(order.action()) {
            Appetite::Nothing => false,
            Appetite::OneUnit => self.position() == self.window.end() && self.pushed_back() == 0,
            Appetite::Everything => true,
        };
        if !must_wait || self.window.is_whole() || self.extras().is_eager {
            return false;
        }
        self.edit();
        self.extras().deferred = Some(order);
        true
    }

    /// Settles what the last action did, or makes one match in the step gear. `None` is progress
    /// that has nothing to show.
    #[inline(never)]
    fn step(&mut self, source: &mut dyn Source) -> Option<Event> {
        if self.fault.is_some() {
            return Some(Event::Fault);
        }
        if self.is_finished {
            return Some(Event::Nothing);
        }
        let mut paused: Option<Scan> = None;
        if let Some(extras) = &mut self.extras {
            extras.retired.clear();
            if let Some(order) = extras.deferred.take() {
                return Some(Event::Match(order));
            }
            paused = extras.scan.take();
        }
        let scan: Scan = if let Some(scan) = paused {
            scan
        } else if core::mem::take(&mut self.is_rejected) {
            return self.take_next_best();
        } else {
            self.begin_match()?
        };
        self.run_scan(scan, source)
    }

    /// Starts a token, unless the gears can take over again.
    fn begin_match(&mut self) -> Option<Scan> {
        self.switch_inputs();
        self.is_at_end = false;
        if self.is_finished {
            return None;
        }
        let by_window: bool = self.window.starts_line(self.gears.resume);
        let is_joined: bool = core::mem::take(&mut self.wants_more);
        if !self.is_edited {
            self.at_line_start = by_window;
        } else if !is_joined && self.pushed_back() == 0 && self.at_line_start == by_window {
            (self.is_edited, self.is_spliced) = (false, false);
            return None;
        }
        if !is_joined {
            self.begin_token();
        }
        Some(self.fresh_scan())
    }

    fn fresh_scan(&self) -> Scan {
        let start: usize = 2 * usize::from(self.modes.current) + usize::from(self.at_line_start);
        Scan::new(self.gears.tables().automaton.start(start))
    }

    /// The mode was changed between two tokens, so a match that waits for input starts again.
    pub fn mode_was_set(&mut self) {
        self.drop_lists();
        let fresh: Scan = self.fresh_scan();
        if let Some(scan) = self.extras.as_mut().and_then(|extras| extras.scan.as_mut()) {
            *scan = fresh;
        }
    }

    fn run_scan(&mut self, mut scan: Scan, source: &mut dyn Source) -> Option<Event> {
        let table: &StepTable<'_> = &self.gears.tables().automaton;
        loop {
            self.feed(&mut scan, table);
            if scan.read > self.reach.saturating_sub(self.end - self.start) {
                self.fail_for_good(ErrorKind::TokenTooLong);
                self.extras().fault_span = Some(self.start..self.start.saturating_add(self.reach));
                return None;
            }
            let is_empty: bool = self.pushed_back() == 0 && self.gears.resume == self.window.end();
            if !is_empty && (scan.is_decided(table) || self.window.is_whole()) {
                return self.take_match(scan);
            }
            if self.window.is_whole() {
                return self.meet_edge();
            }
            if !self.read_more(source, false) {
                if self.is_finished {
                    return None;
                }
                self.is_edited = true;
                self.extras().scan = Some(scan);
                return Some(Event::Nothing);
            }
            if is_empty
                && self.start == self.end
                && self.window.starts_line(self.gears.resume) == self.at_line_start
            {
                // Nothing has been read, so the other gears may have the new bytes.
                self.is_edited = false;
                return None;
            }
        }
    }

    /// Gives the scan all that it has not read yet, or just enough to pass the limit.
    #[inline]
    fn feed(&mut self, scan: &mut Scan, table: &StepTable<'_>) {
        let (before, pushed) = (scan.read, self.pushed_back());
        if let Some(extras) = self.extras.as_ref().filter(|_| scan.read < pushed) {
            let (front, back) = extras.pushback.as_slices();
            scan.feed(table, front);
            scan.feed(table, back);
        }
        if scan.state != DEAD {
            let offset: usize = self.gears.resume + (scan.read - pushed);
            let bytes: &[u8] = self.window.from(offset);
            let bytes: &[u8] = &bytes[..bytes.len().min(self.reach.saturating_add(1))];
            match &self.gears.memo {
                Some(memo) => scan.feed_minding(table, bytes, offset, memo),
                None => scan.feed(table, bytes),
            }
        }
        self.gears.steps += scan.read - before + 1;
    }

    /// Takes the token of a scan that can read no further.
    fn take_match(&mut self, mut scan: Scan) -> Option<Event> {
        let tables: &Tables<'_> = self.gears.tables();
        let at_end: bool = scan.state != DEAD && self.window.is_whole();
        if at_end {
            scan.finish(&tables.automaton);
        }
        let pushed: usize = self.pushed_back();
        let read: Cow<'_, [u8]> = if pushed == 0 {
            Cow::Borrowed(&self.window.from(self.gears.resume)[..scan.read])
        } else {
            Cow::Owned((0..scan.read).filter_map(|index| self.byte_ahead(index)).collect())
        };
        if scan.read - scan.accepted >= LEAST_NOTED && pushed == 0 {
            self.note_failure(&scan, &read);
        }
        if scan.accept == 0 {
            return self.take(None);
        }
        let accept: Accept = tables.accept(scan.accept);
        let length: usize = token_length(tables, accept.cut, &read[..scan.accepted], self.is_text);
        if accept.may_reject {
            let mut others: Vec<Candidate> =
                candidates(tables, scan.first_state, &read, at_end, self.is_text);
            others.pop();
            let before_match: usize = self.text_length();
            let extras = self.extras();
            (extras.candidates, extras.before_match) = (others, before_match);
        }
        let place: (usize, usize) = (self.gears.resume, pushed);
        let is_stuck: bool = length == 0 && !self.visits.is_new(place, &self.modes);
        self.take((!is_stuck).then_some(Candidate { action: accept.action, length }))
    }

    fn note_failure(&mut self, scan: &Scan, read: &[u8]) {
        let (tables, offset) = (self.gears.tables(), self.gears.resume);
        let in_vain: &[u8] = &read[scan.accepted..];
        self.gears.wasted = self.gears.wasted.saturating_add(in_vain.len());
        if self.gears.wasted > tables.tuning.patience {
            self.gears.steps += in_vain.len();
            let memo = self.gears.memo.get_or_insert_default();
            memo.note(&tables.automaton, scan.accepted_state, in_vain, offset + scan.accepted, offset);
        }
    }

    fn take_next_best(&mut self) -> Option<Event> {
        let is_at_end: bool = self.is_at_end;
        let extras = self.extras.as_deref_mut().filter(|_| !is_at_end)?;
        let (next, before_match) = (extras.candidates.pop(), extras.before_match);
        // The action for unmatched input is the last resort, and stands.
        if core::mem::replace(&mut extras.is_unmatched, false) {
            return None;
        }
        self.less(before_match);
        self.wants_more = false;
        let place: (usize, usize) = (self.gears.resume, self.pushed_back());
        match next {
            Some(Candidate { length: 0, .. }) if !self.visits.is_new(place, &self.modes) => self.take(None),
            _ => self.take(next),
        }
    }

    /// Adds a match to the token; `None` is one unit that no rule matches.
    fn take(&mut self, candidate: Option<Candidate>) -> Option<Event> {
        let tables: &Tables<'_> = self.gears.tables();
        let Candidate { action, length } = candidate.unwrap_or_else(|| Candidate {
            action: tables.unmatched,
            length: self.byte_ahead(0).map_or(0, |first| unit_length(first, self.is_text)),
        });
        if candidate.is_none() && action == SKIP {
            // Text kept by `more` is no part of the error, and does not leak into the next token.
            self.begin_token();
        }
        if length > 0 {
            self.at_line_start = self.byte_ahead(length - 1) == Some(b'\n');
        }
        self.extend(length);
        if let Some(extras) = &mut self.extras {
            extras.is_unmatched = candidate.is_none();
        }
        self.is_edited = self.is_spliced || length == 0;
        match (action, candidate) {
            (SKIP, None) => Some(Event::Fault),
            (SKIP, Some(_)) => None,
            _ => Some(Event::Match(Order::new(action, self.modes.current))),
        }
    }

    /// Nothing is left of the window, and nothing can be added to it.
    fn meet_edge(&mut self) -> Option<Event> {
        self.is_edited = true;
        if let Edge::Invalid(length) = self.window.edge {
            self.pass_invalid(usize::from(length));
            return Some(Event::Fault);
        }
        let action: ActionId = self.gears.tables().at_end(self.modes.current);
        if action != SKIP && self.visits.is_new((self.gears.resume, usize::MAX), &self.modes) {
            self.is_at_end = true;
            return Some(Event::Match(Order::new(action, self.modes.current)));
        }
        self.leave_input();
        None
    }

    /// Ends the lexer with an error.
    pub fn fail_for_good(&mut self, fault: ErrorKind) {
        self.fail(fault);
        self.is_finished = true;
    }

    /// Has the next item be an error, at the current token.
    pub fn fail(&mut self, fault: ErrorKind) {
        self.edit();
        self.fault.get_or_insert(fault);
    }
}
