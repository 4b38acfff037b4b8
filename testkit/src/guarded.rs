//! Memory between two unreadable guard pages. Sanitizers do not instrument generated code, but a
//! read from a guard page crashes.
#![allow(unsafe_code)]

use region::{Allocation, Protection, page};

/// A buffer for an input, with a guard page on either side.
pub struct GuardedBuffer(Allocation);

impl GuardedBuffer {
    /// Returns a buffer of at least `length` bytes.
    pub fn new(length: usize) -> GuardedBuffer {
        let (guard, usable) = (page::size(), length.max(1).next_multiple_of(page::size()));
        let mut pages =
            region::alloc(usable + 2 * guard, Protection::NONE).expect("memory is free");
        let inside = pages.as_mut_ptr::<u8>().wrapping_add(guard);
        // SAFETY: the pages belong to `pages`, and nothing refers to them yet.
        unsafe { region::protect(inside, usable, Protection::READ_WRITE) }
            .expect("they are mapped");
        GuardedBuffer(pages)
    }

    /// Returns a copy of `text` that begins `gap` bytes after the first guard page.
    pub fn at_start(&mut self, text: &[u8], gap: usize) -> &[u8] {
        let copy = &mut self.usable()[gap..][..text.len()];
        copy.copy_from_slice(text);
        copy
    }

    /// Returns a copy of `text` that ends `gap` bytes before the second guard page.
    pub fn at_end(&mut self, text: &[u8], gap: usize) -> &[u8] {
        let before = self.usable().len() - gap - text.len();
        self.at_start(text, before)
    }

    fn usable(&mut self) -> &mut [u8] {
        let inside = self.0.as_mut_ptr::<u8>().wrapping_add(page::size());
        // SAFETY: `new` made these pages writable, they start as zeros, and `self` owns them.
        unsafe { std::slice::from_raw_parts_mut(inside, self.0.len() - 2 * page::size()) }
    }
}
