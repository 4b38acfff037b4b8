//! Starts the server, and talks to it over its standard input and output.

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, from_value, json};
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

pub const URI: &str = "file:///text";

pub fn spec(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/exchange").join(name)
}

pub fn command(spec_name: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_language-server"));
    command.arg(spec(spec_name));
    command
}

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    requests: i32,
    pub capabilities: Value,
    /// The ID and data of the last result, with deltas applied.
    pub result_id: Value,
    pub data: Vec<u32>,
}

impl Client {
    pub fn start(spec_name: &str) -> Client {
        let mut server = command(spec_name)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (capabilities, result_id, data) = Default::default();
        let mut client = Client { server, output, requests: 0, capabilities, result_id, data };
        let mut result = client.request("initialize", json!({ "capabilities": {} })).unwrap();
        client.capabilities = result["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn stop(mut self) {
        self.request("shutdown", Value::Null).unwrap();
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }

    /// Sends bytes that end the server, and returns what it then says.
    pub fn break_off(mut self, bytes: &[u8]) -> String {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
        let output = self.server.wait_with_output().unwrap();
        assert!(!output.status.success());
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), method.into(), params).into());
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Response(it)) if it.id == self.requests.into() => it.response_result,
            other => panic!("{method} got {other:?}"),
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, changes: &[Value]) {
        let document = json!({ "uri": URI, "version": self.requests });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    /// Asks for the semantic tokens of `uri`. `kind` is the end of the method's name.
    pub fn tokens(&mut self, kind: &str, uri: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": uri });
        self.request(&format!("textDocument/semanticTokens/{kind}"), params).unwrap()
    }

    pub fn full(&mut self) {
        let result = self.tokens("full", URI, json!({}));
        (self.data, self.result_id) = (data(&result), result["resultId"].clone());
    }

    /// Asks for a delta and applies it. Returns the number of integers that it deleted or inserted.
    pub fn delta(&mut self) -> usize {
        let result = self.tokens("full/delta", URI, json!({ "previousResultId": self.result_id }));
        self.result_id = result["resultId"].clone();
        let mut size = 0;
        for edit in result["edits"].as_array().expect("a delta").iter().rev() {
            let [start, count] = ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap());
            size += count as usize + data(edit).len();
            self.data.splice(start as usize..(start + count) as usize, data(edit));
        }
        size
    }

    pub fn legend(&self) -> Vec<String> {
        from_value(self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone())
            .unwrap()
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }
}

pub fn data(result: &Value) -> Vec<u32> {
    from_value(result["data"].clone()).unwrap()
}
