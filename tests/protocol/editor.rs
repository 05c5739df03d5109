//! An editor for tests: a folder, buffers in it, and a server that has been initialised.
//!
//! A file goes by its name in the folder, or by a whole URI. A place goes by the text there: its first match, and the
//! start of that unless a `‸` in it marks the cursor.

use std::collections::HashMap;
use std::ops::{Deref, DerefMut, Range};

use lsp_types::Url;
use serde_json::{Value, json};

use super::connection::Connection;
use crate::folder::Folder;

pub(crate) struct Editor {
    connection: Connection,
    pub(crate) folder: Folder,
    /// What the server said that it can do.
    pub(crate) server_capabilities: Value,
    /// By URI: the version, and the text.
    buffers: HashMap<String, (i64, String)>,
    /// By URI and version: the text that was last sent as that.
    history: HashMap<(String, i64), String>,
}

impl Deref for Editor {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.connection
    }
}

impl DerefMut for Editor {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.connection
    }
}

impl Editor {
    /// The capabilities of a typical editor.
    pub(crate) fn capabilities() -> Value {
        json!({
            "textDocument": {
                "hover": { "contentFormat": ["markdown", "plaintext"] },
                "publishDiagnostics": { "relatedInformation": true },
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["", "quickfix", "refactor"] } } },
            },
            "window": { "showDocument": { "support": true } },
        })
    }

    pub(crate) fn start() -> Self {
        Self::with_capabilities(Self::capabilities())
    }

    pub(crate) fn with_capabilities(capabilities: Value) -> Self {
        Self::initialised(json!({ "capabilities": capabilities }))
    }

    /// Takes the parameters of `initialize`, all but the folder.
    pub(crate) fn initialised(mut params: Value) -> Self {
        let (mut connection, folder) = (Connection::new(), Folder::new());
        params["rootUri"] = json!(Url::from_file_path(folder.path()).unwrap());
        let server_capabilities = connection.request("initialize", params)["capabilities"].take();
        connection.notify("initialized", json!({}));
        Self { connection, folder, server_capabilities, buffers: HashMap::new(), history: HashMap::new() }
    }

    /// A typical editor with one file open, and its diagnostics final.
    pub(crate) fn with_file(file: &str, text: &str) -> Self {
        let mut editor = Self::start();
        editor.open(file, text);
        editor
    }

    pub(crate) fn uri(&self, file: &str) -> String {
        if file.contains(':') {
            file.to_owned()
        } else {
            Url::from_file_path(self.folder.path().join(file)).unwrap().into()
        }
    }

    /// The file as a `TextDocumentIdentifier`.
    pub(crate) fn document(&self, file: &str) -> Value {
        json!({ "uri": self.uri(file) })
    }

    /// That of the buffer, or else of the file on disk.
    pub(crate) fn text(&self, file: &str) -> String {
        let uri = self.uri(file);
        let on_disk = || std::fs::read_to_string(Url::parse(&uri).unwrap().to_file_path().unwrap()).unwrap();
        self.buffers.get(&uri).map_or_else(on_disk, |(_, text)| text.clone())
    }

    /// The text that a `publishDiagnostics` says it is for.
    pub(crate) fn text_of_version(&self, published: &Value) -> &str {
        &self.history[&(published["uri"].as_str().unwrap().to_owned(), published["version"].as_i64().unwrap())]
    }

    /// Writes the file, opens it, and waits for its final diagnostics.
    pub(crate) fn open(&mut self, file: &str, text: &str) {
        if !file.contains(':') {
            self.folder.write(file, text);
        }
        let start = self.log.len();
        self.open_without_waiting(file, text);
        self.settle_since(start, file);
    }

    pub(crate) fn open_without_waiting(&mut self, file: &str, text: &str) {
        let uri = self.uri(file);
        self.buffers.insert(uri.clone(), (1, text.to_owned()));
        self.history.insert((uri.clone(), 1), text.to_owned());
        let document = json!({ "uri": uri, "languageId": "dl", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(crate) fn close(&mut self, file: &str) {
        let document = self.document(file);
        self.buffers.remove(&self.uri(file));
        self.notify("textDocument/didClose", json!({ "textDocument": document }));
    }

    /// Sends a change of these bytes, and does not wait.
    pub(crate) fn splice(&mut self, file: &str, bytes: Range<usize>, new: &str) {
        let mut text = self.text(file);
        let range = json!({ "start": position(&text, bytes.start), "end": position(&text, bytes.end) });
        text.replace_range(bytes, new);
        self.send_changes(file, json!([{ "range": range, "text": new }]), &text);
    }

    /// Sends the changes as they are, takes `result` for the buffer's text, and does not wait.
    pub(crate) fn send_changes(&mut self, file: &str, changes: Value, result: &str) {
        let uri = self.uri(file);
        let buffer = self.buffers.get_mut(&uri).expect("the file is open");
        *buffer = (buffer.0 + 1, result.to_owned());
        self.history.insert((uri.clone(), buffer.0), result.to_owned());
        let document = json!({ "uri": uri, "version": buffer.0 });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    /// Replaces the first match, and waits for the final diagnostics.
    #[track_caller]
    pub(crate) fn replace(&mut self, file: &str, old: &str, new: &str) {
        let start = self.text(file).find(old).expect(old);
        self.splice(file, start..start + old.len(), new);
        self.settle(file);
    }

    /// Types at the end, and waits for the final diagnostics.
    pub(crate) fn append(&mut self, file: &str, text: &str) {
        let end = self.text(file).len();
        self.splice(file, end..end, text);
        self.settle(file);
    }

    /// Waits until the buffer's version is `ready` or `undecided`, and gives which.
    pub(crate) fn settle(&mut self, file: &str) -> String {
        self.settle_since(0, file)
    }

    /// The same from an index of the log on, for when something other than an edit starts the reasoner.
    pub(crate) fn settle_since(&mut self, start: usize, file: &str) -> String {
        let uri = self.uri(file);
        let version = self.buffers[&uri].0;
        let status = self.wait_since(start, |message| {
            let status = &message["params"];
            let is_ours = message["method"] == "dlsp/status" && status["uri"] == uri && status["version"] == version;
            is_ours && status["state"] != "reasoning"
        });
        status["params"]["state"].as_str().unwrap().to_owned()
    }

    /// The last that were published.
    pub(crate) fn diagnostics(&self, file: &str) -> Vec<Value> {
        let last =
            self.seen("textDocument/publishDiagnostics").into_iter().rfind(|params| params["uri"] == self.uri(file));
        last.expect("diagnostics were published")["diagnostics"].as_array().unwrap().clone()
    }

    /// Those of the errors and warnings.
    pub(crate) fn codes(&self, file: &str) -> Vec<String> {
        let serious = self.diagnostics(file).into_iter().filter(|found| found["severity"].as_u64() <= Some(2));
        serious.map(|found| found["code"].as_str().unwrap().to_owned()).collect()
    }

    /// The place as `TextDocumentPositionParams`.
    #[track_caller]
    pub(crate) fn at(&self, file: &str, place: &str) -> Value {
        let text = self.text(file);
        let offset = text.find(&place.replace('‸', "")).expect(place) + place.find('‸').unwrap_or(0);
        json!({ "textDocument": self.document(file), "position": position(&text, offset) })
    }

    /// The range of the first match.
    #[track_caller]
    pub(crate) fn range(&self, file: &str, wanted: &str) -> Value {
        let text = self.text(file);
        let start = text.find(wanted).expect(wanted);
        json!({ "start": position(&text, start), "end": position(&text, start + wanted.len()) })
    }

    /// The text that a range covers.
    pub(crate) fn text_in(&self, file: &str, range: &Value) -> String {
        let text = self.text(file);
        text[bytes(&text, range)].to_owned()
    }

    /// The text that a `Location` covers.
    pub(crate) fn text_at(&self, location: &Value) -> String {
        self.text_in(location["uri"].as_str().unwrap(), &location["range"])
    }

    /// Empty when there is none.
    pub(crate) fn hover(&mut self, file: &str, place: &str) -> String {
        let params = self.at(file, place);
        self.request("textDocument/hover", params)["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// With the first match of `selected` selected.
    pub(crate) fn actions(&mut self, file: &str, selected: &str) -> Vec<Value> {
        let (range, context) = (self.range(file, selected), json!({ "diagnostics": self.diagnostics(file) }));
        let params = json!({ "textDocument": self.document(file), "range": range, "context": context });
        self.request("textDocument/codeAction", params).as_array().cloned().unwrap_or_default()
    }

    /// The first action whose title holds `title`.
    #[track_caller]
    pub(crate) fn action(&mut self, file: &str, selected: &str, title: &str) -> Value {
        let actions = self.actions(file, selected);
        let titles: Vec<&str> = actions.iter().map(|action| action["title"].as_str().unwrap()).collect();
        let Some(index) = titles.iter().position(|offered| offered.contains(title)) else {
            panic!("no action {title:?} among {titles:?}")
        };
        actions[index].clone()
    }

    /// Applies a `WorkspaceEdit`, to buffers and to files that are not open, and waits for the final diagnostics.
    pub(crate) fn apply(&mut self, edit: &Value) {
        let changes = edit["changes"].as_object().into_iter().flatten().map(|(uri, edits)| (uri.as_str(), edits));
        let documents = edit["documentChanges"].as_array().into_iter().flatten();
        let documents = documents.map(|change| (change["textDocument"]["uri"].as_str().unwrap(), &change["edits"]));
        let files: Vec<_> = changes.chain(documents).collect();
        files.iter().for_each(|(uri, edits)| self.apply_edits(uri, edits));
        // A later file may be imported by an earlier one, whose new results would come under the same version.
        files.iter().rev().skip(1).for_each(|(uri, _)| self.append(uri, ""));
    }

    /// Applies a list of `TextEdit`s, opening the file if need be, and waits for the final diagnostics.
    pub(crate) fn apply_edits(&mut self, file: &str, edits: &Value) {
        let text = self.text(file);
        if !self.buffers.contains_key(&self.uri(file)) {
            self.open_without_waiting(file, &text);
        }
        let mut edits: Vec<_> =
            edits.as_array().unwrap().iter().map(|edit| (bytes(&text, &edit["range"]), edit)).collect();
        edits.sort_by_key(|(range, _)| range.start);
        for (range, edit) in edits.into_iter().rev() {
            self.splice(file, range, edit["newText"].as_str().unwrap());
        }
        self.settle(file);
    }
}

/// The offsets at which lines start. A line ends at LF, CRLF or CR.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1))
}

/// In UTF-16.
pub(crate) fn position(text: &str, offset: usize) -> Value {
    let (line, start) = line_starts(text).take_while(|&start| start <= offset).enumerate().last().unwrap();
    json!({ "line": line, "character": text[start..offset].encode_utf16().count() })
}

/// Fails on a range that is not in the text.
pub(crate) fn bytes(text: &str, range: &Value) -> Range<usize> {
    let offset = |wanted: &Value| {
        let start = line_starts(text).nth(wanted["line"].as_u64().unwrap() as usize).expect("the line is in the text");
        let line = text[start..].split(['\n', '\r']).next().unwrap();
        let mut boundaries = (0..=line.len()).filter(|&at| line.is_char_boundary(at));
        start
            + boundaries
                .find(|&at| wanted["character"] == line[..at].encode_utf16().count())
                .expect("the column is in the line")
    };
    offset(&range["start"])..offset(&range["end"])
}
