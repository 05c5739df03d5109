//! Types, deletes and asks at random, then compares the server's diagnostics with those of `dlsp check`.
//!
//! `DLSP_SOAK_SEEDS=500` runs more sessions than the default.

use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use super::Editor;
use super::editor::{bytes, position};

const FILES: [&str; 2] = ["main.dl", "base.dl"];
const STEPS: usize = 150;

const STATEMENTS: &[&str] = &[
    "C ⊑ C",
    "C ⊑ C",
    "C ⊑ C ⊓ ∃R.C",
    "C ≡ C ⊓ ∀R.C",
    "C == C or R some C",
    "C ⊑ ¬C",
    "C ⊑ ≤1 R.C",
    "C ⊑ ≥2 R⁻.C",
    "C ⊑ C\n  ⊔ {I}",
    "disjoint C, C",
    "domain R : C",
    "range R : C",
    "transitive R",
    "functional R",
    "R ⊑ R",
    "I : C",
    "R(I, I)",
    "I ≠ I",
    "C ⊑ ∃age.xsd:integer[≥ 18]",
    "age(I, 7)",
    "expect C ⊑ C",
    "forbid C ⊑ C",
    "ask C ⊓ C",
    "## About it 😀\nconcept C\n  @label \"a label\"",
    "'a label' ⊑ C",
    "# dlsp: allow unsatisfiable",
    "unique names",
    "prefix ex: <http://example.org/>",
    "ex:Far ⊑ C",
];
const KEYSTROKES: &[&str] =
    &[" ", "\n", "\r\n", "\r", "  ", "(", ")", "\"", "'", "#", "⊑", "¬", ".", ":", "s", "😀", "é", "\\"];

/// Each takes a document, a position and a range, and ignores what it does not need.
const QUERIES: &[&str] = &[
    "textDocument/hover",
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/documentLink",
    "textDocument/semanticTokens/full",
    "textDocument/inlayHint",
    "textDocument/codeLens",
    "textDocument/formatting",
    "textDocument/rangeFormatting",
    "textDocument/prepareTypeHierarchy",
    "workspace/symbol",
    "dlsp/hierarchy",
    "dlsp/view",
];

struct Typist {
    editor: Editor,
    random: Rng,
    requests: Vec<i64>,
}

impl Typist {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn statement(&mut self) -> String {
        let shape = self.pick(STATEMENTS);
        let filled = shape.chars().map(|character| match character {
            'C' => self.pick(&["Animal", "Bird", "Flier", "Penguin", "Größe", "𝔸", "Person", "Parent"]).to_owned(),
            'R' => self.pick(&["eats", "hasPart", "likes"]).to_owned(),
            'I' => self.pick(&["ann", "bob", "cy"]).to_owned(),
            other => other.to_string(),
        });
        filled.collect::<String>() + "\n"
    }

    /// A place for a cursor at or after `from`, and at most `reach` bytes on.
    fn place(&mut self, text: &str, from: usize, reach: usize) -> usize {
        let place = text.floor_char_boundary(from + self.random.usize(..=reach));
        if text[..place].ends_with('\r') && text[place..].starts_with('\n') { place + 1 } else { place }
    }

    fn step(&mut self) {
        let file = FILES[usize::from(self.random.u8(..4) == 0)];
        let text = self.editor.text(file);
        let here = self.place(&text, 0, text.len());
        let (near, line) = (self.place(&text, here, 8), text[..here].rfind('\n').map_or(0, |end| end + 1));
        match self.random.u8(..20) {
            0..=5 => {
                let statement = self.statement();
                self.editor.splice(file, line..line, &statement);
            }
            6 => {
                for (offset, character) in self.statement().char_indices() {
                    self.editor.splice(file, line + offset..line + offset, &character.to_string());
                }
            }
            7..=10 => {
                self.editor.splice(file, line..text[line..].find('\n').map_or(text.len(), |end| line + end + 1), "")
            }
            11 => self.editor.splice(file, here..near, ""),
            12 => {
                let keystroke = self.pick(KEYSTROKES);
                self.editor.splice(file, here..here, keystroke);
            }
            13 => _ = self.editor.settle(file),
            14 => self.save(file),
            _ => self.query(file, position(&text, here), position(&text, near)),
        }
    }

    fn query(&mut self, file: &str, start: Value, end: Value) {
        let params = json!({
            "textDocument": self.editor.document(file),
            "position": start, "positions": [start], "range": { "start": start, "end": end },
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
            "options": { "tabSize": 2, "insertSpaces": true }, "newName": "Renamed", "query": "a",
            "kind": self.pick(&["explanation", "proof", "model", "tableau", "neighbourhood"]),
        });
        let method = self.pick(QUERIES);
        let id = self.editor.begin(method, params);
        self.requests.push(id);
        match self.random.u8(..4) {
            0 => self.editor.notify("$/cancelRequest", json!({ "id": id })),
            1 => {}
            _ => _ = self.editor.finish(id),
        }
    }

    fn save(&mut self, file: &str) {
        self.editor.folder.write(file, self.editor.text(file));
        let document = self.editor.document(file);
        self.editor.notify("textDocument/didSave", json!({ "textDocument": document }));
    }
}

/// As `(line, code)`. Which justification is found may differ, and with it the messages and where an inconsistency shows.
fn comparable(found: impl Iterator<Item = (u64, String)>) -> Vec<(u64, String)> {
    let found = found.filter(|(_, code)| !matches!(code.as_str(), "new-subsumption" | "lost-subsumption"));
    let mut found: Vec<_> = found.map(|(line, code)| (if code == "inconsistent" { 0 } else { line }, code)).collect();
    found.sort();
    found.dedup_by(|one, other| one == other && one.1 == "inconsistent");
    found
}

fn session(seed: u64) -> usize {
    let mut typist = Typist { editor: Editor::start(), random: Rng::with_seed(seed), requests: Vec::new() };
    typist.editor.open("base.dl", "Bird ⊑ Animal\n");
    typist.editor.open("main.dl", "import \"base.dl\"\nPenguin ⊑ Bird\n");
    (0..STEPS).for_each(|_| typist.step());
    FILES.iter().for_each(|file| typist.save(file));

    let mut editor = typist.editor;
    let mut compared = 0;
    for file in FILES {
        // A last edit that changes nothing gives a version whose `ready` covers the edits to the other file.
        editor.append(file, "");
        let (text, shown) = (editor.text(file), editor.diagnostics(file));
        shown.iter().for_each(|found| _ = bytes(&text, &found["range"]));
        let code = |found: &Value| found["code"].as_str().unwrap().to_owned();
        let live =
            comparable(shown.iter().map(|found| (found["range"]["start"]["line"].as_u64().unwrap() + 1, code(found))));

        let mut check = Command::new(env!("CARGO_BIN_EXE_dlsp"));
        let output =
            check.args(["check", file, "--format", "json"]).current_dir(editor.folder.path()).output().unwrap();
        let fresh: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
        let fresh = fresh.iter().filter(|found| found["file"] == file);
        let fresh = comparable(fresh.map(|found| (found["line"].as_u64().unwrap(), code(found))));
        assert_eq!(live, fresh, "seed {seed}, {file}:\n{:?}\n{:?}", editor.text("main.dl"), editor.text("base.dl"));
        compared += live.len();
    }
    // Cancelled, outdated, or refused with a reason; never an internal error.
    for id in typist.requests {
        if let Err(error) = editor.finish(id) {
            assert!([-32800, -32801, -32803].map(Value::from).contains(&error["code"]), "seed {seed}: {error}");
        }
    }
    assert_eq!(editor.seen("window/logMessage"), [&Value::Null; 0], "seed {seed}");
    compared
}

#[test]
fn after_any_session_the_editor_and_the_command_agree() {
    let seeds = std::env::var("DLSP_SOAK_SEEDS").map_or(12, |count| count.parse().unwrap());
    let compared: usize = (0..seeds).map(session).sum();
    assert!(compared as u64 > seeds, "the sessions gave only {compared} diagnostics to compare");
}
