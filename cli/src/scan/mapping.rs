//! A file mapped into memory, so that threads can read all of it without a copy.

#![allow(unsafe_code)]

use memmap2::Mmap;
use std::{fs::File, io, ops::Deref};

pub struct Mapping(Mmap);

impl Mapping {
    pub fn new(file: &File) -> io::Result<Mapping> {
        // SAFETY: the mapping is read-only, and this program never writes to an input. That no other
        // program does meanwhile is the condition on which `--threads` is offered, as its help says.
        unsafe { Mmap::map(file) }.map(Mapping)
    }
}

impl Deref for Mapping {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}
