//! Lines and columns, counted only when they are asked for.
//!
//! A count goes on from the last place asked about, so asking for every token is linear.

use core::cell::Cell;
use core::fmt;

use super::input::is_continuation;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A place in the input. Lines and columns count from 1, and lines end in LF, CRLF or CR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Location {
    /// 0 for the lexer's own input; inputs that actions push count from 1.
    pub input: usize,
    /// The bytes before this place, in that input.
    pub offset: usize,
    /// The line.
    pub line: usize,
    /// The column in characters. Bytes are read as UTF-8.
    pub column: usize,
    /// The column in bytes.
    pub byte_column: usize,
    /// The column in UTF-16 code units, as editors count.
    pub utf16_column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns offsets into lines and columns when the lexer is gone, as it is after parsing.
///
/// A leading byte-order mark takes up no column.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    bytes: &'a [u8],
    last: Cell<Count>,
}

impl<'a> Lines<'a> {
    /// The lines of `input`. Nothing is counted yet.
    pub fn new<I: AsRef<[u8]> + ?Sized>(input: &'a I) -> Self {
        Lines { bytes: input.as_ref(), last: Cell::default() }
    }

    /// The place of `offset`, or `None` past the end of the input.
    pub fn locate(&self, offset: usize) -> Option<Location> {
        let count: Count = Count::first(self.bytes, 0).seek(&self.last, self.bytes, 0, offset)?;
        Some(count.location(0, offset))
    }
}

/// What lies before an offset. All counts start from 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    pub offset: usize,
    lines: usize,
    /// Lines as flex counts them.
    pub line_feeds: usize,
    bytes: usize,
    chars: usize,
    utf16: usize,
}

impl Count {
    /// The count at the start of an input whose `bytes` begin at `base`, after any byte-order mark.
    pub fn first(bytes: &[u8], base: usize) -> Count {
        Count::at(base + if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 })
    }

    fn at(offset: usize) -> Count {
        Count { offset, ..Count::default() }
    }

    pub fn location(self, input: usize, offset: usize) -> Location {
        Location {
            input,
            offset,
            line: self.lines + 1,
            column: self.chars + 1,
            byte_column: self.bytes + 1,
            utf16_column: self.utf16 + 1,
        }
    }

    /// The count at `offset` in `bytes`, which begin at `base`. `self` is the count at their
    /// first character, and `last` remembers the last answer.
    pub fn seek(self, last: &Cell<Count>, bytes: &[u8], base: usize, offset: usize) -> Option<Count> {
        if offset.checked_sub(base)? > bytes.len() {
            return None;
        }
        let offset: usize = offset.max(self.offset);
        // In a stream, a CR at the very end may yet turn out to be half of a CRLF, so what is
        // remembered is the place before it.
        let is_open: bool = offset > self.offset && bytes[offset - base - 1..] == [b'\r'];
        let (wanted, offset) = (offset, offset - usize::from(is_open));
        let known: Count = last.get();
        let count: Count =
            if known.offset <= self.offset || offset - self.offset < known.offset.saturating_sub(offset) {
                self.forward(bytes, base, offset)
            } else if known.offset <= offset {
                known.forward(bytes, base, offset)
            } else {
                known.backward(self, bytes, base, offset)
            };
        last.set(count);
        Some(if is_open { count.forward(bytes, base, wanted) } else { count })
    }

    fn forward(self, bytes: &[u8], base: usize, offset: usize) -> Count {
        let (from, to) = (self.offset - base, offset - base);
        let (lines, line_feeds) = line_ends(bytes, from, to);
        let line_start: Option<usize> = if lines == 0 { None } else { last_line_start(bytes, from, to) };
        let before: Count = if line_start.is_some() { Count::default() } else { self };
        let part: Count = columns(&bytes[line_start.unwrap_or(from)..to]);
        Count {
            offset,
            lines: self.lines + lines,
            line_feeds: self.line_feeds + line_feeds,
            bytes: before.bytes + part.bytes,
            chars: before.chars + part.chars,
            utf16: before.utf16 + part.utf16,
        }
    }

    fn backward(self, first: Count, bytes: &[u8], base: usize, offset: usize) -> Count {
        let (from, to) = (offset - base, self.offset - base);
        let (lines, line_feeds) = line_ends(bytes, from, to);
        if lines == 0 {
            let part: Count = columns(&bytes[from..to]);
            let (bytes, chars, utf16) =
                (self.bytes - part.bytes, self.chars - part.chars, self.utf16 - part.utf16);
            return Count { offset, bytes, chars, utf16, ..self };
        }
        let line_start: Count = match last_line_start(bytes, first.offset - base, from) {
            Some(at) => Count {
                lines: self.lines - lines,
                line_feeds: self.line_feeds - line_feeds,
                ..Count::at(base + at)
            },
            None => first,
        };
        line_start.forward(bytes, base, offset)
    }
}

fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
}

fn last_line_start(bytes: &[u8], from: usize, to: usize) -> Option<usize> {
    (from..to).rfind(|&at| ends_line(bytes, at)).map(|at| at + 1)
}

/// The line ends in `bytes[from..to]`, and how many of them are LF.
fn line_ends(bytes: &[u8], from: usize, to: usize) -> (usize, usize) {
    let part: &[u8] = &bytes[from..to];
    let (line_feeds, returns) = count_two(part, |byte| byte == b'\n', |byte| byte == b'\r');
    if returns == 0 {
        return (line_feeds, line_feeds);
    }
    let pairs = part.chunks(CHUNK).zip(bytes[from + 1..].chunks(CHUNK)).map(|(left, right)| {
        let both = left.iter().zip(right).map(|(&cr, &lf)| u8::from(cr == b'\r') & u8::from(lf == b'\n'));
        usize::from(both.sum::<u8>())
    });
    (line_feeds + returns - pairs.sum::<usize>(), line_feeds)
}

/// The width of part of a line.
fn columns(part: &[u8]) -> Count {
    let (chars, astral) = count_two(part, |byte| !is_continuation(byte), |byte| byte >= 0xF0);
    Count { bytes: part.len(), chars, utf16: chars + astral, ..Count::default() }
}

/// So many bytes can be counted in a `u8`, which lets the compiler use whole vectors.
const CHUNK: usize = 224;

#[inline]
fn count_two(bytes: &[u8], first: impl Fn(u8) -> bool, second: impl Fn(u8) -> bool) -> (usize, usize) {
    let mut totals: (usize, usize) = (0, 0);
    for chunk in bytes.chunks(CHUNK) {
        let mut sums: (u8, u8) = (0, 0);
        for &byte in chunk {
            sums = (sums.0 + u8::from(first(byte)), sums.1 + u8::from(second(byte)));
        }
        totals = (totals.0 + usize::from(sums.0), totals.1 + usize::from(sums.1));
    }
    totals
}
