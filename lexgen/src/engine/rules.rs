//! The contract between generated code and the engine.

use core::marker::PhantomData;

use super::input::Input;
use super::lex::Lex;

/// A lexer's types and actions.
///
/// Actions are generic over the input's lifetime. So they can keep text only in a token, an error
/// or the data, and where those do not borrow, the engine may free the text.
pub trait Rules: Sized + 'static {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
    /// What the lexer yields.
    type Token<'i>;
    /// What actions fail with.
    type Error<'i>;
    /// The user's state.
    type Data<'i>;
    /// The names of the modes.
    type Mode: Copy;

    /// The actions from 1 up to this one only give a token, through [`Rules::plain`].
    const LAST_PLAIN: u16;

    /// The token of a plain action.
    fn plain<'i>(action: u16) -> Self::Token<'i>;

    /// Runs any other action.
    ///
    /// # Errors
    /// If the action fails.
    fn act<'i>(lex: &mut Lex<'_, 'i, Self>, action: u16) -> Result<Option<Self::Token<'i>>, Self::Error<'i>>;

    /// The mode that has this index.
    fn mode(index: u16) -> Self::Mode;

    /// The index of a mode.
    fn mode_index(mode: Self::Mode) -> u16;

    /// `Ok(Some(token))`, for code in which those names may be the user's own.
    ///
    /// # Errors
    /// Never.
    #[inline(always)]
    fn token(token: Self::Token<'_>) -> Outcome<'_, Self> {
        Ok(Some(token))
    }

    /// `Ok(None)`, likewise.
    ///
    /// # Errors
    /// Never.
    #[inline(always)]
    fn no_token<'i>() -> Outcome<'i, Self> {
        Ok(None)
    }
}

/// How an action ends: with a token, with none, or with an error.
pub type Outcome<'i, R> = Result<Option<<R as Rules>::Token<'i>>, <R as Rules>::Error<'i>>;

/// The tables know every match, not only the best.
#[diagnostic::on_unimplemented(
    message = "this lexer was built without the tables that `reject` needs",
    note = "they are built if an action itself calls `lex.reject()`; a call in another function is not seen"
)]
pub trait Rejects {}

/// The value of a closure in `lexer!`, in a lexer with tokens `T` and errors `E`.
///
/// Method resolution tries the inherent `outcome` first, so a value of unknown type, such as
/// `Err(e)?`, is taken to be a token. Other types reach [`OtherValue`].
pub struct Value<V, T, E>(V, PhantomData<(T, E)>);

impl<V, T, E> Value<V, T, E> {
    /// Wraps a closure's value.
    #[inline(always)]
    pub fn of<'i, R: Rules<Token<'i> = T, Error<'i> = E>>(value: V, _: &Lex<'_, 'i, R>) -> Self {
        Value(value, PhantomData)
    }
}

#[allow(clippy::mismatching_type_param_order)]
impl<T, E> Value<T, T, E> {
    /// The token.
    ///
    /// # Errors
    /// Never.
    #[inline(always)]
    pub fn outcome(self) -> Result<Option<T>, E> {
        Ok(Some(self.0))
    }
}

/// See [`Value`].
pub trait OtherValue<V, T, E> {
    /// The token, if there is one.
    ///
    /// # Errors
    /// If the value is one.
    fn outcome(self) -> Result<Option<T>, E>
    where
        V: ActionValue<T, E>;
}

impl<V, T, E> OtherValue<V, T, E> for Value<V, T, E> {
    #[inline(always)]
    fn outcome(self) -> Result<Option<T>, E>
    where
        V: ActionValue<T, E>,
    {
        self.0.into_outcome()
    }
}

/// What a closure may give besides a token.
#[diagnostic::on_unimplemented(
    message = "this action gives `{Self}`, but the lexer's tokens are `{T}`",
    label = "expected `{T}`",
    note = "an action gives a token, an `Option` of one, a `Result<{T}, {E}>`, or `()`"
)]
pub trait ActionValue<T, E> {
    /// The token, if there is one.
    ///
    /// # Errors
    /// If the value is one.
    fn into_outcome(self) -> Result<Option<T>, E>;
}

#[diagnostic::do_not_recommend]
impl<T, E> ActionValue<T, E> for () {
    #[inline(always)]
    fn into_outcome(self) -> Result<Option<T>, E> {
        Ok(None)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> ActionValue<T, E> for Option<T> {
    #[inline(always)]
    fn into_outcome(self) -> Result<Option<T>, E> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> ActionValue<T, E> for Result<T, E> {
    #[inline(always)]
    fn into_outcome(self) -> Result<Option<T>, E> {
        self.map(Some)
    }
}
