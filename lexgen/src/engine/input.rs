//! The two kinds of input, text and bytes, and what makes a unit of each.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

/// What a lexer reads: `str` or `[u8]`.
pub trait Input: sealed::Input + 'static {
    /// `char` or `u8`.
    type Unit: Copy;

    #[doc(hidden)]
    fn decode(unit: &[u8]) -> Self::Unit;
}

/// What can be put back into an input `I`: `char` and `&str`, and in a byte lexer also `u8`,
/// `&[u8]` and byte strings. No other type can be one:
///
/// ```compile_fail,E0277
/// struct Bytes;
/// impl AsRef<[u8]> for Bytes {
///     fn as_ref(&self) -> &[u8] { b"\xff" }
/// }
/// impl lexgen::Piece<str> for &Bytes {}
/// ```
pub trait Piece<I: ?Sized>: sealed::Piece {}

/// These are closed to other crates because the engine trusts them to keep text valid UTF-8.
pub(super) mod sealed {
    use super::{Cow, ToOwned};

    pub trait Input: ToOwned + AsRef<[u8]> {
        const IS_TEXT: bool;

        /// # Safety
        /// For text, `bytes` must be UTF-8.
        unsafe fn from_bytes(bytes: &[u8]) -> &Self;

        fn into_bytes(input: Cow<'_, Self>) -> Cow<'_, [u8]>;
    }

    /// With any `AsRef<[u8]>`, another crate could declare its own bytes a piece of a `str`.
    pub trait Bytes: AsRef<[u8]> {}

    pub trait Piece {
        fn encode<'a>(&'a self, room: &'a mut [u8; 4]) -> &'a [u8];
    }
}

impl Input for str {
    type Unit = char;

    #[inline]
    fn decode(unit: &[u8]) -> char {
        if let &[byte] = unit {
            return char::from(byte);
        }
        let text: &str = core::str::from_utf8(unit).unwrap_or_default();
        text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

impl sealed::Input for str {
    const IS_TEXT: bool = true;

    #[inline]
    unsafe fn from_bytes(bytes: &[u8]) -> &str {
        // SAFETY: the caller promises UTF-8.
        unsafe { core::str::from_utf8_unchecked(bytes) }
    }

    fn into_bytes(input: Cow<'_, str>) -> Cow<'_, [u8]> {
        match input {
            Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
            Cow::Owned(text) => Cow::Owned(text.into_bytes()),
        }
    }
}

impl Input for [u8] {
    type Unit = u8;

    #[inline]
    fn decode(unit: &[u8]) -> u8 {
        unit[0]
    }
}

impl sealed::Input for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    unsafe fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }

    fn into_bytes(input: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
        input
    }
}

impl sealed::Piece for char {
    fn encode<'a>(&'a self, room: &'a mut [u8; 4]) -> &'a [u8] {
        self.encode_utf8(room).as_bytes()
    }
}

impl sealed::Piece for u8 {
    fn encode<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        core::slice::from_ref(self)
    }
}

impl<T: sealed::Bytes + ?Sized> sealed::Piece for &T {
    fn encode<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        (**self).as_ref()
    }
}

impl sealed::Bytes for str {}
impl sealed::Bytes for String {}
impl sealed::Bytes for [u8] {}
impl sealed::Bytes for Vec<u8> {}
impl<const N: usize> sealed::Bytes for [u8; N] {}

impl<I: Input + ?Sized> Piece<I> for char {}
impl<I: Input + ?Sized> Piece<I> for &str {}
impl<I: Input + ?Sized> Piece<I> for &String {}
impl Piece<[u8]> for u8 {}
impl Piece<[u8]> for &[u8] {}
impl Piece<[u8]> for &Vec<u8> {}
impl<const N: usize> Piece<[u8]> for &[u8; N] {}

/// Whether `byte` is in a UTF-8 character, but not its first.
#[inline]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the unit that begins with `first`.
#[inline]
pub(super) fn unit_length(first: u8, is_text: bool) -> usize {
    if is_text && first >= 0xC0 { first.leading_ones() as usize } else { 1 }
}

/// The last place in `bytes`, up to `at`, that does not split a unit.
pub(super) fn unit_start(bytes: &[u8], mut at: usize, is_text: bool) -> usize {
    while is_text && at > 0 && bytes.get(at).is_some_and(|&byte| is_continuation(byte)) {
        at -= 1;
    }
    at
}
