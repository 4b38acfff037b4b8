//! Positions, streams, seeks, typed kinds and actions.

mod actions;
mod captures;
mod edges;
mod flex_actions;
mod grammars;
mod positions;
mod recovery;
mod seek;
mod stream_limits;
mod streams;
mod text;
mod typed;
