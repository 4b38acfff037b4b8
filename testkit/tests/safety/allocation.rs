//! Scanning does not allocate.

use crate::{LINE, language, language_with_context, serial_lock};
use allocation_counter::measure;
use lexlift_testkit::Setup;

/// Leaves out lazy DFAs, which allocate the states that they build.
fn setups() -> impl Iterator<Item = Setup> {
    lexlift_testkit::setups().into_iter().filter(|setup| !setup.is_lazy())
}

#[test]
fn a_short_line_allocates_nothing() {
    let _guard = serial_lock();
    assert_eq!(measure(|| drop(std::hint::black_box(Box::new(1)))).count_total, 1);
    for (rules, needs_warm_up) in [(language(), false), (language_with_context(), true)] {
        // Forcing lanes or compilation onto a short line does allocate.
        for setup in setups().filter(|setup| !setup.tuning.tiny_windows) {
            let lexer = setup.build(&rules);
            if needs_warm_up {
                // A `followed_by` is split by lazy DFAs, whose states the lexer keeps.
                lexer.tokens(LINE).count();
            }
            let counted = measure(|| assert!(lexer.tokens(LINE).count() > 10));
            assert_eq!(counted.count_total, 0, "{setup}");
        }
    }
}

#[test]
fn allocations_do_not_grow_with_the_tokens() {
    let _guard = serial_lock();
    let text = LINE.repeat(1500);
    for setup in setups().filter(|setup| setup.engine != lexlift::Engine::Auto) {
        let lexer = setup.build(&language_with_context());
        // The first long input makes the tables and buffers of the lanes.
        let count = lexer.tokens(&text).count();
        let counted = measure(|| assert_eq!(lexer.tokens(&text).count(), count));
        assert!(counted.count_total <= 8, "{} for {count} tokens, {setup}", counted.count_total);
    }
}
