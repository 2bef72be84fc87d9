//! The part of an input that the lexer can see now.

use core::marker::PhantomData;
use core::ptr::NonNull;

use super::input::is_continuation;
use super::location::BYTE_ORDER_MARK;

/// Some bytes, and their place. In a text lexer they are valid UTF-8.
///
/// It is a `&'i [u8]` that may also point into memory that its cursor owns.
#[derive(Clone, Copy)]
pub(super) struct Window<'i> {
    bytes: NonNull<[u8]>,
    /// The offset of the first byte.
    pub base: usize,
    /// The offset at which the input begins, after any byte-order mark.
    pub origin: usize,
    pub edge: Edge,
    borrow: PhantomData<&'i [u8]>,
}

// SAFETY: it is a shared slice of bytes.
unsafe impl Send for Window<'_> {}

/// What comes after a window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    End,
    /// More of a stream, perhaps.
    Open,
    /// So many bytes that are not UTF-8. No token crosses them.
    Invalid(u8),
}

impl<'i> Window<'i> {
    /// A whole input.
    #[inline]
    pub fn new(bytes: &'i [u8], base: usize, skips_bom: bool) -> Self {
        // SAFETY: the bytes are borrowed for `'i`.
        let mut window: Window<'i> = unsafe { Window::unbound(bytes, base, base, Edge::End) };
        if skips_bom && bytes.starts_with(BYTE_ORDER_MARK) {
            window.origin += BYTE_ORDER_MARK.len();
        }
        window
    }

    /// # Safety
    /// The bytes must stay where and as they are while the window, or a slice of it, is in use.
    #[inline]
    pub unsafe fn unbound(bytes: &[u8], base: usize, origin: usize, edge: Edge) -> Self {
        Window { bytes: NonNull::from(bytes), base, origin, edge, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'i [u8] {
        // SAFETY: both constructors see to it.
        unsafe { self.bytes.as_ref() }
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.base + self.bytes.len()
    }

    /// Whether no token can go past the window.
    #[inline]
    pub fn is_whole(&self) -> bool {
        self.edge != Edge::Open
    }

    #[inline(always)]
    pub fn from(&self, offset: usize) -> &'i [u8] {
        &self.bytes()[offset - self.base..]
    }

    /// Some whole units. Only corrupt tables can ask for half of one.
    #[inline(always)]
    pub fn units(&self, start: usize, end: usize, is_text: bool) -> &'i [u8] {
        let (bytes, start, end) = (self.bytes(), start.wrapping_sub(self.base), end.wrapping_sub(self.base));
        let splits = |at: usize| bytes.get(at).is_some_and(|&byte| is_continuation(byte));
        assert!(!is_text || !splits(start) && !splits(end), "the tables are corrupt");
        &bytes[start..end]
    }

    /// A stream keeps the bytes just before its window's first token.
    #[inline]
    pub fn starts_line(&self, offset: usize) -> bool {
        offset == self.origin || self.bytes().get((offset - self.base).wrapping_sub(1)) == Some(&b'\n')
    }
}
