//! One match in the step gear, over the pushback and the window, and the token that it makes.
//!
//! A result of `None` is progress that has nothing to show.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::super::buffer::Source;
use super::super::context::{Candidate, candidates, token_length};
use super::super::error::ErrorKind;
use super::super::folded::Order;
use super::super::input::unit_length;
use super::super::step::{DEAD, Scan, StepTable};
use super::super::tables::{Accept, SKIP, Tables};
use super::{Cursor, Event};

/// A back-up shorter than this is not worth remembering.
const LEAST_NOTED: usize = 16;

impl Cursor<'_> {
    /// Reads until the match is decided, or must wait for a chunk.
    pub(super) fn run_scan(&mut self, mut scan: Scan, source: &mut dyn Source) -> Option<Event> {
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
                && !self.is_spliced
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
        let is_stuck: bool = length == 0 && !self.visits.allows_empty(place, &self.modes);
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

    /// Takes the match that follows a rejected one.
    pub(super) fn take_next_best(&mut self) -> Option<Event> {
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
            Some(Candidate { length: 0, .. }) if !self.visits.allows_empty(place, &self.modes) => {
                self.take(None)
            }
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
        self.is_edited = self.is_spliced || length == 0 || self.must_switch();
        match (action, candidate) {
            (SKIP, None) => Some(Event::Fault),
            (SKIP, Some(_)) => None,
            _ => Some(Event::Match(Order::new(action, self.modes.current))),
        }
    }
}
