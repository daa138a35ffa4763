//! Finds the `source` of a grammar's error, whatever its type is.
//!
//! The type may implement `Error`, point to something that does (a `Box`, or anyhow's error), or be
//! anything else. One generic function cannot tell those apart. So `__source_of!` expands where the
//! type is known, and method resolution takes the first of three traits that applies.

use core::error::Error;
use core::ops::Deref;

type Source<'a> = Option<&'a (dyn Error + 'static)>;

pub struct Cause<'a, E>(pub &'a E);

pub trait IsError<'a> {
    fn find_source(&self) -> Source<'a>;
}

impl<'a, E: Error> IsError<'a> for &&Cause<'a, E> {
    fn find_source(&self) -> Source<'a> {
        self.0.source()
    }
}

pub trait PointsToError<'a> {
    fn find_source(&self) -> Source<'a>;
}

impl<'a, E: Deref<Target: Error>> PointsToError<'a> for &Cause<'a, E> {
    fn find_source(&self) -> Source<'a> {
        E::deref(self.0).source()
    }
}

pub trait IsOther<'a> {
    fn find_source(&self) -> Source<'a> {
        None
    }
}

impl<'a, E> IsOther<'a> for Cause<'a, E> {}

#[doc(hidden)]
#[macro_export]
macro_rules! __source_of {
    ($error:expr) => {{
        use $crate::__private::source::*;
        (&&&Cause($error)).find_source()
    }};
}
