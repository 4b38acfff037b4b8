//! The native code generator of lexlift.
