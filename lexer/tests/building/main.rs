//! Building: limits, large grammars, definitions and table layouts.

mod definitions;
mod grammars;
mod layouts;
mod limits;
