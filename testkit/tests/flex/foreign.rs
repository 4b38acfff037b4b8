//! Files of other tools that look like flex's.

use crate::{load, tokens};
use lexlift::{Builder, flex::Options};

#[test]
fn the_refusal_of_another_tools_file_names_the_tool() {
    for (tool, line, source) in [
        ("JFlex", 2, "%%\n%class Words\n%%\n[a-z]+ { return WORD; }\n"),
        ("JFlex", 4, "import a.B;\nimport a.C;\n%%\n%unicode\n%%\n. { }\n"),
        ("JFlex", 3, "package p;\n%%\nWord = [a-z]+\n%%\n{Word} { return 1; }\n"),
        ("JFlex", 5, "%%\n%{\n  int depth;\n%}\n%int\n%%\nint { return INT; }\n"),
        ("JFlex", 4, "%%\n%%\n/* rules */\n<YYINITIAL> \"a\" { return 1; }\n"),
        ("JFlex", 2, "%%\r\n%standalone\r\n%%\r\n. { }\r\n"),
        ("JFlex", 2, "%%\n%class W\n%int\n%%\n#.* { }\n"),
        ("JFlex", 2, "%%\n%int\nWord=[a-z]+\n%%\nint|long { return T; }\n"),
        ("JFlex", 3, "%%\n%public\n%type Token\n%%\nclass {\n  return T;\n}\n"),
        ("lrlex", 2, "%%\n[0-9]+ \"INT\"\n/ \"/\"\n[\\t ]+ ;\n"),
        ("lrlex", 4, "%%\n// Space\n[ ] ;\nA+ 'A'"),
        ("lrlex", 4, "%x C\n%%\n<C>\\*/ <-C>;\n/\\* <+C>\"OPEN\"\n"),
        ("lrlex", 1, "%grmtools{case_insensitive}\n%%\na ;\n"),
        ("RE-flex", 1, "%option noyywrap unicode\n%%\n. ;\n"),
        ("RE-flex", 2, "\n%option lexer=Words\n%%\n. ;\n"),
        ("RE-flex", 1, "%option case_insensitive\n%%\n. ;\n"),
        ("RE-flex", 1, "%o dotall\n%%\n. ;\n"),
        ("RE-flex", 2, "// Words\n%option freespace\n%%\n. ;\n"),
        ("RE-flex", 1, "%class{\n  int n;\n}\n%%\n. ;\n"),
        ("RE-flex", 2, "%%\n\\d+ { n = atoi(text()); return NUMBER; }\n"),
    ] {
        let error = Builder::from_flex(source, Options::new()).expect_err(source);
        assert!(error.message().contains(tool) && error.line() == Some(line), "{source}\n{error}");
    }
}

#[test]
fn a_flex_file_that_resembles_one_still_loads() {
    for source in [
        "%%\n%class  return CLASS;\n%type |\na return A;\n%%\n",
        "%%\n%line\na return A;\n%%\nint main(void) { return yylex(); }\n",
        "%%\na {\nn = f(1\n);\nreturn A; }\n%%\nkind_t kind(void) { return 1; }\n",
        "%%\n\"b\"\n\"c d\" ;\na return A;\n",
        "%%\na {\n  puts(\n  f() \"x\"\n  );\n  return A; }\n",
        "%o 3000\n%option prefix=\"unicode\" outfile=lexer\n%%\na return A;\n",
        "/*\n%option unicode\n%class\n*/\n%%\na return A;\n",
        "%{\nchar *text(void);\n%}\n%%\na|\\d { puts(text()); return A; }\n",
        "%%\n\\w { puts(token.text()); puts(\"text()\"); /* echo() */ }\na return A;\n",
        "%{\n#include <curses.h>\n%}\n%%\na { echo(); return A; }\n",
        "%%\nkey=.*  { return 1; } // key\na return A;\n%%\nsize_t f(void) { return 0; }\n",
        "%%\nint=1 ECHO; /* c */\n%type\na return A;\n%%\n/* a\n (long) comment */\nFILE *f;\n",
        "%%\n\"\\s\" { std::string text(\"s\"); }\na return A;\n",
        "%%\nb ; // a \"word\"\na return A;\n",
    ] {
        assert_eq!(tokens(&load(source), "a"), "A:a", "{source}");
    }
}
