//! The searches behind checking a grammar.
