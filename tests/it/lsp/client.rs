//! A client of `morfa lsp`, which speaks the protocol as an editor does.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Project;

/// Only a server that hangs gets this far.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub project: Project,
    server: Child,
    input: ChildStdin,
    received: Receiver<Value>,
    last_id: i64,
    counts_bytes: bool,
    /// Each open file's text and version.
    open: BTreeMap<String, (String, i64)>,
    /// The latest for each file.
    published: BTreeMap<String, Value>,
    pub shown: Vec<String>,
    pub capabilities: Value,
}

impl Client {
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with(Project::new(files), json!({}))
    }

    pub fn with(project: Project, capabilities: Value) -> Self {
        let mut server =
            project.command(&["lsp"]).stderr(std::process::Stdio::inherit()).spawn().unwrap();
        let (input, mut output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, received) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).is_ok_and(|length| length > 0) {
                let mut body =
                    vec![0; 2 + header["Content-Length:".len()..].trim().parse::<usize>().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (last_id, counts_bytes, open, published, shown, answer) = Default::default();
        let mut client = Self {
            project,
            server,
            input,
            received,
            last_id,
            counts_bytes,
            open,
            published,
            shown,
            capabilities: answer,
        };
        let started = client.request(
            "initialize",
            json!({"rootUri": client.uri(""), "capabilities": capabilities}),
        );
        client.capabilities = started["capabilities"].clone();
        client.counts_bytes = client.capabilities["positionEncoding"] == "utf-8";
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.project.path(name).display())
    }

    fn name(&self, uri: &Value) -> String {
        uri.as_str().unwrap().strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let message = self.received.recv_timeout(PATIENCE).expect("the server has ended, or hangs");
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                self.published
                    .insert(self.name(&message["params"]["uri"]), message["params"].clone());
            }
            Some("window/showMessage") => {
                self.shown.push(message["params"]["message"].as_str().unwrap().to_owned())
            }
            _ => {}
        }
        message
    }

    pub fn until(&mut self, holds: impl Fn(&Self) -> bool) {
        while !holds(self) {
            self.receive();
        }
    }

    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params})
                .to_string(),
        );
        self.last_id
    }

    /// The result, or else the error.
    pub fn answer(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        loop {
            let message = self.receive();
            if message.get("id") == Some(&id) && message.get("method").is_none() {
                return message.get("result").unwrap_or(&message["error"]).clone();
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.answer(id)
    }

    pub fn text(&self, name: &str) -> String {
        self.open.get(name).map_or_else(
            || String::from_utf8(self.project.read(name)).unwrap(),
            |open| open.0.clone(),
        )
    }

    fn width(&self, text: &str) -> usize {
        if self.counts_bytes { text.len() } else { text.encode_utf16().count() }
    }

    pub fn position(&self, name: &str, byte: usize) -> Value {
        let before = &self.text(name)[..byte];
        json!({"line": before.matches('\n').count(), "character": self.width(before.rsplit('\n').next().unwrap())})
    }

    fn byte(&self, name: &str, position: &Value) -> usize {
        let text = self.text(name);
        let start: usize = text
            .split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum();
        (start..=text.len())
            .find(|&at| {
                text.is_char_boundary(at) && self.width(&text[start..at]) == position["character"]
            })
            .unwrap()
    }

    fn bytes(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        self.byte(name, &range["start"])..self.byte(name, &range["end"])
    }

    /// Opens a file, and waits for its diagnostics.
    pub fn open(&mut self, name: &str) -> &mut Self {
        let text = self.text(name);
        self.notify("textDocument/didOpen", json!({"textDocument": {"uri": self.uri(name), "languageId": "", "version": 1, "text": text}}));
        self.open.insert(name.to_owned(), (text, 1));
        self.settle(name)
    }

    pub fn settle(&mut self, name: &str) -> &mut Self {
        self.until(|client| {
            client
                .published
                .get(name)
                .is_some_and(|latest| latest["version"] == client.open[name].1)
        });
        self
    }

    pub fn splice(&mut self, name: &str, bytes: std::ops::Range<usize>, new: &str) {
        let range = json!({"start": self.position(name, bytes.start), "end": self.position(name, bytes.end)});
        let uri = self.uri(name);
        let (text, version) = self.open.get_mut(name).unwrap();
        text.replace_range(bytes, new);
        *version += 1;
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"range": range, "text": new}]});
        self.notify("textDocument/didChange", params);
    }

    /// Types over the first `old`, and waits for the diagnostics.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) -> &mut Self {
        let start = self.text(name).find(old).unwrap();
        self.splice(name, start..start + old.len(), new);
        self.settle(name)
    }

    pub fn save(&mut self, name: &str) {
        self.project.write(name, self.text(name));
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The parameters for the place that `‸` marks in `context`.
    pub fn place(&self, name: &str, context: &str) -> Value {
        let at = self.text(name).find(&context.replace('‸', "")).expect(context)
            + context.find('‸').unwrap();
        json!({"textDocument": {"uri": self.uri(name)}, "position": self.position(name, at)})
    }

    pub fn at(&mut self, method: &str, name: &str, context: &str, more: Value) -> Value {
        let mut params = self.place(name, context);
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{method}"), params)
    }

    /// `FILE:LINE` and the text that the range covers.
    pub fn show(&self, uri: &Value, range: &Value) -> String {
        let name = self.name(uri);
        format!(
            "{name}:{} {}",
            range["start"]["line"].as_u64().unwrap() + 1,
            &self.text(&name)[self.bytes(&name, range)]
        )
    }

    pub fn locations(&mut self, method: &str, name: &str, context: &str) -> Vec<String> {
        let found =
            self.at(method, name, context, json!({"context": {"includeDeclaration": true}}));
        found
            .as_array()
            .into_iter()
            .flatten()
            .map(|place| self.show(&place["uri"], &place["range"]))
            .collect()
    }

    pub fn hover(&mut self, name: &str, context: &str) -> String {
        self.at("hover", name, context, Value::Null)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    fn all_diagnostics(&self) -> impl Iterator<Item = (String, &Value)> {
        self.published.values().flat_map(move |latest| {
            let all = latest["diagnostics"].as_array().unwrap().iter();
            all.map(move |each| (self.show(&latest["uri"], &each["range"]), each))
        })
    }

    /// Each as its code and its place. A request is sent first, so that all that has been published is in.
    pub fn diagnostics(&mut self) -> Vec<String> {
        self.request("none", Value::Null);
        self.all_diagnostics()
            .map(|(place, each)| format!("{} {place}", each["code"].as_str().unwrap_or("error")))
            .collect()
    }

    pub fn with_code(&self, code: &str) -> Vec<(String, Value)> {
        self.all_diagnostics()
            .filter(|(_, each)| each["code"] == code)
            .map(|(place, each)| (place, each.clone()))
            .collect()
    }

    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")) {
            let name = self.name(&json!(uri));
            if !self.open.contains_key(&name) {
                self.open(&name);
            }
            let mut edits = Vec::from_iter(
                edits
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|edit| (self.bytes(&name, &edit["range"]), edit)),
            );
            edits.sort_by_key(|(bytes, _)| std::cmp::Reverse(bytes.start));
            edits.into_iter().for_each(|(bytes, edit)| {
                self.splice(&name, bytes, edit["newText"].as_str().unwrap())
            });
            self.settle(&name);
        }
    }

    /// Takes the quick fix whose title begins so.
    pub fn fix(&mut self, name: &str, context: &str, title: &str) -> &mut Self {
        let at = self.place(name, context)["position"].clone();
        let actions = self.at(
            "codeAction",
            name,
            context,
            json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}}),
        );
        let action = actions
            .as_array()
            .unwrap()
            .iter()
            .find(|action| action["title"].as_str().unwrap().starts_with(title));
        self.apply(&action.unwrap_or_else(|| panic!("no `{title}` in {actions}"))["edit"]);
        self
    }

    /// Its exit status after `exit`.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
