//! Checks, pictures and explanations of a grammar.
