//! What an action can do to the token and to the input after it.
//!
//! The input ahead is the pushback and then the window. A token that takes text from the pushback
//! is *spliced*: its text is a copy, and its span is that of the bytes that it stands in for.

use alloc::vec::Vec;

use super::super::buffer::Source;
use super::super::error::ErrorKind;
use super::super::input::{is_continuation, unit_length, unit_start};
use super::Cursor;

impl<'i> Cursor<'i> {
    /// Leaves the quick path, until the next match. As in flex, whether that match is at the start
    /// of a line is fixed here, and handing input back does not change it.
    #[inline]
    pub fn edit(&mut self) {
        if !self.is_edited {
            self.gears.resume_at(self.end);
            (self.is_edited, self.at_line_start) = (true, self.window.starts_line(self.end));
        }
    }

    pub fn more(&mut self) {
        self.edit();
        self.wants_more = true;
    }

    pub fn reject(&mut self) {
        self.edit();
        self.is_rejected = true;
    }

    pub fn terminate(&mut self) {
        self.edit();
        self.is_finished = true;
    }

    pub fn is_at_line_start(&self) -> bool {
        if self.is_edited { self.at_line_start } else { self.window.starts_line(self.end) }
    }

    pub fn set_at_line_start(&mut self, at_line_start: bool) {
        self.edit();
        self.at_line_start = at_line_start;
    }

    /// The offset of the next unit. Text that was put back takes the place of what came before it.
    fn offset_ahead(&self) -> usize {
        let offset: usize = self.gears.resume.saturating_sub(self.pushed_back()).max(self.window.origin);
        match offset.checked_sub(self.window.base) {
            Some(at) => self.window.base + unit_start(self.window.bytes(), at, self.is_text),
            None => offset,
        }
    }

    /// Makes the token an empty one, just before the input ahead.
    #[inline]
    pub(super) fn begin_token(&mut self) {
        self.is_spliced = self.pushed_back() > 0;
        self.start = self.gears.resume;
        if self.is_spliced {
            self.take_splice();
            self.take_detour();
            self.start = self.offset_ahead();
        }
        self.end = self.start;
    }

    /// What `input` took and how much `unput` added after a spliced token, which is then forgotten.
    fn take_detour(&mut self) -> (Vec<u8>, usize) {
        let extras = self.extras();
        (core::mem::take(&mut extras.taken), core::mem::take(&mut extras.added))
    }

    pub(super) fn text_length(&self) -> usize {
        match &self.extras {
            Some(extras) if self.is_spliced => extras.splice.len(),
            _ => self.end - self.start,
        }
    }

    /// Adds to the token the next `length` bytes, or as many as are in sight, and the rest of a
    /// unit that this would split. What `input` took comes along, unless `unput` has replaced it.
    #[inline]
    pub(super) fn extend(&mut self, mut length: usize) {
        length = length.min(self.in_sight());
        while self.is_text && self.byte_ahead(length).is_some_and(is_continuation) {
            length += 1;
        }
        if self.is_spliced || self.pushed_back() > 0 || self.gears.resume < self.end {
            return self.extend_splice(length);
        }
        self.gears.resume += length;
        self.end = self.gears.resume;
    }

    #[cold]
    fn extend_splice(&mut self, length: usize) {
        let (taken, added) = self.take_detour();
        let mut bytes: Vec<u8> = if added == 0 { taken } else { Vec::new() };
        if !self.is_spliced {
            bytes = self.text(self.is_text).to_vec();
            self.take_splice();
        }
        bytes.extend((0..length).filter_map(|index| self.byte_ahead(index)));
        self.pass(length);
        // A splice that has been lent may grow, but only in place.
        if self.extras().splice.spare_capacity_mut().len() < bytes.len() {
            let mut splice: Vec<u8> = self.take_splice();
            splice.reserve(bytes.len().max(splice.len()));
            self.extras().splice = splice;
        }
        self.extras().splice.extend_from_slice(&bytes);
        (self.is_spliced, self.end) = (true, self.offset_ahead().max(self.start));
    }

    /// Moves past bytes that are in sight.
    fn pass(&mut self, length: usize) {
        let pushed: usize = length.min(self.pushed_back());
        if pushed > 0 {
            self.extras().pushback.drain(..pushed);
        }
        self.gears.resume += length - pushed;
    }

    /// Cuts the token to `length` bytes and hands the rest back. It keeps whole units: fewer
    /// bytes, unless that would leave none. It undoes `input` and `unput`.
    pub fn less(&mut self, length: usize) {
        self.edit();
        let is_text: bool = self.is_text;
        let whole_units = |text: &[u8]| match unit_start(text, length.min(text.len()), is_text) {
            0 if length > 0 && !text.is_empty() => unit_length(text[0], is_text),
            kept => kept,
        };
        if self.is_spliced {
            let mut splice: Vec<u8> = self.take_splice();
            let kept: usize = whole_units(&splice);
            let (taken, added) = self.take_detour();
            self.pass(added);
            self.put_back(&taken);
            self.put_back(&splice[kept..]);
            splice.truncate(kept);
            self.extras().splice = splice;
            self.end = self.offset_ahead().max(self.start);
        } else {
            self.end = self.start + whole_units(self.text(is_text));
            self.gears.resume = self.end;
            if let Some(extras) = &mut self.extras {
                extras.pushback.clear();
            }
        }
    }

    /// Puts whole units in front of the input.
    pub fn unput(&mut self, bytes: &[u8]) {
        self.edit();
        if self.is_spliced {
            let extras = self.extras();
            match extras.taken.strip_suffix(bytes).filter(|_| extras.added == 0) {
                Some(rest) => extras.taken.truncate(rest.len()),
                None => extras.added += bytes.len(),
            }
        }
        self.put_back(bytes);
    }

    /// If the bytes were there before, this is a step back.
    fn put_back(&mut self, bytes: &[u8]) {
        let first: usize = self.window.origin.max(self.window.base) - self.window.base;
        let behind: &[u8] = &self.window.bytes()[first..self.gears.resume - self.window.base];
        if self.pushed_back() == 0 && behind.ends_with(bytes) {
            self.gears.resume -= bytes.len();
        } else {
            let pushback = &mut self.extras().pushback;
            bytes.iter().rev().for_each(|&byte| pushback.push_front(byte));
        }
    }

    /// How many bytes ahead can be looked at without reading.
    #[inline]
    pub(super) fn in_sight(&self) -> usize {
        self.pushed_back() + (self.window.end() - self.gears.resume)
    }

    #[inline]
    pub(super) fn byte_ahead(&self, index: usize) -> Option<u8> {
        match index.checked_sub(self.pushed_back()) {
            Some(index) => self.window.from(self.gears.resume).get(index).copied(),
            None => self.extras.as_ref()?.pushback.get(index).copied(),
        }
    }

    /// Reads until `length` bytes are in sight, and returns whether there are so many.
    #[inline]
    fn look_ahead(&mut self, length: usize, source: &mut dyn Source) -> bool {
        self.edit();
        if self.extras.is_none() {
            self.window.end() - self.gears.resume >= length
        } else {
            self.read_ahead(length, source)
        }
    }

    fn read_ahead(&mut self, length: usize, source: &mut dyn Source) -> bool {
        loop {
            let seen: usize =
                self.gears.resume.saturating_sub(self.start).saturating_add(length.min(self.in_sight()));
            if seen > self.reach.saturating_add(1) {
                self.fail_for_good(ErrorKind::TokenTooLong);
                return false;
            }
            if self.in_sight() >= length {
                return true;
            }
            if self.window.is_whole() || self.is_broken {
                return false;
            }
            if !self.read_more(source, true) {
                self.fail_for_good(ErrorKind::ReadPastChunks);
            }
        }
    }

    /// The unit that begins `index` bytes ahead, and its length.
    #[inline(always)]
    pub fn unit_ahead(&mut self, index: usize, source: &mut dyn Source) -> Option<([u8; 4], usize)> {
        match self.window.from(self.position()).get(index) {
            Some(&byte) if byte.is_ascii() && self.extras.is_none() => Some(([byte, 0, 0, 0], 1)),
            _ => self.any_unit_ahead(index, source),
        }
    }

    fn any_unit_ahead(&mut self, index: usize, source: &mut dyn Source) -> Option<([u8; 4], usize)> {
        if !self.look_ahead(index + 1, source) {
            return None;
        }
        let length: usize = unit_length(self.byte_ahead(index)?, self.is_text);
        let mut unit: [u8; 4] = [0; 4];
        for (at, byte) in unit[..length].iter_mut().enumerate() {
            *byte = self.byte_ahead(index + at)?;
        }
        Some((unit, length))
    }

    /// Takes the next unit out of the input, without adding it to the token.
    pub fn input(&mut self, source: &mut dyn Source) -> Option<([u8; 4], usize)> {
        self.edit();
        let (unit, length) = self.unit_ahead(0, source)?;
        self.pass(length);
        if self.is_spliced {
            let extras = self.extras();
            match extras.added.checked_sub(length) {
                Some(added) => extras.added = added,
                None => extras.taken.extend_from_slice(&unit[..length]),
            }
        }
        self.at_line_start = unit[0] == b'\n';
        Some((unit, length))
    }

    pub fn bump(&mut self, length: usize, source: &mut dyn Source) {
        self.look_ahead(length, source);
        if let Some(last) = length.min(self.in_sight()).checked_sub(1) {
            self.at_line_start = self.byte_ahead(last) == Some(b'\n');
            self.extend(length);
        }
    }

    /// Adds to the token all up to the end of the first `terminator`, or else all that is left.
    pub fn bump_until(&mut self, terminator: &[u8], source: &mut dyn Source) -> bool {
        let mut index: usize = 0;
        while self.look_ahead(index + terminator.len(), source) {
            if (index..).zip(terminator).all(|(index, &byte)| self.byte_ahead(index) == Some(byte)) {
                self.bump(index + terminator.len(), source);
                return true;
            }
            index += 1;
            if self.pushed_back() == 0 {
                let rest: &[u8] = self.window.from(self.gears.resume + index);
                index += rest.iter().take_while(|&&byte| byte != terminator[0]).count();
            }
        }
        if !self.is_broken {
            self.bump(usize::MAX, source);
        }
        false
    }

    /// The next `length` bytes, to the end of a unit; fewer if the input ends first.
    pub fn ahead(&mut self, length: usize, source: &mut dyn Source) -> &'i [u8] {
        self.look_ahead(length, source);
        let mut length: usize = length.min(self.in_sight());
        while self.is_text && self.byte_ahead(length).is_some_and(is_continuation) {
            length += 1;
        }
        if self.pushed_back() == 0 {
            return self.window.units(self.gears.resume, self.gears.resume + length, self.is_text);
        }
        let copy: Vec<u8> = (0..length).filter_map(|index| self.byte_ahead(index)).collect();
        let bytes: *const [u8] = core::ptr::from_ref::<[u8]>(&copy);
        self.retire(copy);
        // SAFETY: retired bytes live for as long as lent text may be used.
        unsafe { &*bytes }
    }

    /// What is left of the window.
    pub fn unread(&self) -> &[u8] {
        self.window.units(self.position(), self.window.end(), self.is_text)
    }

    /// Writes the token to standard output, or to the capture.
    pub fn echo(&mut self) {
        let text: &[u8] = match &self.extras {
            Some(extras) if self.is_spliced => &extras.splice,
            _ => self.text(self.is_text),
        };
        #[cfg(feature = "std")]
        if self.extras.as_ref().is_none_or(|extras| extras.echo.is_none()) {
            if let Err(error) = std::io::Write::write_all(&mut std::io::stdout(), text) {
                self.fail_for_good(ErrorKind::Io(super::super::IoError(error.into())));
            }
            return;
        }
        let text: Vec<u8> = text.to_vec();
        self.extras().echo.get_or_insert_default().extend_from_slice(&text);
    }

    /// Takes what has been captured, and captures from now on.
    pub fn take_echo(&mut self) -> Vec<u8> {
        self.extras().echo.replace(Vec::new()).unwrap_or_default()
    }
}
