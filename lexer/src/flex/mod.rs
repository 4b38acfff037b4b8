//! Flex files.

mod options;
mod report;

use crate::Error;
use crate::limits::Limits;
use crate::spec::Spec;
pub use options::Options;
pub use report::{EndRule, Report, Warning};
use std::path::Path;

/// Translates the bytes of a flex file.
pub(crate) fn load(
    _bytes: &[u8],
    _path: Option<&Path>,
    _options: &Options,
    _limits: &Limits,
) -> Result<Spec, Error> {
    Err(Error::new("flex files are not supported yet"))
}
