//! The `lexlift` command.

fn main() {}
