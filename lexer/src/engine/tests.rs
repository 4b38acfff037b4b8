//! The worked example of the engine contract, on each engine.

use super::config::{Engine, TableLayout};
use super::input_view::InputView;
use super::lanes::{Context, Lanes, LanesTable, WindowSize};
use super::native;
use crate::builder::Builder;
use lexlift_automata::{RuleId, Tag};
use lexlift_grammar::spec::Rule;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};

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
    let mut request = ScanRequest { text, complete: true, pos, stop, mode: 0, keep_skipped: false };
    let mut batch = Batch::default();
    let halt = engine(&mut request, &mut batch);
    let tokens = (0..batch.len()).map(|index| batch.get(index));
    (request.pos, tokens.map(|(start, end, tag)| (start, end, Tag(tag as u32))).collect(), halt)
}

fn word_and_quote() -> [Tag; 2] {
    let lexer = rules().build().unwrap();
    [0, 2].map(|rule| lexer.program.grammar.tags.of_rule(RuleId::new(rule)))
}

fn check_exact_engine(engine: impl Fn(&mut ScanRequest<'_>, &mut Batch) -> Halt) {
    let [word, quote] = word_and_quote();
    assert_eq!(call(TEXT, (0, 3), &engine), (3, vec![(0, 2, word)], Halt::Paused));
    let special = Halt::Special { tag: quote, end: 7 };
    assert_eq!(call(TEXT, (3, 8), &engine), (6, vec![(3, 5, word)], special));
    assert_eq!(call(TEXT, (7, 8), &engine), (7, vec![], Halt::GaveUp { read_to: 7 }));
}

#[test]
fn the_table_obeys_the_contract() {
    for &layout in TableLayout::ALL {
        let lexer = rules().table_layout(layout).build().unwrap();
        check_exact_engine(|request, batch| lexer.program.table.scan(request, batch));
    }
}

#[test]
fn native_code_obeys_the_contract() {
    let program = rules().build().unwrap().program;
    match native::compile(&program.dfa, &program.grammar.tags, &program.options) {
        Ok(code) => check_exact_engine(|request, batch| code.scan(request, batch).unwrap()),
        Err(error) => assert!(native::UNAVAILABLE.is_some(), "{error}"),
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
    let special = Halt::Special { tag: quote, end: 7 };
    assert_eq!(call(text, (3, text.len()), engine), (6, vec![(3, 5, word)], special));
    assert_eq!(call(text, (7, text.len()), engine), (7, vec![], Halt::GaveUp { read_to: 7 }));
}

/// The input that docs/architecture.md follows.
#[test]
fn the_table_gives_up_where_it_would_have_to_backtrack() {
    let builder = Builder::new().skip("SPACE", " +").regex("NUMBER", r"[0-9]+(\.[0-9]+)?");
    let program = builder.literal("DOT", ".").build().unwrap().program;
    let scan =
        |pos| call(b"3.14 7.", (pos, 7), |request, batch| program.table.scan(request, batch));
    assert_eq!(scan(0), (5, vec![(0, 4, Tag(4))], Halt::GaveUp { read_to: 7 }));
    assert_eq!(scan(6), (7, vec![(6, 7, Tag(5))], Halt::Paused));
}
