//! Closures that replace the C actions of a flex file.

use crate::actions::{named, values};
use crate::grammars::engines;
use lexlift::{Builder, Lexer, Match};

const SOURCE: &str = r#"%option stack
%x NOTE TAG
%%
[a-z]+       return WORD;
"("          { yy_push_state(NOTE); return OPEN; }
<NOTE>")"    yy_pop_state();
<NOTE>[a-z]  return LETTER;
"$"          yymore();
" "          ;
""/"<"       BEGIN(TAG);
<TAG>"<"     { BEGIN(INITIAL); return TAG; }
<NOTE><<EOF>> return UNCLOSED;
"#;

fn lexers() -> Vec<Lexer> {
    engines(Builder::from_flex(SOURCE, Default::default()).unwrap())
}

fn enter(found: &mut Match<String>, mode: &str) {
    found.push_mode(found.lexer().mode(mode).unwrap());
}

#[test]
fn a_closure_replaces_what_was_read_from_the_action() {
    for lexer in lexers() {
        let on_line = |line| lexer.actions(named::<()>).on_line(line, named).unwrap();
        assert_eq!(values(&on_line(4), "(ab) $cd<"), "OPEN:( LETTER:a LETTER:b WORD:$cd TAG:<");
        assert_eq!(values(&on_line(5), "(ab $cd<"), "OPEN:( WORD:ab WORD:$cd TAG:<");
        assert_eq!(values(&on_line(8), "$c(d)e"), "line_8:$ WORD:c OPEN:( LETTER:d WORD:e");
        assert_eq!(values(&on_line(9), "a b"), "WORD:a line_9:  WORD:b");
    }
}

#[test]
fn a_mode_change_that_is_ported_happens_once() {
    for lexer in lexers() {
        let actions = lexer.actions(named::<()>).on("OPEN", |found, _| {
            enter(found, "NOTE");
            None
        });
        assert_eq!(values(&actions.unwrap(), "(a)bc"), "LETTER:a WORD:bc");
    }
}

#[test]
fn a_rule_with_an_empty_head_runs_its_closure_once() {
    for lexer in lexers() {
        let pushes = |found: &mut Match<String>, state: &mut ()| {
            enter(found, "TAG");
            named(found, state)
        };
        let actions = lexer.actions(named).on_line(10, pushes).unwrap();
        assert_eq!(values(&actions, "a<<"), "WORD:a line_10: TAG:< line_10: TAG:<");
        // The scanner has already read past the empty match when this closure makes it seek back.
        let pops = |found: &mut Match<String>, _: &mut ()| {
            found.pop_mode();
            None
        };
        assert_eq!(values(&actions.on("WORD", pops).unwrap(), "a<"), "line_10: TAG:<");

        let idle = lexer.actions(named).on_line(10, pops).unwrap();
        assert_eq!(values(&idle, "a<b"), "WORD:a error:< WORD:b");
    }
}

#[test]
fn an_end_of_file_rule_is_found_by_its_line() {
    for lexer in lexers() {
        let actions =
            lexer.actions(named::<()>).on_line(12, |_, _| Some("UNCLOSED".into())).unwrap();
        assert_eq!(values(&actions, "(a"), "OPEN:( LETTER:a UNCLOSED");
        assert_eq!(values(&actions, "(a)"), "OPEN:( LETTER:a");
    }
}
