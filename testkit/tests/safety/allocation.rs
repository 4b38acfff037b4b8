//! Scanning does not allocate.

use crate::{LINE, language, language_with_context, serial_lock};
use allocation_counter::measure;
use lexlift_testkit::setups;

#[test]
fn a_short_line_allocates_nothing() {
    let _guard = serial_lock();
    assert_eq!(measure(|| drop(std::hint::black_box(Box::new(1)))).count_total, 1);
    // The first search for a `followed_by` split allocates buffers, which the thread reuses.
    language_with_context().build().unwrap().tokens(LINE).count();
    for rules in [language(), language_with_context()] {
        // Forcing lanes or compilation onto a short line does allocate.
        for setup in setups().into_iter().filter(|setup| !setup.tuning.tiny_windows) {
            let lexer = setup.build(&rules);
            let counted = measure(|| assert!(lexer.tokens(LINE).count() > 10));
            assert_eq!(counted.count_total, 0, "{setup}");
        }
    }
}

#[test]
fn allocations_do_not_grow_with_the_tokens() {
    let _guard = serial_lock();
    let text = LINE.repeat(1500);
    for setup in setups().into_iter().filter(|setup| setup.engine != lexlift::Engine::Auto) {
        let lexer = setup.build(&language_with_context());
        // The first long input makes the tables and buffers of the lanes.
        let count = lexer.tokens(&text).count();
        let counted = measure(|| assert_eq!(lexer.tokens(&text).count(), count));
        assert!(counted.count_total <= 8, "{} for {count} tokens, {setup}", counted.count_total);
    }
}
