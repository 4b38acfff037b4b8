//! Every choice between engines. A choice changes the speed, and never a token.
//!
//! | Choice | Made for | Made by | From |
//! |---|---|---|---|
//! | When to compile native code | The lexer | [`compile_schedule`] | The input so far, and the plan's size |
//! | When to build the table of lanes | The lexer | [`lanes_schedule`] | The input so far, and the DFA's size |
//! | Which exact engine runs | Each call | [`Program::scan_exact`] | Native code if it is there, else the table |
//! | Whether native code uses bit masks | The lexer, on each thread | [`mask_schedule`] | Counts of tokens and hard atoms |
//! | Whether lanes can be profitable | Each stretch of a scan | [`cost`], [`backoff`] | Counts of tokens and repairs |
//! | Whether lanes beat native code | The lexer | [`calibrator`] | Timing both now and then |
//!
//! [`Program`] holds a lexer's engines and makes the first three choices. [`EngineSelector`] belongs to
//! one scanner, makes the others, and is what the scanner calls.

mod backoff;
mod calibrator;
mod compile_schedule;
mod cost;
mod lanes_schedule;
mod mask_schedule;
mod program;
mod selector;

pub(crate) use program::Program;
pub(crate) use selector::EngineSelector;
