//! Generated code writes only the free slots of a batch. The batch lies against a guard page.
#![allow(unsafe_code)]

use lexlift_automata::{Budget, Dfa, Pattern, Rule, RuleId, Syntax, Tag};
use lexlift_jit::{Code, Error, Options, PaddedCopy};
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::masks::BLOCK;
use lexlift_plan::modes::Modes;
use lexlift_plan::{Batch, PlanInput};
use region::{Protection, page};

const UNTOUCHED: usize = u32::MAX as usize;

/// Spaces are skipped, with tag 3. `1.` backtracks.
fn compile(baseline_cpu: bool, max_code_size: usize) -> Result<Code, Error> {
    let budget = &mut Budget::default();
    let rule = |text: &str| Rule::new(Pattern::parse(text, &Syntax::new(), budget).unwrap());
    let rules = [" +", "[a-z]+", r"[0-9]+(\.[0-9]+)?", r"\."].map(rule);
    let dfa = &Dfa::new(&rules, budget).unwrap();
    let tag_of = &|rule: RuleId| Tag(rule.index() as u32 + 3);
    let input = PlanInput {
        dfa,
        tag_of,
        effects: &[],
        first_skipped: Tag(3),
        first_plain: Tag(4),
        drops_characters: false,
        max_states: 100,
    };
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
    for (baseline_cpu, at_end, keep_skipped, uses_masks) in [
        (false, true, false, false),
        (true, true, true, false),
        (false, false, true, false),
        (false, true, false, true),
        (false, true, true, true),
    ] {
        let code = compile(baseline_cpu, usize::MAX).unwrap();
        let unit = [[0, 2, 4], [2, 3, 3], [3, 4, 5], [4, 5, 6]];
        let unit: Vec<_> = unit.into_iter().filter(|token| keep_skipped || token[2] != 3).collect();
        with_guarded_batch(at_end, |batch| {
            for first in 0..Batch::FULL {
                let (columns, len) = batch.parts_mut();
                (*columns, *len) = ([[UNTOUCHED; Batch::COLUMN]; 3], first);
                let (modes, copy) = (&mut Modes::default(), &mut PaddedCopy::default());
                let mut request =
                    ScanRequest { keep_skipped, ..ScanRequest::new(text.as_bytes(), 0, modes) };
                while !batch.is_full() {
                    assert_eq!(
                        code.scan(&mut request, batch, copy, uses_masks).unwrap().0,
                        Halt::Paused
                    );
                }
                let len = batch.len();
                assert!(len <= Batch::FULL + if uses_masks { BLOCK } else { 0 }, "{len}");
                let expected = |slot: usize| {
                    let Some(index) = slot.checked_sub(first).filter(|_| slot < len) else {
                        return [UNTOUCHED; 3];
                    };
                    let ([start, end, tag], base) =
                        (unit[index % unit.len()], index / unit.len() * 5);
                    [base + start, base + end, tag]
                };
                let (columns, _) = batch.parts_mut();
                // The first free slot may hold the start of the next token.
                for slot in (0..Batch::COLUMN).filter(|&slot| slot != len) {
                    let found = columns.each_ref().map(|column| column[slot]);
                    assert_eq!(found, expected(slot), "slot {slot}, from {first}");
                }
            }
        });
    }
}

/// Each byte is a token, so a block that begins in the last slot adds the most that one can.
#[test]
fn the_fullest_block_fits() {
    let (code, text) = (compile(false, usize::MAX).unwrap(), "a.".repeat(Batch::COLUMN));
    with_guarded_batch(true, |batch| {
        *batch.parts_mut().1 = Batch::FULL - 1;
        let modes = &mut Modes::default();
        let request = &mut ScanRequest::new(text.as_bytes(), 0, modes);
        code.scan(request, batch, &mut PaddedCopy::default(), true);
        assert_eq!((request.pos, batch.len()), (BLOCK - 1, Batch::FULL + BLOCK - 2));
    });
}

#[test]
fn code_past_the_limit_is_refused() {
    assert!(matches!(compile(false, 100), Err(Error::TooLarge(101..))));
}
