//! Building: limits, large grammars, definitions and table layouts.

mod definitions;
#[path = "../../examples/limits/grammars.rs"]
mod grammars;
mod layouts;
mod limits;
mod unwinding;
