//! Generated code writes only the slots that it is given. The columns lie against a guard page.
#![allow(unsafe_code)]

use lexlift_automata::{Budget, Dfa, Pattern, Rule, RuleId, Syntax};
use lexlift_jit::{Blueprint, COLUMN, Code, Columns, Error, Halt, Scan};
use region::{Protection, page};

const UNTOUCHED: usize = usize::MAX;

/// Spaces are skipped, with tag 1. `1.` backs up.
fn compile(baseline_cpu: bool, code_size: usize) -> Result<Code, Error> {
    let budget = &mut Budget::default();
    let rule = |text: &str| Rule::new(Pattern::parse(text, &Syntax::new(), budget).unwrap());
    let rules = [" +", "[a-z]+", r"[0-9]+(\.[0-9]+)?", r"\."].map(rule);
    let dfa = &Dfa::new(&rules, budget).unwrap();
    let tag_of = &|rule: RuleId| rule.index() as u32 + 1;
    let (first_skipped, first_plain, hot_states) = (1, 2, 100);
    Blueprint { dfa, tag_of, first_skipped, first_plain, hot_states, code_size, baseline_cpu }
        .compile()
}

fn with_guarded_columns(at_end: bool, check: impl FnOnce(&mut Columns)) {
    let room = size_of::<Columns>().next_multiple_of(page::size());
    let mut pages = region::alloc(room + 2 * page::size(), Protection::NONE).unwrap();
    let inside = pages.as_mut_ptr::<u8>().wrapping_add(page::size());
    let gap = if at_end { room - size_of::<Columns>() } else { 0 };
    // SAFETY: the columns lie, aligned, in pages that are writable and that nothing else uses.
    check(unsafe {
        region::protect(inside, room, Protection::READ_WRITE).unwrap();
        &mut *inside.add(gap).cast::<Columns>()
    });
}

#[test]
fn every_fill_of_the_columns() {
    let text = "ab 1.".repeat(COLUMN);
    for (baseline_cpu, at_end, keep_skipped) in
        [(false, true, false), (true, true, true), (false, false, true)]
    {
        let code = compile(baseline_cpu, usize::MAX).unwrap();
        let unit = [[0, 2, 2], [2, 3, 1], [3, 4, 3], [4, 5, 4]];
        let unit: Vec<_> = unit.into_iter().filter(|token| keep_skipped || token[2] != 1).collect();
        with_guarded_columns(at_end, |columns| {
            for (full, first) in (1..=COLUMN).flat_map(|full| [(full, 0), (full, full - 1)]) {
                *columns = [[UNTOUCHED; COLUMN]; 3];
                let (text, mut len) = (text.as_bytes(), first);
                let mut scan = Scan {
                    text,
                    complete: true,
                    pos: 0,
                    stop: text.len(),
                    full,
                    mode: 0,
                    keep_skipped,
                };
                while len < full {
                    assert_eq!(code.run(&mut scan, columns, &mut len), Some(Halt::Paused));
                }
                let expected = |slot: usize| {
                    let Some(index) = slot.checked_sub(first).filter(|_| slot < full) else {
                        return [UNTOUCHED; 3];
                    };
                    let ([start, end, tag], base) =
                        (unit[index % unit.len()], index / unit.len() * 5);
                    [base + start, base + end, tag]
                };
                for slot in 0..COLUMN {
                    assert_eq!(
                        columns.each_ref().map(|column| column[slot]),
                        expected(slot),
                        "{slot} of {full}"
                    );
                }
            }
        });
    }
}

#[test]
fn code_past_the_limit_is_refused() {
    assert!(matches!(compile(false, 100), Err(Error::TooLarge(101..))));
}
