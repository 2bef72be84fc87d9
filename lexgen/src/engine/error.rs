//! The errors that a lexer yields in place of tokens.

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

/// What went wrong, and where. `E` is the lexer's own error type, if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error<E = Infallible> {
    /// What went wrong.
    pub kind: ErrorKind<E>,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// The cause of an [`Error`]. The lexer goes on after it, unless it says otherwise here.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// No rule matches this character, or this byte in a byte lexer.
    Unmatched,
    /// An action failed.
    Action(E),
    /// An action popped the mode stack when it was empty. The mode stays as it was.
    EmptyModeStack,
    /// An action pushed an input when 200 were open already. It is not read.
    InputsTooDeep,
    /// These bytes of a stream are not UTF-8.
    InvalidUtf8,
    /// A match in a stream went past the limit on token length. The lexer ends.
    TokenTooLong,
    /// An action of an eager lexer read past the chunks pushed so far. The lexer ends.
    ReadPastChunks,
    /// Reading the input or writing the echo failed. The lexer ends.
    #[cfg(feature = "std")]
    Io(IoError),
}

impl<E> Error<E> {
    /// An error of this kind, for these bytes.
    pub fn new(kind: ErrorKind<E>, span: Range<usize>) -> Self {
        Error { kind, start: span.start, end: span.end }
    }

    /// The bytes that the error is about.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl<E> ErrorKind<E> {
    /// The same kind, with an action's error converted.
    #[inline]
    pub(super) fn map<F>(self, convert: impl FnOnce(E) -> F) -> ErrorKind<F> {
        match self {
            ErrorKind::Unmatched => ErrorKind::Unmatched,
            ErrorKind::Action(error) => ErrorKind::Action(convert(error)),
            ErrorKind::EmptyModeStack => ErrorKind::EmptyModeStack,
            ErrorKind::InputsTooDeep => ErrorKind::InputsTooDeep,
            ErrorKind::InvalidUtf8 => ErrorKind::InvalidUtf8,
            ErrorKind::TokenTooLong => ErrorKind::TokenTooLong,
            ErrorKind::ReadPastChunks => ErrorKind::ReadPastChunks,
            #[cfg(feature = "std")]
            ErrorKind::Io(error) => ErrorKind::Io(error),
        }
    }
}

impl<E: fmt::Display> fmt::Display for ErrorKind<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ErrorKind::Unmatched => f.write_str("no rule matches the input"),
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::EmptyModeStack => f.write_str("there is no mode to pop"),
            ErrorKind::InputsTooDeep => f.write_str("inputs are nested too deeply"),
            ErrorKind::InvalidUtf8 => f.write_str("the input is not UTF-8"),
            ErrorKind::TokenTooLong => f.write_str("a token is longer than the limit"),
            ErrorKind::ReadPastChunks => f.write_str("an action read past the chunks pushed so far"),
            #[cfg(feature = "std")]
            ErrorKind::Io(error) => error.0.fmt(f),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at bytes {}..{}", self.kind, self.start, self.end)
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

/// A [`std::io::Error`] that can be cloned. Two are equal if their kinds are.
#[cfg(feature = "std")]
#[derive(Clone, Debug)]
pub struct IoError(pub(super) alloc::sync::Arc<std::io::Error>);

#[cfg(feature = "std")]
impl core::ops::Deref for IoError {
    type Target = std::io::Error;

    fn deref(&self) -> &std::io::Error {
        &self.0
    }
}

#[cfg(feature = "std")]
impl PartialEq for IoError {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
    }
}

#[cfg(feature = "std")]
impl Eq for IoError {}
