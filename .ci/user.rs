//! The program that `.ci/package` builds outside the checkout. It counts the tokens of a file.

use lexlift::{Builder, Engine};
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let rules = Builder::from_path(&arguments[1])?;
    let lexer = rules.clone().engine(Engine::Jit).build().or_else(|_| rules.build())?;
    let count = lexer.tokens(&fs::read(&arguments[2])?).filter(|token| !token.is_error()).count();
    println!("{count} tokens on {:?}", lexer.engine());
    Ok(())
}
