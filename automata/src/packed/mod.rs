//! Compressed transition tables: they take less memory than a [`Dfa`](crate::Dfa), and a lookup is
//! slower.
//!
//! Packing cannot fail, and its time is proportional to the size of the table. States keep their
//! IDs.
//!
//! ```
//! use lexlift_automata::packed::{Coloured, FourArrays};
//! use lexlift_automata::{Budget, Dfa, Pattern, Rule, Syntax};
//!
//! let budget = &mut Budget::default();
//! let dfa = Dfa::new(&[Rule::new(Pattern::parse(r"\w+", &Syntax::new(), budget)?)], budget)?;
//! let (four_arrays, coloured) = (FourArrays::new(&dfa), Coloured::new(&dfa));
//! let start = dfa.start(0);
//! assert_eq!(four_arrays.next(start, b'a'), dfa.next(start, b'a'));
//! assert_eq!(coloured.next(start, b'a'), dfa.next(start, b'a'));
//! assert!(four_arrays.size_in_bytes() < dfa.size_in_bytes() / 4);
//! # Ok::<(), lexlift_automata::Error>(())
//! ```

mod cells;
mod coloured;
mod comb;
mod defaults;
mod four_arrays;
mod metadata;

pub use coloured::Coloured;
pub use four_arrays::FourArrays;
#[doc(hidden)]
pub use metadata::{DfaMetadata, DfaMetadata as Outline};
