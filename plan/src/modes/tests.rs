use super::*;

#[test]
fn a_rewind_restores_the_current_and_the_saved_modes() {
    let mut modes = Modes::default();
    let changes = [ModeChange::Push(1), ModeChange::Begin(2), ModeChange::Pop];
    for (at, change) in [0, 10, 20].into_iter().zip(changes) {
        assert!(modes.change(change, at, 8));
    }
    assert_eq!([0, 10, 20, 21].map(|offset| modes.mode_at(offset)), [0, 1, 2, 0]);
    assert_eq!([0, 10, 20, 21].map(|offset| modes.depth_at(offset)), [0, 1, 1, 0]);
    modes.rewind(10);
    assert_eq!(modes.stack, ModeStack { current: 1, saved: vec![0] });
}

#[test]
fn the_cache_gives_the_modes_that_held_at_each_offset() {
    let changes = [ModeChange::Push(1), ModeChange::Pop, ModeChange::Begin(2), ModeChange::Push(3)];
    let (mut modes, mut first) = (Modes::default(), 0);
    // By offset, with one change at each.
    let mut history = vec![modes.stack.clone()];
    let mut seed = 1u32;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) as usize % bound
    };
    for _ in 0..20_000 {
        let offset = first + below(history.len() - first);
        assert_eq!(modes.stack_at(offset), history[offset]);
        match below(100) {
            0 => {
                modes.rewind(offset);
                history.truncate(offset + 1);
                first = offset;
            }
            1..=3 => {
                modes.forget_before(offset);
                first = offset;
            }
            4..=50 => {
                let other = &history[below(history.len())];
                assert_eq!(modes.has_stack_at(offset, other), *other == history[offset]);
                assert!(modes.has_stack_at(offset, &history[offset]));
            }
            _ => {
                modes.change(changes[below(changes.len())], history.len() - 1, 6);
                history.push(modes.stack.clone());
            }
        }
    }
}
