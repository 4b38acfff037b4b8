//! The worked examples of `fuse` and `reader`.

use super::fuse::{Fused, UNRESOLVED};
use super::geometry::{LANES, mark_index};
use super::{Context, Lanes, LanesTable, WindowSize};
use crate::builder::Builder;
use crate::engine::{InputView, Program};
use lexlift_automata::Tag;
use lexlift_plan::Batch;
use lexlift_plan::contract::ScanRequest;
use lexlift_plan::modes::Modes;
use std::sync::Arc;

fn build(builder: Builder) -> (Arc<Program>, LanesTable) {
    let program = builder.unicode(false).build().unwrap().program;
    let table = LanesTable::new(&program.dfa, &program.grammar.tags, &program.options.tuning);
    (program, table.unwrap())
}

fn name(program: &Program, tag: Tag) -> &str {
    match tag {
        Tag::NONE => "",
        UNRESOLVED => "unresolved",
        Tag::SEAM => "seam",
        _ => program
            .grammar
            .kinds
            .name(program.grammar.tags.labels[tag.index()].kind.index())
            .unwrap(),
    }
}

fn times() -> Builder {
    let builder = Builder::new().regex("TIME", r"\d\d:\d\d:\d\d").regex("NUMBER", r"\d+");
    builder.literal("COLON", ":").literal("SPACE", " ")
}

/// The row after each byte of `text`, and the name of that byte's mark.
fn walk<'p>(program: &'p Program, max_rows: usize, text: &str) -> (Vec<u32>, Vec<&'p str>) {
    let fused = Fused::new(&program.dfa, &program.grammar.tags, max_rows);
    let mut row = fused.starts[0];
    let step = |byte: u8| {
        let transition = fused.step(row, fused.classes.get(byte));
        row = transition.row;
        (row, name(program, Tag(transition.tag)))
    };
    text.bytes().map(step).unzip()
}

#[test]
fn a_time_without_seconds() {
    let (program, table) = build(times());
    let (rows, marks) = walk(&program, 100, "12:30 7");
    assert_eq!(marks, ["", "", "", "", "", "unresolved", "SPACE"]);
    assert_eq!(rows[6], rows[0]);

    let mut marks = [0; WindowSize::Tiny.bytes()];
    let text = "12:30 7 ".repeat(LANES);
    table.mark(WindowSize::Tiny, [table.start(0, b' '); LANES], text.as_bytes(), &mut marks);
    for lane in 0..LANES {
        let mark = |along: usize| name(&program, Tag(marks[mark_index(lane, along)].into()));
        let patched: Vec<_> = (0..7).map(mark).collect();
        assert_eq!(patched, ["", "", "NUMBER", "COLON", "", "NUMBER", "SPACE"]);
    }
}

#[test]
fn a_state_without_a_row_leads_to_an_unresolved_mark() {
    let (program, _) = build(times());
    assert_eq!(walk(&program, 100, "12 7").1, ["", "", "NUMBER", "SPACE"]);
    // Six rows hold the states up to one byte into a token, but not that for two digits.
    assert_eq!(walk(&program, 6, "12 7").1, ["", "", "unresolved", "SPACE"]);
}

#[test]
fn a_lane_that_starts_inside_a_string() {
    let builder = Builder::new().regex("STRING", r#""[^"]*""#).regex("WORD", "[a-z]+");
    let (program, table) = build(builder.skip("SPACE", " "));
    // The window starts at offset 1, since the first lane reads the byte before it.
    let text = format!(r#" a "b c d e" f g {}"#, "h i j k ".repeat(6));
    let input = InputView { text: text.as_bytes(), origin: 0 };
    let context = Context { table: &table, tags: &program.grammar.tags, input };
    let modes = &mut Modes::default();
    let mut request = ScanRequest::new(input.text, 1, modes);

    let mut lanes = Lanes::default();
    lanes.open(context, WindowSize::Tiny, &request);
    let window = lanes.window.as_ref().unwrap();
    let entries: Vec<_> = (0..8)
        .map(|index| format!("{} {}", window.offset(index), name(&program, window.tag(index))))
        .collect();
    assert_eq!(
        entries.join(", "),
        "0 seam, 1 WORD, 2 SPACE, 8 seam, 9 SPACE, 10 WORD, 16 seam, 17 WORD"
    );

    let (mut batch, mut repairs) = (Batch::default(), Vec::new());
    lanes.scan(context, &mut request, &mut batch, |request, batch| {
        let from = request.pos;
        let halt = program.table.scan(request, batch);
        repairs.push(from - 1..request.pos - 1);
        halt
    });
    // The fourth repair starts two tokens later: those came from the marks of the third lane.
    assert_eq!(repairs[..4], [2..11, 11..16, 16..21, 23..24]);

    let mut expected = Batch::default();
    program.table.scan(&mut ScanRequest::new(input.text, 1, modes), &mut expected);
    assert_eq!((batch.len(), batch.columns()), (28, expected.columns()));
}
