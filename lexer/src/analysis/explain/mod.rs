//! Explains an error token.
//!
//! The failed match is replayed on the DFA, which gives a `Trace` of its states. `attempt` reads
//! from the trace which rules could still have matched, and what each expected. `suggest` then
//! tries single edits near the failure.

mod attempt;
mod bounds;
mod cursor;
mod edit;
mod failure;
mod reachability;
mod suggest;
mod trace;

use super::quote::quote;
use crate::input::mark_length;
use crate::lexer::Lexer;
pub use attempt::Attempt;
use bounds::max_text;
use cursor::{Cursor, Fuel, is_near_end};
pub use edit::{Edit, EditKind};
use lexlift_grammar::ids::Mode;
use std::fmt;
use trace::Trace;

/// Why no token begins at some offset, from [`Lexer::explain`].
#[derive(Clone, Debug)]
pub struct Explanation {
    summary: String,
    attempts: Vec<Attempt>,
    edit: Option<Edit>,
}

impl Lexer {
    /// Explains the error token that starts at offset `at` of `text`, in `mode`.
    ///
    /// `text` may be a part of the input, and `complete` says whether the input ends with it.
    /// Assertions and look-behind see the text before `at`, so include that in `text`. At most 1 MiB is
    /// read, or 4 KiB if the rules have look-around of several characters, and the time is bounded
    /// whatever the rules. If a match needs more, or goes beyond the states that an
    /// [oversized rule](Self::oversized_rule) leaves, or goes on in a mode that was saved before
    /// `at`, there is only a summary.
    ///
    /// ```
    /// use lexlift::{Lexer, Mode};
    ///
    /// let lexer = Lexer::builder().regex("STRING", r#""[^"\n]*""#).skip("SPACE", r"\s+").build()?;
    /// let text = "\"one\" \"two\n";
    /// let error = lexer.tokens(text).find(|token| token.is_error()).unwrap();
    /// let explanation = lexer.explain(Mode::INITIAL, text, error.span().start, true);
    /// assert_eq!(explanation.summary(), "unclosed `STRING`");
    /// assert_eq!(explanation.attempts()[0].failed_at(), 10);
    /// let edit = explanation.edit().unwrap();
    /// assert_eq!((edit.span(), edit.replacement()), (10..10, &b"\""[..]));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn explain<T>(&self, mode: Mode, text: &T, at: usize, complete: bool) -> Explanation
    where
        T: AsRef<[u8]> + ?Sized,
    {
        let text = text.as_ref();
        let mark = if self.spec().skip_bom { mark_length(text) } else { 0 };
        let (text, at) = (&text[mark..], at.min(text.len()).saturating_sub(mark));
        let end = text.len().min(at + max_text(self));
        let mut explanation =
            explain(Cursor::new(self, mode, at), &text[..end], complete && end == text.len());
        explanation.attempts.iter_mut().for_each(|attempt| attempt.shift(mark));
        explanation.edit.iter_mut().for_each(|edit| edit.shift(mark));
        explanation
    }
}

fn explain(mut cursor: Cursor<'_>, text: &[u8], complete: bool) -> Explanation {
    let (lexer, start) = (cursor.lexer, cursor.at);
    cursor.complete = complete;
    let matched = cursor.next_token(text, None, &mut Fuel::new(lexer));
    if cursor.has_used_guessed_mode {
        return Explanation::of("no rule matches here, in the mode that `pop` returns to".into());
    }
    // Text that `more` leaves pending up to the end is still open, whatever follows.
    if cursor.is_provisional && (matched.is_some() || !is_near_end(text, cursor.at)) {
        return Explanation::of(
            "no rule matches here, and a rule reads too far to tell why".into(),
        );
    }
    if let Some(rule) = matched {
        return Explanation::of(format!("{} matches here", quote(lexer.rules()[rule].name())));
    }
    if let Some(unclosed) = cursor.unclosed.take() {
        let attempt = Attempt::unclosed(lexer, unclosed, start, text, complete);
        return Explanation {
            summary: attempt.summary(lexer),
            attempts: vec![attempt],
            edit: None,
        };
    }
    if cursor.is_undecided {
        let cause = match lexer.oversized_rule() {
            Some(rule) => format!("the DFA of {} is too large", quote(lexer.rules()[rule].name())),
            None => "a look-ahead reads too far".to_owned(),
        };
        return Explanation::of(format!("no rule matches here, and {cause} to tell why"));
    }
    cursor.complete = true;
    let trace = Trace::record(cursor, start, text, complete);
    let attempts = attempt::from_trace(&trace);
    let summary = match attempts.first() {
        Some(attempt) => attempt.summary(lexer),
        None if trace.ends_line(trace.cursor.at) => "no rule matches the line break".to_owned(),
        None => format!("no rule matches {}", trace.describe_at(trace.cursor.at)),
    };
    let edit = suggest::best_edit(&trace, attempts.first().and_then(Attempt::completion));
    Explanation { summary, attempts, edit }
}

impl Explanation {
    fn of(summary: String) -> Self {
        Explanation { summary, attempts: Vec::new(), edit: None }
    }

    /// Returns a few words for a title, such as "unclosed \`STRING\`".
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Returns up to eight rules that matched partly, those that got furthest first.
    pub fn attempts(&self) -> &[Attempt] {
        &self.attempts
    }

    /// Returns a single edit near the failure that turns the text into a token, if there is one. Of
    /// several, it is the one after which most of the line scans without an error.
    pub fn edit(&self) -> Option<&Edit> {
        self.edit.as_ref()
    }
}

/// Writes the summary, and then an indented line for each attempt and for the edit.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)?;
        self.attempts.iter().try_for_each(|attempt| write!(f, "\n  {attempt}"))?;
        self.edit.iter().try_for_each(|edit| write!(f, "\n  {edit}"))
    }
}
