//! Routes each message to the open file that it names.

use crate::file::File;
use crate::legend::Legend;
use lexlift::Lexer;
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
};
use lsp_types::request::{
    Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest,
    SemanticTokensRangeRequest,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    SemanticTokensDeltaParams, SemanticTokensFullOptions, SemanticTokensOptions,
    SemanticTokensParams, SemanticTokensRangeParams, ServerCapabilities, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, to_value};
use std::{collections::HashMap, error::Error, rc::Rc};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub struct Server {
    lexer: Lexer,
    legend: Rc<Legend>,
    /// By URI.
    files: HashMap<String, File>,
    /// The number of requests so far. It makes the ID of each result unique.
    requests: u64,
}

impl Server {
    pub fn new(lexer: Lexer) -> Self {
        Server { legend: Rc::new(Legend::new(&lexer)), lexer, files: HashMap::new(), requests: 0 }
    }

    /// Columns are in UTF-16, which is the protocol's default.
    pub fn capabilities(&self) -> ServerCapabilities {
        let tokens = SemanticTokensOptions {
            legend: self.legend.to_protocol(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
            ..Default::default()
        };
        ServerCapabilities {
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        }
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        self.requests += 1;
        let result = match method.as_str() {
            SemanticTokensFullRequest::METHOD => self.full(params),
            SemanticTokensFullDeltaRequest::METHOD => self.delta(params),
            SemanticTokensRangeRequest::METHOD => self.range(params),
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
        };
        match result {
            Ok(result) => Response::new_ok(id, result),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    pub fn notice(&mut self, Notification { method, params }: Notification) -> Result<()> {
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let file = File::new(&self.lexer, self.legend.clone(), text_document.text);
                self.files.insert(text_document.uri.as_str().to_owned(), file);
            }
            DidChangeTextDocument::METHOD => {
                let params: DidChangeTextDocumentParams = from_value(params)?;
                let file = self.file(&params.text_document.uri)?;
                for change in params.content_changes {
                    file.edit(change.range, &change.text);
                }
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.files.remove(text_document.uri.as_str());
            }
            _ => {}
        }
        Ok(())
    }

    fn full(&mut self, params: Value) -> Result<Value> {
        let params: SemanticTokensParams = from_value(params)?;
        let id = self.requests.to_string();
        Ok(to_value(self.file(&params.text_document.uri)?.full(id))?)
    }

    fn delta(&mut self, params: Value) -> Result<Value> {
        let params: SemanticTokensDeltaParams = from_value(params)?;
        let id = self.requests.to_string();
        Ok(to_value(self.file(&params.text_document.uri)?.delta(&params.previous_result_id, id))?)
    }

    fn range(&mut self, params: Value) -> Result<Value> {
        let params: SemanticTokensRangeParams = from_value(params)?;
        Ok(to_value(self.file(&params.text_document.uri)?.range(params.range))?)
    }

    fn file(&mut self, uri: &Uri) -> Result<&mut File> {
        Ok(self.files.get_mut(uri.as_str()).ok_or(format!("{} is not open", uri.as_str()))?)
    }
}
