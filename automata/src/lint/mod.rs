//! Finds patterns that are valid but probably not what their author meant. `lexlift` turns the
//! results into warnings.

mod anchors;
mod classes;
mod forbidden;
mod kind;
mod lazy;
mod literal;
mod nesting;
mod ranges;
mod spelling;

use crate::pattern::unexpanded::{LOOK_AROUND_OPERATORS, Unexpanded};
use crate::pattern::{parser::offsets, possessive, walk};
use crate::{Budget, Error, Syntax};
pub use forbidden::forbids_empty_string;
pub use kind::{Lint, LintKind};
pub use lazy::check_lazy_repeats;
pub use literal::looks_like_regex;
use regex_syntax::ast::{AssertionKind, Ast, Flag, RepetitionKind};
pub use spelling::PatternLints;

impl PatternLints {
    /// Parses `text` and runs the syntactic lints on it. Fails if `text` does not parse, or if a
    /// limit is exceeded.
    pub fn new(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<PatternLints, Error> {
        let parsed = Unexpanded::parse(text, budget)?;
        let mut spelling = PatternLints { lints: Vec::new(), characters: Vec::new() };
        let (mut bracketed, mut look_around_end) = (Vec::new(), 0);
        walk::nodes(&parsed.ast, syntax.flags(), |node, flags| match node {
            Ast::Literal(literal) => spelling.add_character(literal, flags.has(Flag::Unicode)),
            Ast::ClassBracketed(class) => bracketed.push((&**class, flags)),
            Ast::Group(group) => match parsed.opener(group).map(|opener| opener.span.clone()) {
                Some(opener) if LOOK_AROUND_OPERATORS.contains(&&text[opener.clone()]) => {
                    look_around_end = look_around_end.max(group.span.end.offset);
                }
                Some(name) if name.start < look_around_end => {
                    spelling.add(LintKind::NameInLookAround, name);
                }
                _ => {}
            },
            Ast::Concat(concat) => anchors::check(concat, &parsed, &mut spelling),
            Ast::Assertion(assertion) => {
                use AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
                if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
                    spelling.add(LintKind::AngleBoundary, offsets(&assertion.span));
                }
            }
            Ast::Repetition(_) if syntax.possessive && possessive::inner(node).is_some() => {}
            Ast::Repetition(outer) if outer.op.kind == RepetitionKind::OneOrMore => {
                if let Ast::Repetition(inner) = &*outer.ast {
                    let operators = inner.op.span.start.offset..outer.op.span.end.offset;
                    spelling.add(LintKind::Possessive, operators);
                }
            }
            _ => {}
        });
        let lacks_closing_bracket = nesting::lacks_closing_bracket(text);
        let source = classes::Source { text, parsed: &parsed, syntax, lacks_closing_bracket };
        for (class, flags) in bracketed {
            classes::check(&source, class, flags, &mut spelling, budget)?;
        }
        spelling.lints.sort_by_key(|lint| lint.span.start);
        spelling.characters.sort_by_key(|character| character.span.start);
        Ok(spelling)
    }
}
