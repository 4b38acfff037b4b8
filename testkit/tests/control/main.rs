//! Positions, streams, seeks, typed kinds and actions.

mod action_stream_limits;
mod action_streams;
mod actions;
mod captures;
mod edges;
mod flex_actions;
mod grammars;
mod positions;
mod recovery;
mod run_seek;
mod seek;
mod steering;
mod stream_limits;
mod streams;
mod text;
mod typed;
mod typed_scan;
mod values;
