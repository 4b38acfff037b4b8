//! Generated code writes only the free slots of a batch. The batch lies against a guard page.
#![allow(unsafe_code)]

use lexlift_automata::{Budget, Dfa, Pattern, Rule, RuleId, Syntax, Tag};
use lexlift_jit::{Code, Error, Options};
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::{Batch, PlanInput};
use region::{Protection, page};

const UNTOUCHED: usize = usize::MAX;

/// Spaces are skipped, with tag 1. `1.` backtracks.
fn compile(baseline_cpu: bool, max_code_size: usize) -> Result<Code, Error> {
    let budget = &mut Budget::default();
    let rule = |text: &str| Rule::new(Pattern::parse(text, &Syntax::new(), budget).unwrap());
    let rules = [" +", "[a-z]+", r"[0-9]+(\.[0-9]+)?", r"\."].map(rule);
    let dfa = &Dfa::new(&rules, budget).unwrap();
    let tag_of = &|rule: RuleId| Tag(rule.index() as u32 + 1);
    let input =
        PlanInput { dfa, tag_of, first_skipped: Tag(1), first_plain: Tag(2), max_states: 100 };
    lexlift_jit::compile(&input, Options { max_code_size, baseline_cpu })
}

fn with_guarded_batch(at_end: bool, check: impl FnOnce(&mut Batch)) {
    let room = size_of::<Batch>().next_multiple_of(page::size());
    let mut pages = region::alloc(room + 2 * page::size(), Protection::NONE).unwrap();
    let inside = pages.as_mut_ptr::<u8>().wrapping_add(page::size());
    let gap = if at_end { room - size_of::<Batch>() } else { 0 };
    // SAFETY: the batch lies, aligned, in pages that are writable and that nothing else uses. They
    // hold zeros, which make an empty batch.
    check(unsafe {
        region::protect(inside, room, Protection::READ_WRITE).unwrap();
        &mut *inside.add(gap).cast::<Batch>()
    });
}

#[test]
fn every_fill_of_the_batch() {
    let text = "ab 1.".repeat(Batch::COLUMN);
    for (baseline_cpu, at_end, keep_skipped) in
        [(false, true, false), (true, true, true), (false, false, true)]
    {
        let code = compile(baseline_cpu, usize::MAX).unwrap();
        let unit = [[0, 2, 2], [2, 3, 1], [3, 4, 3], [4, 5, 4]];
        let unit: Vec<_> = unit.into_iter().filter(|token| keep_skipped || token[2] != 1).collect();
        with_guarded_batch(at_end, |batch| {
            for first in 0..Batch::FULL {
                let (columns, len) = batch.parts_mut();
                (*columns, *len) = ([[UNTOUCHED; Batch::COLUMN]; 3], first);
                let (text, stop) = (text.as_bytes(), text.len());
                let mut request =
                    ScanRequest { text, complete: true, pos: 0, stop, mode: 0, keep_skipped };
                while !batch.is_full() {
                    assert_eq!(code.scan(&mut request, batch), Some(Halt::Paused));
                }
                let expected = |slot: usize| {
                    let Some(index) = slot.checked_sub(first).filter(|_| slot < Batch::FULL) else {
                        return [UNTOUCHED; 3];
                    };
                    let ([start, end, tag], base) =
                        (unit[index % unit.len()], index / unit.len() * 5);
                    [base + start, base + end, tag]
                };
                let (columns, _) = batch.parts_mut();
                for slot in 0..Batch::COLUMN {
                    let found = columns.each_ref().map(|column| column[slot]);
                    assert_eq!(found, expected(slot), "slot {slot}, from {first}");
                }
            }
        });
    }
}

#[test]
fn code_past_the_limit_is_refused() {
    assert!(matches!(compile(false, 100), Err(Error::TooLarge(101..))));
}
