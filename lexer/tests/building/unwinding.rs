use lexlift::{Builder, Document, Error, Lexer, Rule, Token, TypedLexer, Values};
use std::panic::{self, RefUnwindSafe, UnwindSafe};

const fn is_shareable<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

const _: () = {
    is_shareable::<Builder>();
    is_shareable::<Document>();
    is_shareable::<Error>();
    is_shareable::<Lexer>();
    is_shareable::<Rule>();
    is_shareable::<TypedLexer<u8>>();
    is_shareable::<Values<fn(Token<'_>) -> &str>>();
};

/// The rules need the lazy DFAs that scans share, and the panic leaves a scan in another mode.
#[test]
fn a_lexer_scans_as_before_after_a_panic_in_its_caller() {
    let rules = Lexer::builder()
        .rule(Rule::regex("CALL", "[a-z]+(?= *[(])").push("inner"))
        .rule(Rule::regex("HEAD", "[a-z]+").followed_by("[a-z]+!").modes(["inner"]))
        .rule(Rule::regex("OTHER", ".").modes(["*"]));
    let text = "fn (abc! ".repeat(500);
    for (setup, lexer) in lexlift_testkit::lexers(&rules) {
        let before = Vec::from_iter(lexer.tokens(&text));
        let outcome = panic::catch_unwind(|| {
            let mut tokens = lexer.tokens(&text);
            tokens.nth(5);
            panic::resume_unwind(Box::new(()))
        });
        assert!(outcome.is_err());
        assert_eq!(Vec::from_iter(lexer.tokens(&text)), before, "{setup}");
    }
}
