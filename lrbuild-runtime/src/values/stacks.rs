//! What generated reductions do with their stacks of values.

use alloc::vec::Vec;

use crate::span::Spanned;

/// Takes the top value. The tables guarantee that there is one.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// The C ABI tells the compiler that this does not unwind. Otherwise each value in hand would be
/// kept in memory, ready to be dropped.
#[cold]
extern "C" fn out_of_step() -> ! {
    unreachable!("the generated tables and reductions do not belong together")
}

/// Makes room for one `push`. Done before the value is made, it lets that be built in its place.
#[inline]
pub fn make_room<T>(stack: &mut Vec<T>) {
    #[cold]
    fn grow<T>(stack: &mut Vec<T>) {
        // `reserve` would do, and takes much longer on a stack that is still empty.
        if stack.capacity() == 0 { *stack = Vec::with_capacity(4) } else { stack.reserve(1) }
    }
    if stack.len() == stack.capacity() {
        grow(stack);
    }
}

/// Pushes onto a stack that has room, after a `pop` or `make_room`.
#[inline]
pub fn put<T>(stack: &mut Vec<T>, value: T) {
    if stack.len() == stack.capacity() {
        out_of_step();
    }
    stack.push(value);
}

/// The list with one more item.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The items without their spans.
pub fn unspanned<T>(list: Vec<Spanned<T>>) -> Vec<T> {
    // This reuses the larger allocation.
    let mut values: Vec<T> = list.into_iter().map(|item| item.value).collect();
    values.shrink_to_fit();
    values
}
