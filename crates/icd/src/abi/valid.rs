//! Structs from the application, and their `pNext` chains.

use std::ops::Deref;
use std::ptr::{self, NonNull};

use ash::vk::{self, TaggedStructure};

/// A struct whose pointers and handles the application vouches for. Only references to it exist,
/// made by the `pointer` module. Its accessors are generated.
#[repr(transparent)]
pub struct Valid<T>(T);

impl<T> Deref for Valid<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: TaggedStructure> Valid<T> {
    fn links<S: TaggedStructure>(&self) -> impl Iterator<Item = NonNull<Valid<S>>> {
        // SAFETY: `self` and every link of its chain start with `sType` and `pNext`.
        unsafe {
            let head = ptr::from_ref(self).cast::<vk::BaseOutStructure<'static>>();
            std::iter::successors(NonNull::new((*head).p_next), |link| {
                NonNull::new(link.as_ref().p_next)
            })
            .filter(|link| link.as_ref().s_type == S::STRUCTURE_TYPE)
            .map(NonNull::cast)
        }
    }

    /// Every `S` in the chain.
    pub fn all_next<'a, S: TaggedStructure + 'a>(&'a self) -> impl Iterator<Item = &'a Valid<S>> {
        // SAFETY: the tag says that the link is an `S`, and it is as valid as the chain's head.
        self.links().map(|link| unsafe { link.as_ref() })
    }

    /// The `S` in the chain.
    pub fn next<S: TaggedStructure>(&self) -> Option<&Valid<S>> {
        self.all_next().next()
    }

    /// Writes a result. `sType` and `pNext` stay as the application set them.
    pub fn fill(&mut self, write: impl FnOnce(&mut T)) {
        // SAFETY: a tagged structure starts with `sType` and `pNext`.
        unsafe {
            let header = ptr::from_ref(self).cast::<vk::BaseOutStructure<'_>>().read();
            write(&mut self.0);
            ptr::from_mut(self).cast::<vk::BaseOutStructure<'_>>().write(header);
        }
    }

    /// Writes the `S` in a chain of results, if the application asked for it.
    pub fn fill_next<S: TaggedStructure>(&mut self, write: impl FnOnce(&mut S)) {
        if let Some(mut link) = self.links::<S>().next() {
            // SAFETY: the tag says that the link is an `S`, and a chain of results is writable.
            unsafe { link.as_mut() }.fill(write);
        }
    }
}
