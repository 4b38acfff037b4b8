//! Generates rules, inputs, chunk sizes and tuning from the fuzzer's bytes. Every engine must agree
//! with the reference.
#![no_main]

use lexlift_testkit::Case;

libfuzzer_sys::fuzz_target!(|case: Case| {
    if case.check().is_err() {
        panic!("{}", case.check_and_shrink().err().unwrap_or_else(|| format!("once:\n{case:?}")));
    }
});
