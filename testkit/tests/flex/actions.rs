use crate::{load, tokens};

const HELPERS: &str = r"
%%
#define ENTER(mode) do { BEGIN(mode); \
    } while (0)
#define OPEN ENTER(A)
#define CHECK if (bad) return BAD
#define COUNT column += yyleng
namespace { static int depth(void) { return 1; } }
static void give_back(void) { unput('x'); }
int old_style(a) int a; { give_back(); return a; }
void Scanner::leave() const { yy_pop_state(); }
";

/// Loads a rule with `action`, and returns the rule's abridged TOML and its warnings.
fn read(action: &str) -> (String, String) {
    let builder = load(format!("%x A B\n%%\nx {action}{HELPERS}"));
    let toml = builder.to_toml();
    let rule = toml.lines().find_map(|line| line.strip_prefix("  { name = ")).unwrap();
    let rule = rule.replace(", literal = 'x'", "").replace(" = true", "").replace(" },", "");
    let warnings = builder.flex_report().unwrap().warnings();
    assert!(warnings.iter().all(|warning| (warning.line(), warning.rule()) == (3, Some(0))));
    (rule, warnings.iter().map(|warning| warning.message()).collect())
}

#[test]
fn unconditional_effects_are_applied() {
    for (action, expected) in [
        ("", "'line_3', skip"),
        ("{ ; /* return X; */ } // BEGIN(A);", "'line_3', skip"),
        ("break;", "'line_3', skip"),
        ("return X;", "'X'"),
        ("{ COUNT; value = depth(); return (X); }", "'X'"),
        ("return ';';", "\"';'\""),
        ("return -1;", "'-1'"),
        ("return yy::token::X;", "'yy::token::X'"),
        ("{ if (a) { f(); return X; } return X; }", "'X'"),
        ("{ for (;;) { if (a) break; } switch (b) { case 1: break; } return X; }", "'X'"),
        (r#"{ puts("yyless(0); return Y;"); s.input(); input = 1; return X; }"#, "'X'"),
        ("return X; BEGIN(A);", "'X'"),
        ("BEGIN(A);", "'line_3', begin = 'A', skip"),
        ("{ BEGIN A; return X; }", "'X', begin = 'A'"),
        ("{ if (a) f(); yybegin(B); }", "'line_3', begin = 'B'"),
        ("BEGIN 0;", "'line_3', begin = 'INITIAL', skip"),
        ("{ BEGIN(A); if (a) return X; }", "'line_3', begin = 'A'"),
        ("yy_push_state(A, yyscanner);", "'line_3', push = 'A', skip"),
        ("{ { yy_pop_state(); } }", "'line_3', pop, skip"),
        ("yy_pop_state(); yy_push_state(B);", "'line_3', begin = 'B', skip"),
        ("yy_push_state(A); BEGIN(B);", "'line_3', push = 'B', skip"),
        ("{ lines++; yymore(); BEGIN(A); }", "'line_3', begin = 'A', more"),
    ] {
        assert_eq!(read(action), (expected.into(), String::new()), "{action}");
    }
}

#[test]
fn any_other_rule_is_named_after_its_line() {
    for action in [
        "ECHO;",
        "return yytext[0];",
        "return make(X);",
        "return a ? X : Y;",
        "return (a) + (b);",
        "return error;",
        "{ int kind = look_up(); return kind; }",
        "if (a) return X;",
        "{ if (a) return Y; return X; }",
        "{ if (a) break; return X; }",
        "{ CHECK; return X; }",
        "{\n#ifdef Y\nreturn Y;\n#else\nreturn X;\n#endif\n}",
        "if (YY_START == A) f();",
    ] {
        assert_eq!(read(action), ("'line_3'".into(), String::new()), "{action}");
    }
}

#[test]
fn unsupported_effects_are_reported_and_not_applied() {
    for (action, expected, cause) in [
        ("if (a) BEGIN(A);", "'line_3'", "a conditional `BEGIN`"),
        ("if (a) f(); else BEGIN(A);", "'line_3'", "a conditional `BEGIN`"),
        ("{ if (a) return X; BEGIN(A); }", "'line_3'", "a conditional `BEGIN`"),
        ("{ CHECK; yy_pop_state(); }", "'line_3'", "a conditional `yy_pop_state`"),
        ("{\n#if A\nBEGIN(A);\n#endif\n}", "'line_3'", "a conditional `BEGIN` (line 5)"),
        ("{ BEGIN(A); if (a) BEGIN(B); }", "'line_3'", "a conditional `BEGIN`"),
        ("{ BEGIN(saved); return X; }", "'X'", "a computed `BEGIN`"),
        ("BEGIN(a ? A : B);", "'line_3'", "a computed `BEGIN`"),
        ("{ BEGIN(A); yy_push_state(B); }", "'line_3'", "after another mode change"),
        ("{ BEGIN(B); OPEN; }", "'line_3'", "`BEGIN` inside `OPEN`"),
        ("scanner->leave();", "'line_3'", "`yy_pop_state` inside `leave`"),
        ("FROM_A_HEADER(A);", "'line_3'", "the start condition `A`"),
        ("return old_style(1);", "'line_3'", "`unput` inside `old_style`"),
        ("{ yyless(0); BEGIN(A); }", "'line_3', begin = 'A'", "`yyless`"),
        ("while (input() != 10);", "'line_3'", "`input`"),
        ("{ if (a) REJECT; return X; }", "'line_3'", "`REJECT`"),
        ("yyterminate();", "'line_3'", "`yyterminate`"),
        ("if (a) yymore();", "'line_3'", "a conditional `yymore`"),
        ("{ yymore(); return X; }", "'X'", "`yymore` in an action that may return"),
        ("goto elsewhere;", "'line_3'", "`goto`"),
    ] {
        let (rule, warning) = read(action);
        assert_eq!(rule, expected, "{action}");
        assert!(warning.contains(cause), "{action}: {warning}");
    }
}

#[test]
fn effects_outside_the_actions_are_reported() {
    let source = "%x A\n%{\n#define YY_USER_ACTION yyless(1);\n%}\n%%\n  BEGIN(A);\na ;\n";
    let builder = load(source);
    let warnings = builder.flex_report().unwrap().warnings();
    assert_eq!(warnings.iter().map(|warning| warning.line()).collect::<Vec<_>>(), [3, 6]);
}

#[test]
fn mode_changes_and_yymore_take_effect() {
    let builder = load(
        r#"%x COMMENT STRING
%%
<INITIAL,COMMENT>"(*"  yy_push_state(COMMENT);
<COMMENT>"*)"          yy_pop_state();
<COMMENT>.             ;
\"                     { yymore(); BEGIN(STRING); }
<STRING>[^"]           yymore();
<STRING>\"             { BEGIN(INITIAL); return TEXT; }
[a-z]+                 count++;
"#,
    );
    assert_eq!(tokens(&builder, r#"a(*(*b*)c*)"d e"f"#), r#"line_9:a TEXT:"d e" line_9:f"#);
}

#[test]
fn an_empty_head_changes_the_mode_or_leaves_a_byte_unmatched() {
    let builder = load(
        "%x A B\n%%\n\"\"/x BEGIN(A);\n<A>x { BEGIN(INITIAL); return X; }\n\"\"/y ;\n\
         \"\"/z BEGIN(B);\n<B>\"\"/z BEGIN(INITIAL);\n<*>a return LETTER;\n",
    );
    assert_eq!(tokens(&builder, "xyxza"), "X:x error:y X:x error:z LETTER:a");
}

#[test]
fn closures_replace_actions() {
    let builder = load(
        "%x A\n%%\n[a-z]+=  { yyless(yyleng - 1); return KEY; }\n=  return EQUALS;\n\
         !  BEGIN(A);\n<<EOF>>  return END;",
    );
    for (setup, lexer) in lexlift_testkit::lexers(&builder) {
        let actions = lexer.actions(|found, _| Some(found.name().to_owned()));
        let actions = actions.on_line(3, |found, _| {
            found.less(found.text().len() - 1);
            Some(format!("KEY {}", found.text()))
        });
        let actions = actions.unwrap().on_line(5, |_, _| Some("BANG".to_owned()));
        let actions = actions.unwrap().on_line(6, |_, _| Some("END".to_owned())).unwrap();
        let values: Vec<_> = actions.run("!size=", ()).map(|lexeme| lexeme.into_value()).collect();
        assert_eq!(values, ["BANG", "KEY size", "EQUALS", "END"], "{setup}");
    }
}

fn messages(source: &str) -> String {
    load(source).flex_report().unwrap().warnings().iter().map(|it| it.to_string()).collect()
}

#[test]
fn buffers_are_switched_under_a_prefix_too() {
    let file = |option: &str, call: &str| {
        format!("{option}\n#line 1\n%%\nx {{ {call}; }}\n%%\nvoid next() {{ confrestart(f); }}\n")
    };
    let option = r#"%option noyywrap prefix = "conf""#;
    for (option, call, expected) in [
        (option, "conf_switch_to_buffer(b)", "`conf_switch_to_buffer`"),
        (option, "confpop_buffer_state()", "`confpop_buffer_state`"),
        (option, "conf_scan_string(s)", "`conf_scan_string`"),
        (option, "yy_flush_buffer(b)", "`yy_flush_buffer`"),
        (option, "next()", "`confrestart` inside `next`"),
        // The prefix may be given on flex's command line.
        ("", "cfgpush_buffer_state(b)", "`cfgpush_buffer_state`"),
        ("", "base_yyrestart(f)", "`base_yyrestart`"),
    ] {
        assert!(messages(&file(option, call)).contains(expected), "{call}");
    }
    for call in ["timer_restart()", "json_scan_string(s)", "confget_text(s)"] {
        assert_eq!(messages(&file(option, call)), "", "{call}");
    }
}

#[test]
fn a_hook_that_can_leave_an_action_is_reported() {
    let file = |code: &str| messages(&format!("%x A\n%{{\n{code}\n%}}\n%%\nx return X;\n"));
    for (code, expected) in [
        ("#define YY_USER_ACTION if (yyleng > 8) return LONG;", "`return` inside `YY_USER_ACTION`"),
        ("#define YY_USER_ACTION if (off) break;", "`break` inside `YY_USER_ACTION`"),
        ("#define YY_USER_ACTION CHECK\n#define CHECK if (a) goto out;", "`goto` inside"),
        ("#define YY_USER_ACTION if (a) ENTER(A);", "`ENTER` inside `YY_USER_ACTION`"),
        ("#define YY_USER_ACTION if (off) continue;", "`continue` inside `YY_USER_ACTION`"),
        ("#define YY_BREAK return 1;", "`return` inside `YY_BREAK`"),
        ("#define YY_USER_INIT return START;", "`return` inside `YY_USER_INIT`"),
    ] {
        let found = file(code);
        assert!(found.starts_with("line 3: ") && found.contains(expected), "{code}: {found}");
    }
    assert!(messages("%option pre-action=\"return 1;\"\n%%\nx ;\n").contains("`return` inside"));
    for code in [
        "#define YY_BREAK count++; break;",
        "#define YY_USER_ACTION do { if (a) break; n++; } while (0);",
        "#define YY_USER_ACTION step();\nstatic int step(void) { return 1; }",
    ] {
        assert_eq!(file(code), "", "{code}");
    }
}
