//! The configurations under which the same rules must give the same tokens.

use lexlift::tuning::{Tuning, Vectors};
use lexlift::{Builder, Engine, Lexer, TableLayout};
use std::fmt;

/// The sets of vector instructions that lanes have on this architecture.
#[cfg(target_arch = "x86_64")]
pub const VECTORS: &[Vectors] =
    &[Vectors::Portable, Vectors::Ssse3, Vectors::Avx2, Vectors::Avx512];
/// The sets of vector instructions that lanes have on this architecture.
#[cfg(not(target_arch = "x86_64"))]
pub const VECTORS: &[Vectors] = &[Vectors::Portable, Vectors::Neon];

/// An engine with its options.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The engine.
    pub engine: Engine,
    /// The layout of the table.
    pub layout: TableLayout,
    /// Whether lanes are on.
    pub lanes: bool,
    /// Overrides that force rare paths.
    pub tuning: Tuning,
}

impl Setup {
    /// Returns the setup of `engine` without lanes or tuning.
    pub fn plain(engine: Engine) -> Setup {
        Setup { engine, layout: TableLayout::default(), lanes: false, tuning: Tuning::default() }
    }

    /// Returns the setup of `engine` with lanes forced on all input, in tiny windows.
    pub fn tiny_lanes(engine: Engine) -> Setup {
        Setup { lanes: true, ..Setup::plain(engine) }.with(|tuning| tuning.tiny_windows = true)
    }

    /// Builds only about `eager_states` states of the DFA ahead, and the rest lazily in a cache of
    /// `cache_size` bytes.
    pub fn lazy(self, eager_states: usize, cache_size: Option<usize>) -> Setup {
        self.with(|it| (it.eager_states, it.cache_size) = (Some(eager_states), cache_size))
    }

    /// Returns whether the DFA is built lazily, whatever its size.
    pub fn is_lazy(&self) -> bool {
        self.tuning.eager_states.is_some()
    }

    /// Changes the tuning.
    pub fn with(mut self, change: impl FnOnce(&mut Tuning)) -> Setup {
        change(&mut self.tuning);
        self
    }

    /// Sets the options on `builder`.
    pub fn apply(&self, builder: Builder) -> Builder {
        let builder = builder.engine(self.engine).table_layout(self.layout);
        builder.lanes(self.lanes).tuning(self.tuning.clone())
    }

    /// Builds `rules`, and panics if they are refused.
    pub fn build(&self, rules: &Builder) -> Lexer {
        self.apply(rules.clone()).build().unwrap_or_else(|error| panic!("{self}: {error}"))
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Setup { engine, layout, lanes, tuning } = self;
        write!(f, "{engine:?}, {layout:?}, lanes {lanes}, {tuning:?}")
    }
}

/// Returns one setup each for the table, native code and lanes. Use it instead of [`setups`] if the
/// rules or inputs are costly.
pub fn engines() -> Vec<Setup> {
    vec![Setup::plain(Engine::Table), Setup::plain(Engine::Jit), Setup::tiny_lanes(Engine::Table)]
}

/// Returns setups for every engine and table layout, with and without lanes, and with each rare
/// path forced.
pub fn setups() -> Vec<Setup> {
    use Engine::{Auto, Jit, Table};
    let mut all = vec![
        Setup { lanes: true, ..Setup::plain(Auto) },
        Setup { lanes: true, ..Setup::plain(Jit) },
        Setup::plain(Jit).with(|tuning| tuning.masks = Some(true)),
        Setup::plain(Jit).with(|tuning| tuning.masks = Some(false)),
        Setup::plain(Jit).with(|tuning| tuning.baseline_cpu = true),
        Setup::plain(Jit).with(|tuning| tuning.hot_states = Some(3)),
        Setup::tiny_lanes(Auto).with(|tuning| tuning.compile_after = Some(20)),
        Setup::tiny_lanes(Table).with(|tuning| tuning.no_pairs = true),
        Setup::tiny_lanes(Table).with(|tuning| tuning.hot_states = Some(3)),
        Setup::plain(Table).with(|tuning| tuning.piece_size = Some(16)),
        Setup::plain(Table).lazy(0, Some(0)),
        Setup::plain(Jit).lazy(3, None),
        Setup::tiny_lanes(Table).lazy(20, Some(600)),
    ];
    all.extend(TableLayout::ALL.iter().map(|&layout| Setup { layout, ..Setup::plain(Table) }));
    all.extend(VECTORS.iter().map(|&set| Setup::tiny_lanes(Table).with(|t| t.vectors = Some(set))));
    all
}

/// Builds a lexer for `rules` in each of the [`setups`].
pub fn lexers(rules: &Builder) -> impl Iterator<Item = (Setup, Lexer)> + use<> {
    let rules = rules.clone();
    setups().into_iter().map(move |setup| {
        let lexer = setup.build(&rules);
        (setup, lexer)
    })
}
