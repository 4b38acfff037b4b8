//! Every engine gives the right tokens, in linear time.

mod cases;
mod fancy;
mod linear;
mod random;
mod refusals;
mod reports;
mod settings;
mod transitions;
