//! Rules, inputs, chunkings and switches from the fuzzer: every engine must agree with the reference.
#![no_main]

use lexlift_testkit::Case;

libfuzzer_sys::fuzz_target!(|case: Case| {
    if case.check().is_err() {
        panic!("{}", case.check_and_shrink().err().unwrap_or_else(|| format!("once:\n{case:?}")));
    }
});
