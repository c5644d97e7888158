//! Lets the compiler tell whether an action's `return` gives a value or a `Result`.
//!
//! The action runs in a closure, whose return type `R` is inferred from whatever returns there,
//! inside macros too. Then [`Returned::settle`] is given two candidates for `R`. Coercion tries the
//! first, which fits if nothing has said what `R` is, and dereferences to the second if it does not.

use core::{marker::PhantomData, ops::Deref};

/// What an action whose value is a `T` may return.
#[diagnostic::on_unimplemented(
    message = "an action returns `{T}` or `Result<{T}, {E}>`, not `{Self}`"
)]
pub trait Outcome<T, E> {
    fn of(value: T) -> Self;
    fn into_result(self) -> Result<T, E>;
}

impl<T, E> Outcome<T, E> for T {
    #[inline(always)]
    fn of(value: T) -> Self {
        value
    }

    #[inline(always)]
    fn into_result(self) -> Result<T, E> {
        Ok(self)
    }
}

impl<T, E> Outcome<T, E> for Result<T, E> {
    #[inline(always)]
    fn of(value: T) -> Self {
        Ok(value)
    }

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

/// The type `First`, or failing that `Second`.
pub struct Candidates<First, Second>(Either<First, Second>);

type Either<First, Second> = PhantomData<fn() -> (First, Second)>;

impl<First, Second> Candidates<First, Second> {
    pub const BOTH: Self = Self(PhantomData);
}

impl<First, Second> Deref for Candidates<First, Second> {
    type Target = Candidates<Second, Second>;

    fn deref(&self) -> &Self::Target {
        &Candidates::BOTH
    }
}

/// Stands for the return type of an action's closure.
pub struct Returned<R, T, E>(PhantomData<fn(T, E) -> R>);

impl<R: Outcome<T, E>, T, E> Returned<R, T, E> {
    #[inline(always)]
    pub fn settle<Other>(self, _: &Candidates<R, Other>, value: T) -> R {
        R::of(value)
    }
}

#[inline(always)]
pub fn attempt<R: Outcome<T, E>, T, E>(
    action: impl FnOnce(Returned<R, T, E>) -> R,
) -> Result<T, E> {
    action(Returned(PhantomData)).into_result()
}
