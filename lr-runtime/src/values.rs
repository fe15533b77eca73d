//! What generated code does to a stack of values.

use alloc::vec::Vec;

#[cold]
fn out_of_step() -> ! {
    unreachable!("the value stacks follow the state stack")
}

/// Takes the top value.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// The value with `above` others over it.
#[inline]
pub fn peek<T>(stack: &[T], above: usize) -> &T {
    &stack[stack.len() - 1 - above]
}

/// The list with one more value.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, value: T) -> Vec<T> {
    list.push(value);
    list
}

/// Pushes a value, if there is one, and says so.
#[inline(always)]
pub fn push_some<T>(stack: &mut Vec<T>, value: Option<T>) -> bool {
    let Some(value) = value else { return false };
    stack.push(value);
    true
}
