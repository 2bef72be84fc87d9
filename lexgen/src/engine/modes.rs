//! The mode stack, and the guard against going round in circles without reading anything.

use alloc::vec::Vec;

use super::tables::ModeId;

/// So many modes fit without an allocation.
const SHALLOW: usize = 8;
/// How often an empty token may come again at one place, if only the data has changed.
const MOST_REPEATS: u16 = 256;

#[derive(Clone, Default)]
pub(super) struct Modes {
    pub current: ModeId,
    depth: usize,
    shallow: [ModeId; SHALLOW],
    deep: Vec<ModeId>,
}

impl Modes {
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub fn push(&mut self, mode: ModeId) {
        match self.shallow.get_mut(self.depth) {
            Some(slot) => *slot = self.current,
            None => self.deep.push(self.current),
        }
        (self.current, self.depth) = (mode, self.depth + 1);
    }

    /// The mode that [`pop`](Self::pop) would return to.
    #[inline]
    pub fn top(&self) -> Option<ModeId> {
        self.shallow.get(self.depth.checked_sub(1)?).or(self.deep.last()).copied()
    }

    /// Returns whether there was a mode to return to.
    #[inline]
    pub fn pop(&mut self) -> bool {
        let Some(mode) = self.top() else { return false };
        (self.current, self.depth) = (mode, self.depth - 1);
        if self.depth >= SHALLOW {
            self.deep.pop();
        }
        true
    }
}

/// The modes in which an empty token, or the end of input, has been met at one place.
#[derive(Clone, Default)]
pub(super) struct Visits {
    place: (usize, usize),
    /// Each is a mode and the depth of the stack. The first needs no allocation.
    first: Option<(ModeId, usize)>,
    later: Vec<(ModeId, usize)>,
    repeats: u16,
    /// An action has had the data to change since the last empty token.
    pub may_have_new_data: bool,
}

impl Visits {
    /// Notes an empty token, and returns whether anything may have changed since the last at this place.
    pub fn allows_empty(&mut self, place: (usize, usize), modes: &Modes) -> bool {
        let may_repeat: bool = core::mem::take(&mut self.may_have_new_data) && self.repeats < MOST_REPEATS;
        if self.is_new(place, modes) {
            return true;
        }
        self.repeats += u16::from(may_repeat);
        may_repeat
    }

    /// Notes a visit, and returns whether it is a new one: in another mode, or with a lower stack.
    pub fn is_new(&mut self, place: (usize, usize), modes: &Modes) -> bool {
        let visit: (ModeId, usize) = (modes.current, modes.depth);
        if self.first.is_none() || self.place != place {
            (self.place, self.first, self.repeats) = (place, Some(visit), 0);
            self.later.clear();
            return true;
        }
        match self.first.iter_mut().chain(&mut self.later).find(|known| known.0 == visit.0) {
            Some(known) if known.1 <= visit.1 => return false,
            Some(known) => *known = visit,
            None => self.later.push(visit),
        }
        true
    }
}
