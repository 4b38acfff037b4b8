//! The second section: rules, their start conditions, and scopes.

use crate::error::Error;
use crate::flex::c_code::blocks::{self, Code};
use crate::flex::c_code::tokens;
use crate::flex::conditions::{ConditionList, Conditions};
use crate::flex::input::Input;
use crate::flex::pattern::{self, Definitions, Pattern};
use crate::flex::text::is_blank;
use crate::spec::nearest;
use std::ops::Range;

/// What a rule costs, in steps of work.
const STEPS_PER_RULE: usize = 2000;
/// What a rule costs for each start condition in which it is live. This bounds memory, since a
/// small file can make many pairs of a rule and a condition.
const STEPS_PER_CONDITION: usize = 200;

/// A rule of a flex file.
pub(in crate::flex) struct FlexRule {
    pub line: usize,
    /// The span of the pattern.
    pub span: Range<usize>,
    pub active_in: ConditionList,
    /// The pattern, or `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    /// The action, or `None` for `|`.
    pub action: Option<Code>,
}

/// Reads the rules, and the code among them, up to and including the line of the next `%%`.
pub(super) fn read<'a>(
    input: &mut Input<'a>,
    conditions: &Conditions,
    definitions: &mut Definitions<'a>,
) -> Result<(Vec<FlexRule>, Vec<Code>), Error> {
    let code = vec![prologue(input)?];
    let mut section = Section { input, conditions, rules: Vec::new(), code, scopes: Vec::new() };
    while section.skip_to_item()? {
        section.item(definitions)?;
    }
    if let Some((_, brace)) = section.scopes.pop() {
        let cause = "this scope has no `}`; after its `{`, each rule needs a line of its own";
        return Err(Error::new(cause).at(Some(brace)));
    }
    section.input.take_line();
    Ok((section.rules, section.code))
}

/// Takes the code before the first rule. Only there is every indented line code.
fn prologue(input: &mut Input<'_>) -> Result<Code, Error> {
    let (mut depth, mut opened) = (0_isize, 0);
    let mut code = blocks::lines(input, |input| {
        let is_delimiter = input.looking_at("%{") || input.looking_at("%}");
        if is_delimiter {
            opened = if depth == 0 { input.offset() } else { opened };
            depth += if input.looking_at("%{") { 1 } else { -1 };
        }
        is_delimiter
            || depth > 0
            || input.peek(0).is_some_and(|byte| is_blank(byte) || byte == b'\n')
    });
    if depth > 0 {
        let error = Error::new("this `%{` has no `%}` at the start of a line");
        return Err(error.at(Some(opened..opened + 2)));
    }
    code.text = code.text.replace("%{", "").replace("%}", "");
    Ok(code)
}

struct Section<'s, 'a> {
    input: &'s mut Input<'a>,
    conditions: &'s Conditions,
    rules: Vec<FlexRule>,
    code: Vec<Code>,
    /// For each open `<...>{` scope: the conditions that hold in it, and the span of its brace.
    scopes: Vec<(ConditionList, Range<usize>)>,
}

impl<'a> Section<'_, 'a> {
    /// Skips blank lines, and collects comments and code. Returns false at the end of the section.
    fn skip_to_item(&mut self) -> Result<bool, Error> {
        loop {
            let input = &mut *self.input;
            input.begin_token();
            let indent = input.run_length(0, is_blank);
            let is_new_line = input.is_at_line_start();
            if input.peek(0).is_none() || (is_new_line && input.looking_at("%%")) {
                return Ok(false);
            } else if input.matches_at(indent, "\n") {
                input.skip(indent + 1);
            } else if input.matches_at(indent, "%{") {
                input.skip(indent + 2);
                self.code.push(blocks::percent_block(input)?);
            } else if indent > 0 && (!is_new_line || input.matches_at(indent, "/*")) {
                self.code.push(blocks::action(input)?);
            } else {
                return Ok(true);
            }
        }
    }

    /// Reads a rule, or the start or end of a scope.
    fn item(&mut self, definitions: &mut Definitions<'a>) -> Result<(), Error> {
        let mut active_in =
            self.scopes.last().map(|(active_in, _)| active_in.clone()).unwrap_or_default();
        let mut may_anchor = self.input.is_at_line_start();
        self.input.skip_blanks();
        self.input.begin_token();
        if self.input.eat("}") {
            let closed = self.scopes.pop().map(drop);
            return closed.ok_or_else(|| self.input.error("this `}` closes no scope"));
        }
        if may_anchor && self.input.looking_at("<") && !self.input.looking_at(pattern::END_OF_FILE)
        {
            self.condition_prefix(&mut active_in)?;
            self.skip_gap_after_prefix()?;
            may_anchor = true;
        }
        let count =
            if active_in.is_empty() { &self.conditions.inclusive } else { &active_in.listed }.len();
        let per_condition = STEPS_PER_CONDITION + 2 * self.conditions.max_name_length;
        self.input.begin_token();
        self.input.spend(per_condition.saturating_mul(count + 1).saturating_add(STEPS_PER_RULE))?;
        if pattern::at_plain_brace(self.input) {
            self.input.skip(1);
            self.scopes.push((active_in, self.input.token_span()));
            return Ok(());
        }
        self.rule(active_in, may_anchor, definitions)
    }

    fn rule(
        &mut self,
        active_in: ConditionList,
        may_anchor: bool,
        definitions: &mut Definitions<'a>,
    ) -> Result<(), Error> {
        let input = &mut *self.input;
        let (line, start) = (input.line(), input.offset());
        let pattern = pattern::read(input, definitions, may_anchor)?;
        if pattern.is_none() {
            input.spend(self.conditions.names.len())?;
        }
        let span = input.clip_span(start..input.offset());
        input.skip_blanks();
        input.begin_token();
        let action = if input.eat("|") {
            input.take_line();
            None
        } else if input.eat("%{") {
            Some(blocks::percent_block(input)?)
        } else {
            Some(blocks::action(input)?)
        };
        self.rules.push(FlexRule { line, span, active_in, pattern, action });
        Ok(())
    }

    /// Reads `<A,B>` or `<*>`, and adds it to `active_in`.
    fn condition_prefix(&mut self, active_in: &mut ConditionList) -> Result<(), Error> {
        self.input.skip(1);
        if self.input.eat("*>") {
            active_in.is_wildcard = true;
            return Ok(());
        }
        loop {
            active_in.listed.push(self.condition()?);
            self.skip_line_breaks();
            if self.input.eat(">") {
                active_in.listed.sort_unstable();
                active_in.listed.dedup();
                return Ok(());
            } else if !self.input.eat(",") {
                return Err(self.input.error("expected `,` or `>` after a start condition"));
            }
        }
    }

    fn condition(&mut self) -> Result<usize, Error> {
        self.skip_line_breaks();
        let name = self.input.take_name();
        self.conditions.number(&name).ok_or_else(|| {
            let declared = self.conditions.names.iter().map(|name| name.value.as_str());
            self.input.error(&match nearest(&name, declared) {
                Some(nearest) if !name.is_empty() => format!(
                    "the start condition `{name}` is not declared; the nearest is `{nearest}`"
                ),
                _ => "expected the name of a start condition (a plain `<` is written `\\<`)".into(),
            })
        })
    }

    /// Skips line breaks in a list of conditions. The list may span lines, but may hold no other
    /// blanks.
    fn skip_line_breaks(&mut self) {
        while self.input.matches_at(self.input.run_length(0, is_blank), "\n") {
            self.input.take_line();
            self.input.skip_blanks();
        }
        self.input.begin_token();
    }

    /// Skips from a `<...>` to its pattern or brace, which may be on a later line.
    fn skip_gap_after_prefix(&mut self) -> Result<(), Error> {
        self.input.begin_token();
        let span = Some(self.input.token_span());
        let refuse = |cause: &str| Err(Error::new(cause).at(span));
        if !self.input.peek(0).is_some_and(|byte| is_blank(byte) || byte == b'\n') {
            return Ok(());
        } else if !tokens::is_empty(&blocks::action(self.input)?.text) {
            return refuse("no blank may stand between start conditions and their pattern or `{`");
        }
        let has_item = self.skip_to_item()?;
        self.input.skip_blanks();
        if !has_item || (self.input.looking_at("<") && !self.input.looking_at(pattern::END_OF_FILE))
        {
            return refuse("these start conditions have no pattern");
        }
        Ok(())
    }
}
