//! The C code in a flex file: where a block of it ends, and what its tokens are.

pub(super) mod blocks;
pub(super) mod tokens;
