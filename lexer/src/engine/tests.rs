//! The worked example of the engine contract, on each engine.

use super::config::{Engine, TableLayout};
use super::input_view::InputView;
use super::lanes::{Context, Lanes, LanesTable, WindowSize};
use super::native::{self, PaddedCopy};
use crate::builder::Builder;
use lexlift_automata::{RuleId, Tag};
use lexlift_grammar::spec::Rule;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, Pending, ScanRequest};
use lexlift_plan::modes::Modes;

const TEXT: &[u8] = b"ab cd \"?";

fn rules() -> Builder {
    let builder = Builder::new().regex("WORD", "[a-z]+").skip("SPACE", " +").engine(Engine::Table);
    builder.rule(Rule::literal("QUOTE", "\"").push("INITIAL"))
}

/// Calls `engine` from `pos` to `stop`, and returns the new position, the tokens and the halt.
fn call(
    text: &[u8],
    (pos, stop): (usize, usize),
    engine: impl FnOnce(&mut ScanRequest<'_>, &mut Batch) -> Halt,
) -> (usize, Vec<(usize, usize, Tag)>, Halt) {
    let modes = &mut Modes::default();
    let mut request =
        ScanRequest { stop, max_depth: Some(8), ..ScanRequest::new(text, pos, modes) };
    let mut batch = Batch::default();
    let halt = engine(&mut request, &mut batch);
    let tokens = (0..batch.len()).map(|index| batch.get(index));
    (request.pos, tokens.map(|(start, end, tag)| (start, end, Tag(tag as u32))).collect(), halt)
}

fn word_and_quote() -> [Tag; 2] {
    let lexer = rules().build().unwrap();
    [0, 2].map(|rule| lexer.program.grammar.tags.of_rule(RuleId::new(rule)))
}

#[test]
fn the_table_obeys_the_contract() {
    let [word, quote] = word_and_quote();
    for &layout in TableLayout::ALL {
        let table = &rules().table_layout(layout).build().unwrap().program.table;
        let scan = |range| call(TEXT, range, |request, batch| table.scan(request, batch));
        assert_eq!(scan((0, 3)), (3, vec![(0, 2, word)], Halt::Paused));
        assert_eq!(scan((3, 8)), (6, vec![(3, 5, word)], Halt::Special { tag: quote, end: 7 }));
        assert_eq!(scan((7, 8)), (7, vec![], Halt::GaveUp { read_to: 7 }));
    }
}

#[test]
fn native_code_obeys_the_contract() {
    let (program, [word, quote]) = (rules().build().unwrap().program, word_and_quote());
    let code = match native::compile(&program.dfa, &program.grammar, &program.options) {
        Ok(code) => code,
        Err(error) => return assert!(native::UNAVAILABLE.is_some(), "{error}"),
    };
    for uses_masks in [false, true] {
        let scan = |range, depth, error_from| {
            call(TEXT, range, |request, batch| {
                let halt = code.scan(request, batch, &mut PaddedCopy::default(), uses_masks);
                assert_eq!(
                    (request.modes.depth(), request.pending),
                    (depth, Pending { error_from, more_from: None })
                );
                halt.unwrap().0
            })
        };
        assert_eq!(scan((0, 3), 0, None), (3, vec![(0, 2, word)], Halt::Paused));
        assert_eq!(scan((3, 8), 1, Some(7)), (8, vec![(3, 5, word), (6, 7, quote)], Halt::Paused));
    }
}

/// Lanes need a whole window, and do not pause early. So the text is longer, and the first call is left
/// out.
#[test]
fn lanes_obey_the_contract() {
    let program = rules().build().unwrap().program;
    let (tags, [word, quote]) = (&program.grammar.tags, word_and_quote());
    let table = &LanesTable::new(&program.dfa, tags, &program.options.tuning).unwrap();
    let text = &[TEXT, &[b' '; WindowSize::Tiny.bytes()]].concat();
    let context = Context { table, tags, input: InputView { text, origin: 0 } };
    let engine = |request: &mut ScanRequest<'_>, batch: &mut Batch| {
        let mut lanes = Lanes::default();
        lanes.open(context, WindowSize::Tiny, request);
        lanes
            .scan(context, request, batch, |request, batch| program.table.scan(request, batch))
            .unwrap()
    };
    let tokens = vec![(3, 5, word), (6, 7, quote)];
    assert_eq!(call(text, (3, text.len()), engine), (7, tokens, Halt::GaveUp { read_to: 7 }));
}

/// The input that docs/architecture.md follows.
#[test]
fn the_table_backtracks_a_few_bytes_and_no_more() {
    let builder = Builder::new().skip("SPACE", " +").regex("NUMBER", r"[0-9]+(\.[0-9]+)?");
    let program = builder.literal("DOT", ".").regex("DOTS", r"\.+!").build().unwrap().program;
    let scan = |text: &[u8]| {
        call(text, (0, text.len()), |request, batch| program.table.scan(request, batch))
    };
    let [number, dot] = [1, 2].map(|rule| program.grammar.tags.of_rule(RuleId::new(rule)));
    let tokens = vec![(0, 4, number), (5, 6, number), (6, 7, dot)];
    assert_eq!(scan(b"3.14 7."), (7, tokens, Halt::Paused));
    assert_eq!(scan(&[b'.'; 16]).1.len(), 16);
    assert_eq!(scan(&[b'.'; 17]), (0, vec![], Halt::GaveUp { read_to: 17 }));
}
