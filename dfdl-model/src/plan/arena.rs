//! Where plans are built.

use std::any::Any;
use std::fmt;
use std::ops::Deref;

use super::Cache;

/// Holds plans until it is dropped. Only a [`Cache`] may own memory: no other destructor is run.
#[derive(Default)]
pub struct Arena {
    plain: bumpalo::Bump,
    caches: typed_arena::Arena<Cache>,
}

impl Arena {
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty cache, whose value is dropped with the arena.
    pub fn cache(&self) -> &Cache {
        self.caches.alloc(Cache::new())
    }

    /// Keeps a value that has a destructor.
    pub fn keep<T: Any + Send + Sync>(&self, value: T) -> &T {
        self.cache().get(|| value)
    }
}

impl Deref for Arena {
    type Target = bumpalo::Bump;

    #[inline]
    fn deref(&self) -> &bumpalo::Bump {
        &self.plain
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena").finish_non_exhaustive()
    }
}
