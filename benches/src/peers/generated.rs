//! The scanners that the build script made with logos, re2c and flex.
#![allow(unsafe_code)]

use crate::texts::PADDING;
use crate::{model::Benchmark, workload::Workload};

#[derive(Clone, Copy)]
enum Scanner {
    Rust(fn(&[u8]) -> u64),
    #[allow(dead_code, reason = "a debug build has no scanner in C")]
    C(unsafe extern "C" fn(text: *mut u8, length: usize) -> u64),
}

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));

pub fn benchmarks(grammar: &str, workload: &Workload) -> Vec<Benchmark> {
    let benchmark = |&(_, tool, scanner): &(&str, &str, Scanner)| match scanner {
        Scanner::Rust(scan) => workload.benchmark(tool, move |texts| texts.digest(scan)),
        Scanner::C(scan) => workload.benchmark(tool, move |texts| {
            // SAFETY: the text is writable and ends with the NULs at which these scanners stop.
            // Flex's globals are not shared, as all these benchmarks run on one thread.
            texts.digest_padded(|text| unsafe {
                scan(text.as_mut_ptr(), text.len() - PADDING.len())
            })
        }),
    };
    let can_scan = |tool: &str| tool != "re2c" || !workload.texts.has_nul();
    SCANNERS
        .iter()
        .filter(|(name, tool, _)| *name == grammar && can_scan(tool))
        .map(benchmark)
        .collect()
}
