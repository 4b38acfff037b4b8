//! Switches with which this project's tests reach paths that ordinary input seldom takes.
//! Not part of the public interface: anything here may change in any release.

/// The vector instructions that lanes may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Vectors {
    Portable,
    Ssse3,
    Avx2,
    Avx512,
    Neon,
}

/// Overrides of what the library would choose by itself.
#[derive(Clone, Debug, Default)]
pub struct Tuning {
    /// Use these if the processor has them, else the portable code.
    pub vectors: Option<Vectors>,
    /// Run lanes on all input, in windows of a few dozen bytes, whatever they cost.
    pub tiny_windows: bool,
    /// Step lanes a byte at a time, even where a table of byte pairs would fit.
    pub no_pairs: bool,
    /// Give only this many states native code, and a row in the table of lanes.
    pub hot_states: Option<usize>,
    /// Build only this many states of the DFA ahead, and the others while scanning.
    pub eager_states: Option<usize>,
    /// The bytes of each lazy DFA's cache.
    pub cache_size: Option<usize>,
    /// Let native code find tokens from bit masks always, or never, where its plan has them.
    pub masks: Option<bool>,
    /// Generate code for the oldest processor of this architecture.
    pub baseline_cpu: bool,
    /// The bytes after which `Engine::Auto` compiles.
    pub compile_after: Option<usize>,
    /// The bytes that a thread takes at a time.
    pub piece_size: Option<usize>,
    /// The fewest bytes in a segment of a document.
    pub min_segment: Option<usize>,
}
