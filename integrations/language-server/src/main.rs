//! A language server that colours text by the rules of any spec file. It serves semantic tokens: all,
//! those of a range, and deltas. Have the editor start it, as a server on standard input and output:
//!
//! `cargo run -p lexlift-language-server-example -- examples/grammars/rust.toml`

mod file;
mod legend;
mod server;
mod text;

use lexlift::Builder;
use lsp_server::{Connection, Message};
use server::Server;
use std::{env, error::Error, process::ExitCode};

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}

fn run() -> Result<(), Box<dyn Error>> {
    let spec = env::args_os().nth(1).ok_or("usage: language-server SPEC")?;
    let mut server = Server::new(Builder::from_path(spec)?.build()?);
    let (connection, threads) = Connection::stdio();
    connection.initialize(serde_json::to_value(server.capabilities())?)?;
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => {
                // The thread that writes ends only when the connection is gone.
                drop(connection);
                return Ok(threads.join()?);
            }
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => {
                if let Err(error) = server.notice(notification) {
                    eprintln!("{error}");
                }
            }
            Message::Response(_) => {}
        }
    }
    // The thread that reads has ended. If a malformed message ended it, it says so.
    drop(connection);
    threads.join()?;
    Err("the client left without a shutdown".into())
}
