//! Loads a builder from a spec file or a flex file, and writes one as TOML.

use crate::builder::Builder;
use crate::engine::Options;
use crate::flex;
use crate::lexer::Lexer;
use lexlift_grammar::error::Error;
use lexlift_grammar::formats::{self, SpecFormat};
use lexlift_grammar::limits::Limit;
use lexlift_grammar::spec::Spec;
use std::path::Path;

/// Loads spec files with options. Without any, use [`Builder::from_path`].
///
/// A spec may have a byte-order mark and CRLF line ends, and be in UTF-8 or UTF-16.
///
/// ```
/// use lexlift::{Limit, Loader, SpecFormat};
///
/// let spec = "rules = [{ name = 'WORD', regex = '[a-z]+' }]";
/// assert!(Loader::new().parse(SpecFormat::Toml, spec).is_ok());
/// let strict = Loader::new().limit(Limit::SpecSize, 10);
/// assert_eq!(strict.parse(SpecFormat::Toml, spec).unwrap_err().limit(), Some(Limit::SpecSize));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    options: Options,
    flex: flex::Options,
}

impl Loader {
    /// Returns a loader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Changes a limit, for loading and in the builders that result.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.options.limits.set(limit, value);
        self
    }

    /// Sets the options of flex's command line. Other formats ignore them.
    pub fn flex(self, flex: flex::Options) -> Self {
        Loader { flex, ..self }
    }

    /// Reads the rules of a file. Its extension, in either case, decides the [format](SpecFormat).
    /// If it has none, as for a pipe, its contents do.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Builder, Error> {
        formats::load(path.as_ref(), &self.flex, &self.options.limits)
            .map(|spec| self.builder(spec))
    }

    /// Reads the rules of a spec in memory.
    pub fn parse(&self, format: SpecFormat, spec: impl AsRef<[u8]>) -> Result<Builder, Error> {
        let spec = formats::parse(format, spec.as_ref(), &self.flex, &self.options.limits)?;
        Ok(self.builder(spec))
    }

    fn builder(&self, spec: Spec) -> Builder {
        Builder { spec, options: self.options.clone() }
    }
}

impl Builder {
    /// Reads the rules of a spec file, whose extension decides its [format](SpecFormat). Use a
    /// [`Loader`] to set options.
    ///
    /// ```
    /// # let directory = tempfile::tempdir()?;
    /// # let path = directory.path().join("words.toml");
    /// std::fs::write(&path, "rules = [{ name = 'WORD', regex = '[a-z]+' }]")?;
    /// let lexer = lexlift::Builder::from_path(&path)?.skip("SPACE", " +").build()?;
    /// assert_eq!(lexer.tokens("to be").count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Result<Builder, Error> {
        Loader::new().load(path)
    }

    /// Reads the rules of a spec in TOML.
    ///
    /// ```
    /// let spec = r#"
    ///     define = { digit = '[0-9]' }
    ///     rules = [
    ///       { name = "NUMBER", regex = '{digit}+' },
    ///       { name = "SPACE", regex = '\s+', skip = true },
    ///     ]
    /// "#;
    /// assert_eq!(lexlift::Builder::from_toml(spec)?.build()?.tokens("1 22").count(), 2);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Builder, Error> {
        Loader::new().parse(SpecFormat::Toml, text)
    }

    /// Reads the rules of a spec in JSON.
    ///
    /// ```
    /// let spec = r#"{ "rules": [{ "name": "DIGIT", "regex": "\\d" }] }"#;
    /// assert_eq!(lexlift::Builder::from_json(spec)?.build()?.tokens("12").count(), 2);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn from_json(text: &str) -> Result<Builder, Error> {
        Loader::new().parse(SpecFormat::Json, text)
    }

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
    pub fn from_flex(source: impl AsRef<[u8]>, options: flex::Options) -> Result<Builder, Error> {
        Loader::new().flex(options).parse(SpecFormat::Flex, source)
    }

    /// Returns what could not be turned into rules, if the rules came from a flex file.
    pub fn flex_report(&self) -> Option<&flex::Report> {
        Some(&self.spec.flex.as_ref()?.report)
    }

    /// Returns the rules as a TOML spec that gives the same tokens.
    ///
    /// The [warnings](crate::flex::Report::warnings) and `<<EOF>>` rules of a flex file become
    /// comments.
    ///
    /// ```
    /// let builder = lexlift::Builder::from_flex("%%\n[[:digit:]]+ return INT;", Default::default())?;
    /// assert!(builder.to_toml().contains("{ name = 'INT', regex = '[0-9]+' }"));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn to_toml(&self) -> String {
        formats::to_toml(&self.spec)
    }
}

impl Lexer {
    /// Returns what could not be turned into rules, if the rules came from a flex file.
    pub fn flex_report(&self) -> Option<&flex::Report> {
        Some(&self.spec().flex.as_ref()?.report)
    }
}
