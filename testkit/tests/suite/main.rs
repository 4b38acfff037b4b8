//! Right tokens, in linear time, from every engine.

mod cases;
mod linear;
mod random;
mod reports;
mod transitions;
