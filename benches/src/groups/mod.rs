//! All the benchmarks.

mod auto;
mod building;
mod captures;
mod command;
mod hostile;
mod oversized;
mod parsing;
mod real;
mod rust_full;
mod splitting;
mod streams;
mod threads;
mod unicode;

use crate::model::Unit::{Speed, Time};
use crate::model::{Group, Ratio};
use crate::peers::{DFA, FANCY, RUSTC};
use parsing::{GO_BACK, PEEK, PLAIN};

const PEERS: &[&str] = &["logos", "re2c", "flex", DFA];
const AGAINST_PEERS: &[Ratio] = &[
    Ratio { title: "jit ÷ best peer", numerator: "jit", denominators: PEERS },
    DEFAULT_TO_BEST_PEER,
];

/// The ratio that the README quotes.
pub const DEFAULT_TO_BEST_PEER: Ratio =
    Ratio { title: "default ÷ best peer", numerator: "default", denominators: PEERS };

/// The benchmarks of the `lexlift` command. They are not in [`GROUPS`], since criterion prepares
/// every group whatever its filter, and this one builds the command.
pub const COMMAND: Group =
    Group { name: "command", unit: Speed, ratios: &[], cases: command::formats };

/// The benchmarks of the library, in the order of the documentation.
pub const GROUPS: &[Group] = &[
    Group { name: "files", unit: Speed, ratios: AGAINST_PEERS, cases: real::files },
    Group { name: "small-files", unit: Speed, ratios: AGAINST_PEERS, cases: real::small_files },
    Group { name: "lines", unit: Speed, ratios: AGAINST_PEERS, cases: real::lines },
    Group { name: "modes", unit: Speed, ratios: AGAINST_PEERS, cases: real::modes },
    Group { name: "scripts", unit: Speed, ratios: AGAINST_PEERS, cases: real::scripts },
    Group {
        name: "build",
        unit: Time,
        ratios: &[Ratio {
            title: "default ÷ regex-automata",
            numerator: "default",
            denominators: &[DFA],
        }],
        cases: building::times,
    },
    Group {
        name: "auto",
        unit: Time,
        ratios: &[Ratio {
            title: "default ÷ table+lanes",
            numerator: "default",
            denominators: &["table+lanes"],
        }],
        cases: auto::cold_starts,
    },
    Group {
        name: "unicode",
        unit: Speed,
        ratios: &[Ratio {
            title: "Unicode ÷ ASCII",
            numerator: "Unicode",
            denominators: &["ASCII"],
        }],
        cases: unicode::cases,
    },
    Group {
        name: "rust-full",
        unit: Speed,
        ratios: &[Ratio {
            title: "default ÷ rustc_lexer",
            numerator: "default",
            denominators: &[RUSTC],
        }],
        cases: rust_full::cases,
    },
    Group {
        name: "splitting",
        unit: Speed,
        ratios: &[Ratio {
            title: "default ÷ fancy-regex",
            numerator: "default",
            denominators: &[FANCY],
        }],
        cases: splitting::cases,
    },
    Group {
        name: "captures",
        unit: Speed,
        ratios: &[Ratio {
            title: "default ÷ regex-automata",
            numerator: "default",
            denominators: &[DFA],
        }],
        cases: captures::cases,
    },
    Group {
        name: "oversized",
        unit: Speed,
        ratios: &[Ratio {
            title: "with ÷ without", numerator: "with", denominators: &["without"]
        }],
        cases: oversized::cases,
    },
    Group {
        name: "parsing",
        unit: Time,
        ratios: &[
            Ratio { title: "peek ÷ plain", numerator: PEEK, denominators: &[PLAIN] },
            Ratio { title: "go back ÷ plain", numerator: GO_BACK, denominators: &[PLAIN] },
        ],
        cases: parsing::cases,
    },
    Group {
        name: "streams",
        unit: Speed,
        ratios: &[Ratio {
            title: "file ÷ slice",
            numerator: "stream from file",
            denominators: &["slice"],
        }],
        cases: streams::cases,
    },
    Group {
        name: "threads",
        unit: Speed,
        ratios: &[
            Ratio { title: "2 ÷ 1", numerator: "2 threads", denominators: &["1 thread"] },
            Ratio {
                title: "separate ÷ 1",
                numerator: "2 separate scans",
                denominators: &["1 thread"],
            },
        ],
        cases: threads::cases,
    },
    Group { name: "tables", unit: Speed, ratios: &[], cases: building::tables },
    Group {
        name: "linear",
        unit: Time,
        ratios: &[Ratio { title: "2 MB ÷ 0.2 MB", numerator: "2 MB", denominators: &["0.2 MB"] }],
        cases: hostile::linear,
    },
    Group {
        name: "hostile",
        unit: Speed,
        ratios: &[Ratio { title: "default ÷ jit", numerator: "default", denominators: &["jit"] }],
        cases: hostile::against_lanes,
    },
];
