//! Typed kinds, actions and symbols.

pub use crate::stream::StreamBatch;
