//! Helpers with which generated code makes the compiler's errors speak of the grammar.
//!
//! None of these does anything at run time. Most are traits whose only purpose is the message that
//! the compiler prints when a bound on them is not met.

use core::ops::ControlFlow;
use core::task::Poll;

/// Wrapping a type in this alias lets the macro choose where an error about the type points.
pub type Same<T> = T;

/// Turns a `compile_error!` in an array's length into a type. The compiler reports no further
/// errors about such a type, so it can stand for one that a mistake has left unknown.
pub trait Mistaken {
    type Unknown;
}

impl Mistaken for [(); 0] {
    type Unknown = ();
}

/// A value whose type is yet to be checked, such as that of an action in a rule with no type.
pub struct Untyped<T>(pub T);

#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type",
    label = "this has a value",
    note = "write `-> {T}` after the rule's name, or end the action with `;`"
)]
pub trait NoValue<T> {}

// Because this is the only impl, the compiler can infer `()` from it.
#[diagnostic::do_not_recommend]
impl NoValue<()> for () {}

#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but it is not at the end of its alternative",
    label = "this has a value",
    note = "if another alternative begins after it, put `|` there; to keep the value, write `-> {T}` before the action"
)]
pub trait NoValueWithin<T> {}

#[diagnostic::do_not_recommend]
impl NoValueWithin<()> for () {}

#[diagnostic::on_unimplemented(
    message = "mismatched types: expected `{Expected}`, found `{Self}`",
    label = "expected `{Expected}`, found `{Self}`",
    note = "declare the type that it has, or convert it: in an action for a rule, or after `=>` for a token"
)]
pub trait SameType<Expected> {
    fn same(self) -> Expected;
}

#[diagnostic::do_not_recommend]
impl<T> SameType<T> for T {
    #[inline]
    fn same(self) -> T {
        self
    }
}

impl<T> Untyped<T> {
    #[inline]
    pub fn __expect<Expected>(self) -> Expected
    where
        T: SameType<Expected>,
    {
        self.0.same()
    }

    #[inline]
    pub fn __check_within(self)
    where
        (): NoValueWithin<T>,
    {
    }

    #[inline]
    pub fn __check(self)
    where
        (): NoValue<T>,
    {
    }
}

/// The types that a function may return if it uses `?`.
#[diagnostic::on_unimplemented(
    message = "an action can fail only if the grammar declares `%error`",
    label = "this would end the action with an error",
    note = "declare the error's type, as in `%error String;`"
)]
pub trait MayFail {}

#[diagnostic::do_not_recommend]
impl<T> MayFail for Option<T> {}
#[diagnostic::do_not_recommend]
impl<T, E> MayFail for Result<T, E> {}
#[diagnostic::do_not_recommend]
impl<B, C> MayFail for ControlFlow<B, C> {}
#[diagnostic::do_not_recommend]
impl<T> MayFail for Poll<T> {}

#[inline]
pub fn may_fail<T: MayFail>() {}
