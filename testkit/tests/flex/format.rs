use crate::{load, matches, tokens};
use lexlift::Rule;

const EVERY_PART: &str = r#"/* a comment
%% in it */
%top{
  struct s { int a; };
}
%{
%% in code
%}
   int indented;
#line 3 "other.l"
%e 2000
%array
%option prefix = "caseless" bison-bridge future-option
%Start S
%X A B
D	[0-9]
%%
  int code_before_the_rules;
%{
int more_code;
%}
{D}+ {
        puts("}\
{"); c = '}'; c = '\''; /* }
*/
        return NUMBER; }
  /* between
rules */
  indented   return INDENTED;
%{
  code();
%}
a  |
b  | /* both */

c  %{ if (x) {
   } return ABC; %}
bare
it    ; // isn't
%%
x  return NOT_A_RULE;
"#;

#[test]
fn every_part_of_the_format() {
    let builder = load(EVERY_PART);
    let expected = "NUMBER:12 INDENTED:indented ABC:a ABC:b ABC:c error:Ax";
    assert_eq!(tokens(&builder, "12indentedabcbareitAx"), expected);
    let lexer = builder.build().unwrap();
    let lines: Vec<_> = lexer.rules().iter().filter_map(Rule::line).collect();
    assert_eq!(lines, [22, 29, 33, 34, 36, 38, 39]);
    assert_eq!(lexer.rules()[2].action(), Some("if (x) {\n   } return ABC;"));
    let modes: Vec<_> = lexer.modes().map(|mode| lexer.mode_name(mode)).collect();
    assert_eq!(modes, ["INITIAL", "S", "A", "B"]);
}

#[test]
fn line_ends_and_encodings_do_not_matter() {
    let windows = format!("\u{feff}{}", EVERY_PART.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = load(EVERY_PART).to_toml();
    assert_eq!(load(windows).to_toml(), expected);
    assert_eq!(load(utf16).to_toml(), expected);
    assert_eq!(tokens(&load(b"/* \xe9 */\n%%\na /* \xff */ return A;"), "a"), "A:a");
}

#[test]
fn start_conditions() {
    let builder = load(
        "%s S\n%x X Y EMPTY\n%%\na ;\n<S>[ab] ;\n<INITIAL>c ;\n<X,\n  S>d ;\n\
         <X>{ /* scope */\n  e ;\n  <Y>\n  {\n    ^f ;\n  }\n}\n<Y>\ng ;\n",
    );
    let scan = |mode| matches(&builder, mode, b"fabcdegf");
    assert_eq!(scan("INITIAL"), "0:f 1:a 0:b 3:c 0:degf");
    assert_eq!(scan("S"), "0:f 1:a 2:b 0:c 4:d 0:egf");
    assert_eq!(scan("X"), "6:f 0:abc 4:d 5:e 0:gf");
    assert_eq!(scan("Y"), "6:f 0:abcde 7:g 0:f");
    assert_eq!(scan("EMPTY"), "0:fabcdegf");
    assert_eq!(matches(&load("%x X\n%%\n<*>a ;"), "X", b"a"), "1:a");
}

#[test]
fn a_file_may_have_no_rules() {
    assert_eq!(tokens(&load("%%"), "ab"), "error:ab");
    assert_eq!(tokens(&load("%%\n<<EOF>> ;\n%%\n"), "ab"), "error:ab");
}

#[test]
fn an_action_may_begin_inside_a_definition() {
    let builder = load("D ^a  /* note */\n%%\n{D} return A;");
    assert_eq!(tokens(&builder, "aa"), "A:a error:a");
}

#[test]
fn end_rules_take_the_conditions_that_have_none() {
    let builder = load("%x A B\n%%\n<A><<EOF>> |\n<A>x return BAD;\n<<EOF>> yyterminate();\n");
    let report = builder.flex_report().unwrap();
    let rules = report.end_rules().iter();
    let rules: Vec<_> = rules.map(|r| (r.line(), r.modes().collect(), r.action())).collect();
    assert_eq!(rules, [(3, vec!["A"], "return BAD;"), (5, vec!["INITIAL", "B"], "yyterminate();")]);
    let warnings: Vec<_> = report.warnings().iter().map(|w| (w.line(), w.rule())).collect();
    assert_eq!(warnings, [(3, None)]);
    assert!(builder.to_toml().contains("# line 5: left out: the action of <INITIAL,B><<EOF>>"));
}
