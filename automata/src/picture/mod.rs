//! Automata as pictures and tables.
