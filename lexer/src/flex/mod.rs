//! Flex files: their options, and what loading one reports.
//!
//! [`Builder::from_path`] and [`Builder::from_flex`] take a `.l` file as it is. The patterns match
//! as in flex. The C code is not run, but what is certain in an action takes effect, and the rest
//! is in the [`Report`].

mod action;
mod file;
mod foreign;
mod input;
mod options;
mod pattern;
mod report;
mod translate;

use crate::limits::Limits;
use crate::spec::{Source, Spec};
use crate::{Builder, Error, Lexer, Loader, SpecFormat};
pub use options::Options;
pub use report::{EndRule, Report, Warning};
use std::{path::Path, sync::Arc};

impl Builder {
    /// Reads the contents of a flex file, which need not be UTF-8.
    ///
    /// ```
    /// let source = r#"
    /// %x COMMENT
    /// %%
    /// [0-9]+          { yylval = atoi(yytext); return NUMBER; }
    /// "/*"            BEGIN(COMMENT);
    /// <COMMENT>"*/"   BEGIN(INITIAL);
    /// <COMMENT>.|\n   ;
    /// "#;
    /// let lexer = lexlift::Builder::from_flex(source, Default::default())?.build()?;
    /// let tokens: Vec<_> = lexer.tokens("1/*2*/3").map(|t| (lexer.name(t.kind()), t.text())).collect();
    /// assert_eq!(tokens, [("NUMBER", "1"), ("NUMBER", "3")]);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn from_flex(source: impl AsRef<[u8]>, options: Options) -> Result<Builder, Error> {
        Loader::new().flex(options).parse(SpecFormat::Flex, source)
    }

    /// What could not be turned into rules, if these came from a flex file.
    pub fn flex_report(&self) -> Option<&Report> {
        self.spec.flex.as_deref()
    }
}

impl Lexer {
    /// What could not be turned into rules, if these came from a flex file.
    pub fn flex_report(&self) -> Option<&Report> {
        self.program.grammar.spec.flex.as_deref()
    }
}

/// Translates the bytes of a flex file.
pub(crate) fn load(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
    limits: &Limits,
) -> Result<Spec, Error> {
    let bytes = input::normalize(bytes);
    let source = Arc::new(Source { path: path.map(Path::to_owned), text: input::legible(&bytes) });
    let input = input::Input::new(&bytes, &source.text, limits);
    let file = file::read(input, options);
    // A file for another tool is named as such, whether or not it reads as flex.
    let spec = foreign::check(&source.text, file.as_ref().ok()).and(file).map(translate::spec);
    let spec = spec.map_err(|error| error.in_source(Some(&source)))?;
    Ok(Spec { source: Some(source), ..spec })
}
