//! The error for a scan that cannot continue.

use lexlift_grammar::limits::Limit;
use std::{fmt, io, sync::Arc};

/// An error that stops a scan: reading failed, a limit was exceeded, or a stream could not give
/// actions the text that they need.
///
/// Text that no rule matches is not such an error. It is a token of the kind `error`.
#[derive(Clone, Debug)]
pub struct ScanError {
    offset: u64,
    cause: Cause,
}

#[derive(Clone, Debug)]
enum Cause {
    Io(Arc<io::Error>),
    /// The limit that was exceeded, and its value.
    Limit(Limit, usize),
    FedAfterFinish,
    InvalidUtf8,
    /// A closure wanted input that had not arrived, after waiting for this many bytes.
    Overrun(usize),
}

impl ScanError {
    pub(crate) fn reading(offset: u64, error: io::Error) -> Self {
        ScanError { offset, cause: Cause::Io(Arc::new(error)) }
    }

    pub(crate) fn over_limit(offset: u64, limit: Limit, value: usize) -> Self {
        ScanError { offset, cause: Cause::Limit(limit, value) }
    }

    pub(crate) fn fed_after_finish(offset: u64) -> Self {
        ScanError { offset, cause: Cause::FedAfterFinish }
    }

    pub(crate) fn moved_to(&self, offset: usize) -> Self {
        ScanError { offset: offset as u64, ..self.clone() }
    }

    pub(crate) fn invalid_utf8(offset: u64) -> Self {
        ScanError { offset, cause: Cause::InvalidUtf8 }
    }

    pub(crate) fn overrun(offset: u64, lookahead: usize) -> Self {
        ScanError { offset, cause: Cause::Overrun(lookahead) }
    }

    /// Returns the offset of the error: the start of the token for a limit, the first byte that is not
    /// UTF-8, the end of the match whose closure looked too far, and otherwise the end of the input so far.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Returns the error of the reader.
    pub fn io_error(&self) -> Option<&io::Error> {
        if let Cause::Io(error) = &self.cause { Some(error) } else { None }
    }

    /// Returns the limit that was exceeded.
    pub fn limit(&self) -> Option<Limit> {
        if let Cause::Limit(limit, _) = self.cause { Some(limit) } else { None }
    }
}

impl fmt::Display for ScanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.offset;
        match &self.cause {
            Cause::Io(error) => write!(f, "cannot read past byte {at}: {error}"),
            Cause::Limit(Limit::ModeDepth, depth) => {
                write!(f, "at byte {at}, modes nest deeper than the limit of {depth}")
            }
            Cause::Limit(Limit::Stalls, times) => {
                write!(f, "at byte {at}, actions ran more than {times} times without moving on")
            }
            Cause::Limit(_, length) => {
                write!(f, "the token at byte {at} passes the length limit of {length} bytes")
            }
            Cause::FedAfterFinish => write!(f, "the stream was fed after it finished at byte {at}"),
            Cause::InvalidUtf8 => write!(f, "the input is not UTF-8 at byte {at}"),
            Cause::Overrun(bytes) => write!(
                f,
                "at byte {at}, an action needs more of the following input than the {bytes} bytes that \
                 the stream waits for; raise that with `with_lookahead`"
            ),
        }
    }
}

impl std::error::Error for ScanError {}

/// An error of the reader keeps its kind, and an exceeded limit or other bad input is
/// [`InvalidData`](io::ErrorKind::InvalidData). Downcasting gives the [`ScanError`] back.
///
/// ```
/// use lexlift::{Lexer, Limit, ScanError};
/// use std::io;
///
/// fn has_token(lexer: &Lexer, source: impl io::Read) -> io::Result<bool> {
///     Ok(lexer.reader(source).next_token()?.is_some())
/// }
///
/// let lexer = Lexer::builder().regex("WORD", "[a-z]+").limit(Limit::TokenLength, 4).build()?;
/// let error = has_token(&lexer, &b"overlong"[..]).unwrap_err();
/// assert_eq!(error.kind(), io::ErrorKind::InvalidData);
/// assert_eq!(error.downcast::<ScanError>().unwrap().limit(), Some(Limit::TokenLength));
/// # Ok::<(), lexlift::Error>(())
/// ```
impl From<ScanError> for io::Error {
    fn from(error: ScanError) -> Self {
        let kind = match &error.cause {
            Cause::Io(error) => error.kind(),
            Cause::Limit(..) | Cause::InvalidUtf8 | Cause::Overrun(_) => io::ErrorKind::InvalidData,
            Cause::FedAfterFinish => io::ErrorKind::InvalidInput,
        };
        io::Error::new(kind, error)
    }
}
