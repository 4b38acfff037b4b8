//! The error of compiling.

use std::fmt;

/// Why there is no native code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// There is no lowering for the named processor.
    UnknownTarget(String),
    /// The code would have this many bytes, which passes the limit on its size.
    TooLarge(usize),
    /// The system refused executable memory.
    Memory(String),
    /// Code generation failed.
    Cranelift(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::UnknownTarget(name) => write!(f, "there is no code generator for {name}"),
            Error::TooLarge(size) => write!(f, "the native code would take {size} bytes"),
            Error::Memory(cause) => write!(f, "the system denies executable memory ({cause})"),
            Error::Cranelift(cause) => write!(f, "Cranelift failed: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
