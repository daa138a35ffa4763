//! Holds the branches so that a parser without forks links none of their code.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

use super::branches::Branches;

/// Branches that are made at the first fork.
///
/// A plain `Option<Box<Branches>>` would link their destructor into every parser. Here only the
/// code that makes them names it.
pub struct LazyBranches {
    branches: ManuallyDrop<Option<Box<Branches>>>,
    free: Option<fn(&mut Self)>,
}

impl Default for LazyBranches {
    #[inline]
    fn default() -> Self {
        Self { branches: ManuallyDrop::new(None), free: None }
    }
}

impl LazyBranches {
    #[inline(always)]
    pub fn get(&self) -> Option<&Branches> {
        self.branches.as_deref()
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut Branches> {
        self.branches.as_deref_mut()
    }

    #[inline]
    pub fn get_or_make(&mut self) -> &mut Branches {
        self.free = Some(|this| *this.branches = None);
        self.branches.get_or_insert_default()
    }
}

impl Drop for LazyBranches {
    #[inline]
    fn drop(&mut self) {
        if let Some(free) = self.free {
            free(self);
        }
    }
}
