//! Python's indent and dedent tokens, made by actions that keep a stack of widths.
//!
//! `cargo run --example indentation`

use lexlift::{Actions, Lexer, Match};
use std::error::Error;

const SOURCE: &str = "\
def area(w,
         h):
    if w:  # a comment

        return w * h
    return 0
";

#[derive(Debug)]
enum Tok {
    Text,
    Newline,
    Indent,
    Dedent,
    /// A dedent to a width at which no block began.
    BadDedent,
    Error,
}

#[derive(Default)]
struct Layout {
    /// The widths of the open blocks.
    blocks: Vec<usize>,
    /// Inside brackets, lines and their indentation mean nothing.
    brackets: usize,
    /// The width of the white space that began this line.
    margin: usize,
    line_has_tokens: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", render(&actions()?, SOURCE));
    Ok(())
}

fn actions() -> Result<Actions<Tok, Layout>, lexlift::Error> {
    let lexer = Lexer::builder()
        .regex("MARGIN", r"^[ \t]+")
        .regex("NEWLINE", r"\r?\n")
        .skip("SPACE", r"[ \t]+|#[^\r\n]*|\\\r?\n")
        .regex("OPEN", r"[(\[{]")
        .regex("CLOSE", r"[)\]}]")
        .regex("TEXT", r"\w+|[-+*/=<>:,.]")
        .build()?;
    lexer
        .actions(|found, layout: &mut Layout| layout.token(found, Tok::Text))
        .on("error", |found, layout| layout.token(found, Tok::Error))?
        .on("OPEN", |found, layout| {
            layout.brackets += 1;
            layout.token(found, Tok::Text)
        })?
        .on("CLOSE", |found, layout| {
            layout.brackets = layout.brackets.saturating_sub(1);
            layout.token(found, Tok::Text)
        })?
        .on("MARGIN", |found, layout| {
            let advance =
                |width: usize, c: char| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 };
            layout.margin = found.text().chars().fold(0, advance);
            None
        })?
        .on("NEWLINE", |_, layout| if layout.brackets == 0 { layout.end_line() } else { None })?
        .on_end("*", |found, layout| {
            layout.end_line().into_iter().for_each(|newline| found.insert(newline));
            layout.align_blocks(found);
            None
        })
}

impl Layout {
    /// Only a line's first token opens or closes blocks, so blank lines and comments do not.
    fn token(&mut self, found: &mut Match<Tok>, token: Tok) -> Option<Tok> {
        if !std::mem::replace(&mut self.line_has_tokens, true) {
            self.align_blocks(found);
        }
        Some(token)
    }

    /// Inserts the indent or the dedents that take the open blocks to this line's margin.
    fn align_blocks(&mut self, found: &mut Match<Tok>) {
        if self.margin > self.width() {
            self.blocks.push(self.margin);
            found.insert(Tok::Indent);
        }
        while self.margin < self.width() {
            self.blocks.pop();
            found.insert(if self.margin > self.width() { Tok::BadDedent } else { Tok::Dedent });
        }
    }

    fn width(&self) -> usize {
        self.blocks.last().copied().unwrap_or(0)
    }

    fn end_line(&mut self) -> Option<Tok> {
        self.margin = 0;
        std::mem::take(&mut self.line_has_tokens).then_some(Tok::Newline)
    }
}

fn render(actions: &Actions<Tok, Layout>, source: &str) -> String {
    let words = actions.run(source, Layout::default()).map(|lexeme| match lexeme.value() {
        Tok::Text => lexeme.text().to_owned(),
        other => format!("<{other:?}>"),
    });
    words.collect::<Vec<String>>().join(" ")
}

#[test]
fn blocks_follow_the_indentation() {
    let expected = "def area ( w , h ) : <Newline> <Indent> if w : <Newline> \
                    <Indent> return w * h <Newline> <Dedent> return 0 <Newline> <Dedent>";
    let actions = actions().unwrap();
    assert_eq!(render(&actions, SOURCE), expected);
    assert_eq!(render(&actions, SOURCE.replace('\n', "\r\n").trim_end()), expected);
}

#[test]
fn several_blocks_close_at_once_and_a_bad_dedent_is_reported() {
    let actions = actions().unwrap();
    let nested = "a <Newline> <Indent> b <Newline> <Indent> c <Newline> <Dedent>";
    assert_eq!(render(&actions, "a\n b\n\tc\n   # x\nd"), format!("{nested} <Dedent> d <Newline>"));
    assert_eq!(
        render(&actions, "a\n  b\n    c\n ?"),
        format!("{nested} <BadDedent> <Error> <Newline>")
    );
}
