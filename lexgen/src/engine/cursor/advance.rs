//! What comes next when nothing is listed: a new list, what the last action left to settle, a
//! match in the step gear, or the end of an input.

use super::super::buffer::Source;
use super::super::error::{Error, ErrorKind};
use super::super::folded::Order;
use super::super::modes::Visits;
use super::super::step::Scan;
use super::super::tables::{ActionId, Appetite, SKIP};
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
                    if self.gears.refill(&self.window, &self.modes, self.reach, near) {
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
            self.gears.note_wrong_mode();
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
        // An action that wants more than the limit fails without waiting.
        let is_full: bool = self.window.end() - self.start > self.reach.saturating_add(1);
        if !must_wait || is_full || self.window.is_whole() || self.extras().is_eager {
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
        if self.must_switch() {
            self.switch_inputs();
        }
        if core::mem::take(&mut self.is_at_end) && self.in_sight() > 0 {
            // The action for the end has handed text back, so the next end is a new one.
            self.visits = Visits::default();
        }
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
        if is_joined {
            self.extend(0);
        } else {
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

    /// Nothing is left of the window, and nothing can be added to it.
    pub(super) fn meet_edge(&mut self) -> Option<Event> {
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

    /// Ends the lexer with an error, which takes the place of any lesser one.
    pub fn fail_for_good(&mut self, fault: ErrorKind) {
        self.terminate();
        if !core::mem::replace(&mut self.is_broken, true) {
            self.fault = Some(fault);
        }
    }

    /// Has the next item be an error, at the current token.
    pub fn fail(&mut self, fault: ErrorKind) {
        self.edit();
        self.fault.get_or_insert(fault);
    }
}
