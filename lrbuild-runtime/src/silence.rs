//! What keeps a generated module free of warnings without an `allow`, which a crate may forbid.

/// A generated module implements this for `()`, with a type of its own as `T`.
pub trait Used<T> {
    /// Names all that the module offers, so that rustc counts it as used. Nothing calls this.
    fn mention();
}

/// Stands for a value of any type, in code that never runs. As its type is not `!`, rustc does
/// not call the code after it unreachable.
pub fn never<T>() -> T {
    unreachable!("generated code has reached a branch that is never taken")
}

/// Makes the imports of these names count as used. Each is imported once more, and rustc does not
/// warn of an unused import that comes from another crate's macro.
#[doc(hidden)]
#[macro_export]
macro_rules! __mark_used {
    ($($name:ident),* $(,)?) => {
        $(use self::$name as _;)*
    };
}
