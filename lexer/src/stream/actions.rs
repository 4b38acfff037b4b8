//! What actions need of a stream beyond its public methods. Offsets are those of the buffer.

use super::Stream;
use super::driver::Purpose;
use super::steering::Steering;
use crate::scan_error::ScanError;

impl Stream {
    #[inline]
    pub(crate) fn text(&self) -> &[u8] {
        self.driver.buffer.text()
    }

    /// Returns the offset of the buffer in the whole input.
    #[inline]
    pub(crate) fn origin(&self) -> u64 {
        self.origin
    }

    /// The first half of `feed`. Drops text that is no longer needed, but none from `held_from` on, and
    /// returns the number of bytes dropped.
    pub(crate) fn make_room(&mut self, held_from: Option<usize>) -> Result<usize, ScanError> {
        if self.driver.finished {
            return Err(ScanError::fed_after_finish(self.driver.buffer.received()));
        }
        if let Some(failure) = &self.driver.failure {
            return Err(failure.clone());
        }
        let dropped = self.driver.drop_taken(&mut self.scanner, self.taken, held_from);
        if dropped > 0 {
            self.origin = self.driver.buffer.origin();
            (self.taken, self.ready) = (0, self.ready - self.taken);
        }
        Ok(dropped)
    }

    /// The second half of `feed`.
    pub(crate) fn append(&mut self, chunk: &[u8]) {
        self.driver.buffer.append(chunk);
    }

    /// Returns whether a token is ready. Its length counts from `held_from`, if there is one.
    #[inline]
    pub(crate) fn has_token_holding(
        &mut self,
        held_from: Option<usize>,
    ) -> Result<bool, ScanError> {
        self.has_token(|driver, scanner| driver.refill(scanner, Purpose::Run { held_from }))
    }

    /// Returns whether the token that is ready is one of a recovery.
    #[inline]
    pub(crate) fn is_recovering(&self) -> bool {
        self.driver.recovery.is_some()
    }

    /// Returns the buffer, and the means to move the scan while that is borrowed.
    #[inline]
    pub(crate) fn steer(&mut self) -> (&[u8], Steering<'_>) {
        Steering::split(&mut self.driver, &mut self.scanner, &mut self.taken, &mut self.ready)
    }
}
