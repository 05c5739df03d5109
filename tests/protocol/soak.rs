//! Types, deletes and asks at random, then compares the server's diagnostics with those of `dlsp check`.
//!
//! `DLSP_SOAK_SEEDS=500` runs more sessions than the default, and `DLSP_SEED` sets the first.

use fastrand::Rng;
use serde_json::{Value, json};

use super::Editor;
use super::editor::{bytes, position};

const FILES: [&str; 2] = ["main.dl", "base.dl"];
const STEPS: usize = 150;

/// `C`, `R` and `I` stand for a concept, a role and an individual.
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

/// Parameters that suit each of the queries, which ignores what it does not need.
fn any_params(document: Value, start: &Value, end: &Value, kind_of_view: &str) -> Value {
    json!({
        "textDocument": document, "position": start, "positions": [start], "range": { "start": start, "end": end },
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
        "options": { "tabSize": 2, "insertSpaces": true }, "newName": "Renamed", "query": "a", "kind": kind_of_view,
    })
}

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
        let kind = self.pick(&["explanation", "proof", "model", "tableau", "neighbourhood"]);
        let params = any_params(self.editor.document(file), &start, &end, kind);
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

/// A diagnostic without its message, since the two may find different justifications.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    /// The line and the column, as the command counts them.
    place: (u64, u64),
    /// For a finding that follows the edits among its causes, the claim with which its message begins.
    claim: Option<String>,
    code: String,
    level: String,
}

impl Finding {
    fn of_editor(diagnostic: &Value, text: &str) -> Self {
        let before = &text[..bytes(text, &diagnostic["range"]).start];
        let column = before.rsplit(['\n', '\r']).next().unwrap().chars().count() as u64;
        let level = ["error", "warning", "information", "hint"][diagnostic["severity"].as_u64().unwrap() as usize - 1];
        let place = (diagnostic["range"]["start"]["line"].as_u64().unwrap() + 1, column + 1);
        Self { place, claim: claim(diagnostic), code: string(&diagnostic["code"]), level: level.to_owned() }
    }

    fn of_command(entry: &Value) -> Self {
        let place = (entry["line"].as_u64().unwrap(), entry["column"].as_u64().unwrap());
        Self { place, claim: claim(entry), code: string(&entry["code"]), level: string(&entry["level"]) }
    }
}

fn claim(diagnostic: &Value) -> Option<String> {
    let message = string(&diagnostic["message"]);
    let message = message.strip_prefix("in base.dl: ").unwrap_or(&message);
    match diagnostic["code"].as_str()? {
        "unsatisfiable" | "unsatisfiable-derived" => message.split(" is unsatisfiable").next().map(Into::into),
        "unexpected-subsumption" => message.split(" follow").next().map(Into::into),
        "inconsistent" => Some(String::new()),
        _ => None,
    }
}

fn string(value: &Value) -> String {
    value.as_str().unwrap().to_owned()
}

/// Leaves out what only the editor shows, and the places that depend on a justification.
fn comparable(found: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let found = found.filter(|it| !matches!(it.code.as_str(), "new-subsumption" | "lost-subsumption"));
    // What a domain or range pushes is a hint to the command; the editor raises it on the edit that moved the concept.
    let is_pushed =
        |it: &Finding| it.code == "unexpected-subsumption" && matches!(it.level.as_str(), "information" | "hint");
    let found = found.filter(|it| !is_pushed(it));
    let placed = found.map(|it| if it.claim.is_some() { Finding { place: (0, 0), ..it } } else { it });
    let mut found: Vec<_> = placed.collect();
    found.sort();
    found.dedup_by(|one, other| one == other && one.code == "inconsistent");
    found
}

/// Gives the number of diagnostics that were compared.
fn assert_that_the_command_agrees(editor: &mut Editor, file: &str, seed: u64) -> usize {
    // A last edit that changes nothing gives a version whose `ready` covers the edits to the other file.
    editor.append(file, "");
    let text = editor.text(file);
    let is_echo = |found: &&Value| string(&found["message"]).contains(", because of this statement: ");
    let live = comparable(
        editor.diagnostics(file).iter().filter(|found| !is_echo(found)).map(|found| Finding::of_editor(found, &text)),
    );
    // A module is reasoned in the ontology of its importer, and each open file tells of that one's inconsistency.
    let importer = editor.document("main.dl");
    let links = editor.request("textDocument/documentLink", json!({ "textDocument": importer }));
    let is_imported = links.as_array().unwrap().iter().any(|link| string(&link["target"]).ends_with("/base.dl"));
    let fresh = editor.folder.dlsp(&["check", if is_imported { "main.dl" } else { file }, "--format", "json"]).json();
    let fresh = fresh.as_array().unwrap().iter().filter(|it| it["file"] == file || it["code"] == "inconsistent");
    let fresh = comparable(fresh.map(Finding::of_command));
    assert_eq!(live, fresh, "seed {seed}, {file}:\n{:?}\n{:?}", editor.text("main.dl"), editor.text("base.dl"));
    live.len()
}

/// Each range lies in the text of its version, and there a typo is the name that its message quotes.
fn assert_that_each_publication_fits_its_version(editor: &Editor, seed: u64) {
    for published in editor.seen("textDocument/publishDiagnostics") {
        let text = editor.text_of_version(published);
        for found in published["diagnostics"].as_array().unwrap() {
            let (marked, message) = (&text[bytes(text, &found["range"])], string(&found["message"]));
            let is_own_typo = found["code"] == "possible-typo" && !message.starts_with("in ");
            assert!(!is_own_typo || message.contains(marked), "seed {seed}: {marked:?} has {message:?}");
        }
    }
}

fn session(seed: u64) -> usize {
    let mut typist = Typist { editor: Editor::start(), random: Rng::with_seed(seed), requests: Vec::new() };
    typist.editor.open("base.dl", "Bird ⊑ Animal\n");
    typist.editor.open("main.dl", "import \"base.dl\"\nPenguin ⊑ Bird\n");
    (0..STEPS).for_each(|_| typist.step());
    FILES.iter().for_each(|file| typist.save(file));

    let Typist { mut editor, requests, .. } = typist;
    let compared = FILES.iter().map(|file| assert_that_the_command_agrees(&mut editor, file, seed)).sum();
    assert_that_each_publication_fits_its_version(&editor, seed);
    // Cancelled, outdated, or refused with a reason; never an internal error.
    for id in requests {
        if let Err(error) = editor.finish(id) {
            assert!([-32800, -32801, -32803].map(Value::from).contains(&error["code"]), "seed {seed}: {error}");
        }
    }
    assert_eq!(editor.seen("window/logMessage"), [&Value::Null; 0], "seed {seed}");
    compared
}

/// The threads of the server need stacks as deep as that of the command.
#[test]
fn every_request_is_answered_inside_the_deepest_expression() {
    let text = format!("A ⊑ {}Inner{}\n", "∃r.(B ⊓ ".repeat(990), ")".repeat(990));
    let mut editor = Editor::with_file("a.dl", &text);
    assert_eq!(editor.codes("a.dl"), [""; 0]);
    for place in ["∃", "Inner"] {
        let start = position(&text, text.find(place).unwrap());
        for method in QUERIES {
            let params = any_params(editor.document("a.dl"), &start, &start, "model");
            if let Err(error) = editor.try_request(method, params) {
                assert_eq!(error["code"], -32803, "{method}");
            }
        }
    }
}

#[test]
fn after_any_session_the_editor_and_the_command_agree() {
    let number = |variable, default| std::env::var(variable).map_or(default, |text| text.parse().unwrap());
    let (first, seeds) = (number("DLSP_SEED", 0), number("DLSP_SOAK_SEEDS", 12));
    let compared: usize = (first..first + seeds).map(session).sum();
    assert!(compared as u64 > seeds, "the sessions gave only {compared} diagnostics to compare");
}
