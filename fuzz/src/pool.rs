//! The grammars of the targets `agree` and `edits`, and their lexers. Each is built once, when first needed.

use lexlift::{Builder, Engine, Lexer, Limit};
use lexlift_testkit::{FEATURES, Feature, Grammar, PathCase, Setup, VECTORS};
use std::sync::{LazyLock, OnceLock};

const EXAMPLES: [&str; 6] = [
    include_str!("../../examples/grammars/c.toml"),
    include_str!("../../examples/grammars/csv.toml"),
    include_str!("../../examples/grammars/json.toml"),
    include_str!("../../examples/grammars/log.toml"),
    include_str!("../../examples/grammars/rust.toml"),
    include_str!("../../examples/grammars/sql.toml"),
];
const RANDOM: usize = 80;

/// What one random grammar of the pool must have besides the [`FEATURES`].
const RARE_FEATURES: [Feature; 3] = [
    ("a limit on modes", |grammar, rule| grammar.mode_depth.is_some() && rule.push.is_some()),
    ("more rules than a byte can number", |grammar, _| grammar.rules.len() > 255),
    ("allow_empty with context", |_, rule| rule.allow_empty && rule.followed_by.is_some()),
];

type InputGenerator = Box<dyn Fn(u64, usize) -> Vec<u8> + Send + Sync>;

/// One grammar of the pool.
pub struct Entry {
    /// The rules.
    pub grammar: Grammar,
    lexers: OnceLock<Option<Lexers>>,
    generator: OnceLock<InputGenerator>,
}

/// The same rules on each engine.
pub struct Lexers {
    /// The plain table, with which the others are compared.
    pub table: Lexer,
    /// Native code with and without bit masks, and lanes in tiny windows. Every input runs on these.
    pub common: Vec<(Setup, Lexer)>,
    /// Lanes in full-size windows, for long inputs.
    pub full_windows: (Setup, Lexer),
    /// Rare paths, lazy DFAs and the other sets of vector instructions. Each input runs on one of these.
    pub rare: Vec<(Setup, Lexer)>,
}

static POOL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let examples = EXAMPLES.map(|spec| toml::from_str(spec).expect("the examples are specs"));
    let mut seeds = 1000..50_000;
    let first_with = |&(name, has): &Feature| {
        let has_it = |grammar: &Grammar| grammar.rules.iter().any(|rule| has(grammar, rule));
        let mut candidates = seeds.by_ref().map(Grammar::from_seed).filter(has_it);
        candidates.find(|it| table(it).is_some()).unwrap_or_else(|| panic!("no grammar has {name}"))
    };
    let required = FEATURES.iter().chain(&RARE_FEATURES).map(first_with);
    let random = required.chain((0..).map(Grammar::from_seed)).take(RANDOM);
    let entry = |grammar| Entry { grammar, lexers: OnceLock::new(), generator: OnceLock::new() };
    let paths = PathCase::all().into_values().map(|case| case.spec);
    examples.into_iter().chain(paths).chain(random).map(entry).collect()
});

/// Returns the grammar that `choice` selects. Even values select those that are not random.
pub fn entry(choice: u8) -> &'static Entry {
    let (index, written) = (usize::from(choice / 2), POOL.len() - RANDOM);
    &POOL[if choice.is_multiple_of(2) { index % written } else { written + index % RANDOM }]
}

impl Entry {
    /// Returns the lexers, or `None` for random rules that exceed a limit.
    pub fn lexers(&self) -> Option<&Lexers> {
        self.lexers.get_or_init(|| Lexers::new(&self.grammar)).as_ref()
    }

    /// Returns about `length` bytes that mostly match the rules.
    pub fn generate_input(&'static self, seed: u64, length: usize) -> Vec<u8> {
        self.generator.get_or_init(|| Box::new(self.grammar.input_generator()))(seed, length)
    }
}

impl Lexers {
    fn new(grammar: &Grammar) -> Option<Lexers> {
        use Engine::{Jit, Table};
        let table = table(grammar)?;
        let common = vec![
            Setup::plain(Jit).with(|tuning| tuning.masks = Some(true)),
            Setup::plain(Jit).with(|tuning| tuning.masks = Some(false)),
            Setup::tiny_lanes(Table),
        ];
        let mut rare = vec![
            Setup::tiny_lanes(Jit).with(|tuning| tuning.baseline_cpu = true),
            Setup::plain(Jit).with(|tuning| tuning.hot_states = Some(6)),
            Setup::tiny_lanes(Table).with(|tuning| tuning.hot_states = Some(6)),
            Setup::tiny_lanes(Table).with(|tuning| tuning.no_pairs = true),
            Setup::plain(Table).lazy(0, Some(0)),
            Setup::plain(Jit).lazy(3, Some(600)),
            Setup::tiny_lanes(Table).lazy(20, Some(5000)),
        ];
        rare.extend(
            VECTORS.iter().map(|&set| Setup::tiny_lanes(Table).with(|t| t.vectors = Some(set))),
        );
        let build = |setup: Setup| {
            let setup = setup
                .with(|tuning| tuning.min_segment = Some(if tuning.tiny_windows { 8 } else { 1 }));
            let lexer = setup.build(&rules(grammar));
            // Compile now, or the paths that an input takes would depend on the inputs before it.
            lexer.compile();
            (setup, lexer)
        };
        let [common, rare] = [common, rare].map(|setups| setups.into_iter().map(build).collect());
        let full_windows = build(Setup { lanes: true, ..Setup::plain(Table) });
        Some(Lexers { table, common, full_windows, rare })
    }
}

fn rules(grammar: &Grammar) -> Builder {
    grammar.builder().limit(Limit::DfaSize, 2 << 20).limit(Limit::Work, 10_000_000)
}

fn table(grammar: &Grammar) -> Option<Lexer> {
    let built = Setup::plain(Engine::Table).apply(rules(grammar)).build();
    built.inspect_err(|error| assert!(error.limit().is_some(), "{grammar}: {error}")).ok()
}
