//! Every engine gives the right tokens, in linear time.

mod cases;
mod linear;
mod random;
mod reports;
mod transitions;
