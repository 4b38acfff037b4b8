//! Reads chunks of a good size from an `io::Read`.

use std::io::{self, ErrorKind, Read};

/// The most bytes that one read asks for. A chunk of this size stays in the L2 cache until it is
/// scanned.
const MAX_CHUNK: usize = 256 << 10;
const FIRST_CHUNK: usize = 8 << 10;

#[derive(Debug)]
pub(crate) struct Source<R> {
    pub inner: R,
    /// The size of the next read. It grows with what reads return, so that short input needs little
    /// memory.
    pub chunk: usize,
}

impl<R: Read> Source<R> {
    pub fn new(inner: R) -> Self {
        Source { inner, chunk: FIRST_CHUNK }
    }

    /// Reads into `space`, which has `chunk` bytes, and again if that is interrupted.
    pub fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.inner.read(space) {
                Ok(length) => {
                    self.chunk = self.chunk.max(length.saturating_mul(4)).min(MAX_CHUNK);
                    return Ok(length.min(space.len()));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}
