//! The keywords of JFlex and RE-flex, and the message that refuses another tool's file.

use crate::error::Quoted;

const JFLEX_DIRECTIVES: &str = "16bit 7bit 8bit abstract apiprivate buffer byacc byaccj caseless char \
    class column ctorarg cup cup2 cupdebug cupsym debug eof eofclose eofthrow eofval extends final \
    full function ignorecase implements include init initthrow int integer intwrap line notunix \
    public standalone state states throws token_size_limit type unicode xstate xstates yyeof yylexthrow";
/// The options that only RE-flex has. It accepts both `-` and `_`; these are written with `-`.
const REFLEX_OPTIONS: &str = "bison bison-cc bison-cc-namespace bison-cc-parser bison-complete class \
    ctorarg ctorinit do dotall exception find flex freespace graphs-file include indent lex lexer \
    matcher namespace params pattern permissive regexp-file tabs token-eof token-type unicode yy";
/// Options that flex has too, in the spelling that only RE-flex accepts.
const REFLEX_SPELLINGS: &str = "always_interactive bison_bridge bison_locations case_insensitive \
    extra_type header_file lex_compat never_interactive perf_report posix_compat tables_file";
const REFLEX_DIRECTIVES: &str = "begin class include init";

/// Returns whether RE-flex has the option `name` and flex does not.
pub(super) fn is_reflex_option(name: &str) -> bool {
    contains_word(REFLEX_OPTIONS, &name.replace('_', "-")) || contains_word(REFLEX_SPELLINGS, name)
}

pub(super) fn is_reflex_directive(name: &str) -> bool {
    contains_word(REFLEX_DIRECTIVES, name)
}

pub(super) fn is_jflex_directive(name: &str) -> bool {
    contains_word(JFLEX_DIRECTIVES, name)
}

pub(super) fn reflex_message(evidence: &str) -> String {
    refusal_message("RE-flex", &format!("{} is none of flex's", Quoted(evidence)))
}

pub(super) fn refusal_message(tool: &str, evidence: &str) -> String {
    format!(
        "this looks like a file for {tool}, not flex: {evidence}. Its patterns would mean something \
         else here, so write the rules as a TOML spec"
    )
}

fn contains_word(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}
