//! The first section: definitions, start conditions, options and code.

use crate::error::Error;
use crate::flex::c_code::blocks::{self, Code};
use crate::flex::conditions::Conditions;
use crate::flex::dialects;
use crate::flex::input::Input;
use crate::flex::options::Options;
use crate::flex::pattern::Definition;
use crate::flex::text::{is_blank, lossy_text};
use crate::source::Field;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Declarations {
    pub options: Options,
    pub prefix: Option<String>,
    pub definitions: Vec<Definition>,
    pub defined: FxHashSet<String>,
    pub conditions: Conditions,
    pub code: Vec<Code>,
}

impl Declarations {
    /// Reads up to and including the line of the first `%%`.
    pub fn read(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        loop {
            input.begin_token();
            match input.peek(0) {
                None => return Err(input.error("there is no `%%` line to begin the rules")),
                Some(b'\n') => input.skip(1),
                Some(b' ' | b'\t') => self.code.push(blocks::lines(input, |input| {
                    input.peek(0).is_some_and(|byte| is_blank(byte) || byte == b'\n')
                })),
                Some(b'%') if input.looking_at("%%") => break,
                Some(b'%') => self.directive(input)?,
                Some(b'/') if input.looking_at("/*") => {
                    blocks::comment(input)?;
                    end_of_line(input, "nothing may follow a comment on its line")?;
                }
                Some(b'#') if input.matches_at(1 + input.run_length(1, is_blank), "line") => {
                    input.take_line();
                }
                Some(_) => self.definition(input)?,
            }
        }
        input.take_line();
        Ok(())
    }

    fn definition(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        let name = Field { value: input.take_name(), span: Some(input.token_span()) };
        if name.value.is_empty() {
            let cause = "expected a definition or a `%` directive; code here must be indented, or \
                         stand between `%{` and `%}`, and rules come after `%%`";
            return Err(input.error(cause));
        }
        if !self.defined.insert(name.value.clone()) {
            return Err(input.error(&format!("the definition `{}` is given twice", name.value)));
        }
        input.skip_blanks();
        let start = input.offset();
        let mut text = input.take_line();
        while text.pop_if(|byte| b" \t\r\n".contains(byte)).is_some() {}
        if text.is_empty() {
            return Err(input.error(&format!("the definition `{}` has no pattern", name.value)));
        }
        let span = input.clip_span(start..start + text.len());
        self.definitions.push(Definition { name, text, span });
        Ok(())
    }

    fn directive(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        if input.eat("%{") {
            input.take_line();
            self.code.push(blocks::lines(input, |input| !input.looking_at("%}")));
            if input.take_line().is_empty() {
                return Err(input.error("this `%{` has no `%}` at the start of a line"));
            }
        } else if input.eat("%top") {
            input.skip_blanks();
            if !input.eat("{") {
                return Err(input.error("`%top` needs a `{` on its line"));
            }
            self.code.push(blocks::top(input)?);
            end_of_line(input, "nothing may follow the end of `%top{` on its line")?;
        } else if input.eat("%option") {
            self.option_list(input)?;
        } else if input.looking_at("%s") || input.looking_at("%x") {
            self.condition_list(input)?;
        } else if at_short_option(input) {
            input.skip("%o".len());
            return Err(input.error(&dialects::reflex_message("%o")));
        } else if input.looking_at("%pointer") || input.looking_at("%array") || at_table_size(input)
        {
            input.take_line();
        } else {
            input.skip(1 + input.name_length(1));
            return Err(input.error("flex has no such directive"));
        }
        Ok(())
    }

    fn condition_list(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        let is_inclusive = input.looking_at("%s");
        input.skip(1 + input.name_length(1));
        input.skip_blanks();
        loop {
            input.begin_token();
            let name = Field { value: input.take_name(), span: Some(input.token_span()) };
            if name.value.is_empty() {
                return Err(input.error("expected the name of a start condition"));
            }
            self.conditions.declare(name, is_inclusive);
            input.skip_blanks();
            if input.eat("\n") {
                return Ok(());
            }
        }
    }

    fn option_list(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        // The last option read, and whether an `=` has followed it.
        let (mut option, mut awaits_value) = (String::new(), false);
        loop {
            input.skip_blanks();
            input.begin_token();
            let word =
                input.run_length(0, |byte| byte.is_ascii_alphanumeric() || b"_-+".contains(&byte));
            let text = if word > 0 {
                lossy_text(&input.take(word))
            } else if input.eat("\"") {
                let quoted = input.take(input.run_length(0, |byte| !b"\"\n".contains(&byte)));
                if !input.eat("\"") {
                    return Err(input.error("this quote is never closed"));
                }
                lossy_text(&quoted)
            } else if input.eat("=") {
                awaits_value = true;
                continue;
            } else {
                return end_of_line(input, "expected the name of an option");
            };
            if std::mem::take(&mut awaits_value) {
                self.option_value(&option, text, input.line());
            } else if word > 0 {
                option = text.to_ascii_lowercase();
                self.option(&option, input)?;
            }
        }
    }

    /// Records `%option name=value`. An option that holds code becomes a `#define` of its macro.
    fn option_value(&mut self, option: &str, value: String, line: usize) {
        let hook = match option {
            "prefix" => return self.prefix = Some(value),
            "pre-action" => "YY_USER_ACTION",
            "post-action" => "YY_BREAK",
            "user-init" => "YY_USER_INIT",
            _ => return,
        };
        self.code.push(Code { line, text: format!("#define {hook} {value}") });
    }

    /// Records `%option word`. Each leading `no` negates it.
    fn option(&mut self, word: &str, input: &Input<'_>) -> Result<(), Error> {
        let name = word.trim_start_matches("no");
        let is_on = (word.len() - name.len()).is_multiple_of(2 * "no".len());
        match name {
            "caseless" | "case-insensitive" => self.options.ignore_case = is_on,
            "caseful" | "case-sensitive" => self.options.ignore_case = !is_on,
            "lex-compat" => self.options.lex_compat = is_on,
            "posix-compat" => self.options.posix_compat = is_on,
            _ if dialects::is_reflex_option(name) => {
                return Err(input.error(&dialects::reflex_message(&format!("%option {word}"))));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Returns whether RE-flex's `%o name` comes next. In lex, `%o 3000` is the size of a table.
fn at_short_option(input: &Input<'_>) -> bool {
    let blanks = input.run_length(2, is_blank);
    input.looking_at("%o") && blanks > 0 && input.name_length(2 + blanks) > 0
}

/// Returns whether one of lex's table sizes comes next, such as `%e 2000`.
fn at_table_size(input: &Input<'_>) -> bool {
    input.peek(1).is_some_and(|letter| b"aceknopr".contains(&letter.to_ascii_lowercase()))
        && input.peek(2).is_some_and(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
}

/// Skips blanks and a line feed, or fails with the message `otherwise`.
fn end_of_line(input: &mut Input<'_>, otherwise: &str) -> Result<(), Error> {
    input.skip_blanks();
    input.begin_token();
    if input.eat("\n") { Ok(()) } else { Err(input.error(otherwise)) }
}
