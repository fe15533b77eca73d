//! What generated code uses to make the compiler's errors speak of the grammar.

use core::ops::ControlFlow;
use core::task::Poll;

/// Gives a type another span.
pub type Same<T> = T;

/// Makes a type of an error in an array's length.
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

// As the only impl, it lets `()` be inferred.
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
    #[inline(always)]
    fn same(self) -> T {
        self
    }
}

impl<T> Untyped<T> {
    #[inline(always)]
    pub fn __expect<Expected>(self) -> Expected
    where
        T: SameType<Expected>,
    {
        self.0.same()
    }

    #[inline(always)]
    pub fn __check_within(self)
    where
        (): NoValueWithin<T>,
    {
    }

    #[inline(always)]
    pub fn __check(self)
    where
        (): NoValue<T>,
    {
    }
}

/// The types that `?` can give.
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

#[inline(always)]
pub fn may_fail<T: MayFail>() {}
