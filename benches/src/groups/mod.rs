//! All the benchmarks.

mod auto;
mod building;
mod delivery;
mod hostile;
mod real;
mod variants;

use crate::model::Unit::{Speed, Time};
use crate::model::{Group, Ratio};
use crate::peers::DFA;

const PEERS: &[&str] = &["logos", "re2c", "flex", DFA];
const AGAINST_PEERS: &[Ratio] = &[
    Ratio { title: "jit ÷ best peer", of: "jit", to: PEERS },
    Ratio { title: "default ÷ best peer", of: "default", to: PEERS },
];

/// Every group, in the order of the documentation.
pub const GROUPS: &[Group] = &[
    Group { name: "files", unit: Speed, ratios: AGAINST_PEERS, cases: real::files },
    Group { name: "lines", unit: Speed, ratios: AGAINST_PEERS, cases: real::lines },
    Group {
        name: "build",
        unit: Time,
        ratios: &[Ratio { title: "default ÷ regex-automata", of: "default", to: &[DFA] }],
        cases: building::times,
    },
    Group {
        name: "auto",
        unit: Time,
        ratios: &[Ratio { title: "default ÷ table+lanes", of: "default", to: &["table+lanes"] }],
        cases: auto::cold_starts,
    },
    Group {
        name: "unicode",
        unit: Speed,
        ratios: &[Ratio { title: "Unicode ÷ ASCII", of: "Unicode", to: &["ASCII"] }],
        cases: variants::unicode,
    },
    Group {
        name: "modes",
        unit: Speed,
        ratios: &[Ratio { title: "modes ÷ flat", of: "modes", to: &["flat"] }],
        cases: variants::modes,
    },
    Group {
        name: "streams",
        unit: Speed,
        ratios: &[Ratio { title: "file ÷ slice", of: "stream from file", to: &["slice"] }],
        cases: delivery::streams,
    },
    Group {
        name: "threads",
        unit: Speed,
        ratios: &[
            Ratio { title: "2 ÷ 1", of: "2 threads", to: &["1 thread"] },
            Ratio { title: "separate ÷ 1", of: "2 separate scans", to: &["1 thread"] },
        ],
        cases: delivery::threads,
    },
    Group { name: "tables", unit: Speed, ratios: &[], cases: building::tables },
    Group {
        name: "linear",
        unit: Time,
        ratios: &[Ratio { title: "2 MB ÷ 0.2 MB", of: "2 MB", to: &["0.2 MB"] }],
        cases: hostile::linear,
    },
    Group {
        name: "hostile",
        unit: Speed,
        ratios: &[Ratio { title: "default ÷ jit", of: "default", to: &["jit"] }],
        cases: hostile::against_lanes,
    },
];
