//! Typed kinds, actions and symbols.
