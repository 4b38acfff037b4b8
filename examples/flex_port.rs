//! A flex scanner, ported.

fn main() {}
