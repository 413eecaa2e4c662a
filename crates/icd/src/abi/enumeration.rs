//! Vulkan's two-call idiom: first the count, then the elements.

use ash::vk::{self, TaggedStructure};

use super::{Out, Valid, pointer};

/// A count and, in the second call, an array of that many elements.
pub struct Enumeration<'a, T, Count = u32> {
    count: &'a mut Out<Count>,
    elements: Option<&'a mut [Out<T>]>,
}

impl<T, Count: Copy + Default + TryFrom<usize> + TryInto<usize>> Enumeration<'_, T, Count> {
    /// # Safety
    ///
    /// `count` is writable, and `elements` is null or has room for `*count` elements, whose `sType`
    /// and `pNext` are set if they have them.
    pub unsafe fn new(elements: *mut T, count: *mut Count, count_name: &str) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            let count = pointer::out(count, count_name);
            let elements =
                (!elements.is_null()).then(|| pointer::out_slice(elements, count.assume_init()));
            Self { count, elements }
        }
    }

    /// How many elements fit, unless only the count is asked for.
    pub fn capacity(&self) -> Option<usize> {
        self.elements.as_ref().map(|elements| elements.len())
    }

    /// Returns `INCOMPLETE` if not every item fits.
    pub fn write(self, items: impl IntoIterator<Item = T>) -> vk::Result {
        self.store(items, |element, item| _ = element.write(item))
    }

    /// Like `write`, for elements that have a chain.
    pub fn fill<I>(
        self,
        items: impl IntoIterator<Item = I>,
        write: impl Fn(&mut T, I),
    ) -> vk::Result
    where
        T: TaggedStructure,
    {
        self.store(items, |element, item| {
            // SAFETY: the application has set `sType` and `pNext`, by the promise of `new`.
            let element: &mut Valid<T> = unsafe { &mut *element.as_mut_ptr().cast() };
            element.fill(|element| write(element, item));
        })
    }

    fn store<I>(
        self,
        items: impl IntoIterator<Item = I>,
        write: impl Fn(&mut Out<T>, I),
    ) -> vk::Result {
        let mut items = items.into_iter();
        let count = match self.elements {
            Some(elements) => {
                elements.iter_mut().zip(&mut items).map(|(to, item)| write(to, item)).count()
            }
            None => items.by_ref().count(),
        };
        self.count.write(count.try_into().unwrap_or_default());
        if items.next().is_some() { vk::Result::INCOMPLETE } else { vk::Result::SUCCESS }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn enumerate(elements: Option<&mut [u8]>) -> (u32, vk::Result) {
        let mut count = elements.as_ref().map_or(0, |elements| elements.len() as u32);
        let elements = elements.map_or(std::ptr::null_mut(), |elements| elements.as_mut_ptr());
        // SAFETY: the array is null or has `count` elements.
        let result =
            unsafe { Enumeration::new(elements, &raw mut count, "pCount") }.write([1, 2, 3]);
        (count, result)
    }

    #[test]
    fn counts_then_writes_what_fits() {
        assert_eq!(enumerate(None), (3, vk::Result::SUCCESS));
        let mut short = [0; 2];
        assert_eq!(enumerate(Some(&mut short)), (2, vk::Result::INCOMPLETE));
        assert_eq!(short, [1, 2]);
        assert_eq!(enumerate(Some(&mut [0; 4])), (3, vk::Result::SUCCESS));
    }
}
