//! A workspace in a folder of its own, driven as an editor would.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use dlsp_analysis::{
    Block, CodeAction, Diagnostic, Event, FileId, Options, Session, Snapshot, State, TextEdit, Workspace,
};

pub(crate) const MAIN: &str = "main.dl";

pub(crate) struct Fixture {
    pub(crate) workspace: Workspace,
    folder: tempfile::TempDir,
    events: Receiver<Event>,
    versions: HashMap<FileId, i32>,
}

impl Fixture {
    /// With these files on disk, and none open.
    pub(crate) fn with_files(files: &[(&str, &str)]) -> Self {
        let (sender, events) = channel();
        let workspace = Workspace::new(move |event| _ = sender.send(event));
        let fixture = Self { workspace, folder: tempfile::tempdir().unwrap(), events, versions: HashMap::new() };
        fixture.workspace.set_roots(vec![fixture.folder.path().into()]);
        files.iter().for_each(|(name, text)| fixture.write(name, text));
        fixture
    }

    /// With this text open as [`MAIN`].
    pub(crate) fn new(text: &str) -> Self {
        let mut fixture = Self::with_files(&[(MAIN, text)]);
        fixture.open(MAIN);
        fixture
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn file(&self, name: &str) -> FileId {
        FileId::from_path(self.path(name))
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn open(&mut self, name: &str) {
        self.versions.insert(self.file(name), 0);
        self.workspace.open(self.file(name), 0, &std::fs::read_to_string(self.path(name)).unwrap());
    }

    /// What the command loads.
    pub(crate) fn load(&self, name: &str) -> Session {
        Session::load(&self.path(name), &Options::default()).unwrap()
    }

    pub(crate) fn edit(&mut self, name: &str, range: Range<usize>, text: &str) {
        let file = self.file(name);
        let version = self.versions.entry(file.clone()).or_default();
        *version += 1;
        self.workspace.change(&file, *version, [(range, text.to_owned())], |_, edit| edit);
    }

    /// Replaces the first occurrence of a text.
    pub(crate) fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).unwrap();
        self.edit(name, start..start + old.len(), new);
    }

    pub(crate) fn append(&mut self, name: &str, text: &str) {
        let end = self.text(name).len();
        self.edit(name, end..end, text);
    }

    pub(crate) fn apply(&mut self, action: &CodeAction) {
        let mut edits: Vec<&TextEdit> = action.edits.iter().collect();
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.location.range.start));
        for TextEdit { location, text } in edits {
            self.edit(&location.file.short_name(), location.range.clone(), text);
        }
    }

    /// As it is now, without waiting for the reasoner.
    pub(crate) fn snapshot(&self, name: &str) -> Snapshot {
        self.workspace.snapshot(&self.file(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        self.snapshot(name).text(&self.file(name)).unwrap().to_string()
    }

    /// Waits until the results are final, and gives the events since the last wait.
    pub(crate) fn events(&self, name: &str) -> Vec<Event> {
        let mut events = Vec::new();
        while self.snapshot(name).state() == State::Reasoning {
            events.push(self.events.recv_timeout(Duration::from_secs(120)).expect("the reasoner finishes"));
        }
        events.extend(self.events.try_iter());
        events
    }

    pub(crate) fn settled(&self, name: &str) -> Snapshot {
        self.events(name);
        self.snapshot(name)
    }

    /// The final errors and warnings, each as its code and the text that it marks.
    pub(crate) fn problems(&self, name: &str) -> Vec<String> {
        problems(&self.settled(name))
    }

    /// The first final diagnostic with this code.
    pub(crate) fn diagnostic(&self, name: &str, code: &str) -> Diagnostic {
        let all = self.settled(name).diagnostics();
        all.iter().find(|it| it.code.as_str() == code).unwrap_or_else(|| panic!("no {code} in {all:#?}")).clone()
    }

    /// The lines of the hover on the first occurrence of a text in [`MAIN`].
    pub(crate) fn hover(&self, at: &str) -> Vec<String> {
        let page = self.settled(MAIN).hover(self.text(MAIN).find(at).unwrap()).unwrap().page;
        let lines = |block| match block {
            Block::Code(text) => vec![text],
            Block::Paragraph(text) => vec![text.plain()],
            Block::Bullets(items) => items.iter().map(|item| item.text.plain()).collect(),
            other => panic!("unexpected {other:?}"),
        };
        page.0.into_iter().flat_map(lines).collect()
    }

    /// The action with this title at the first occurrence of a text in [`MAIN`].
    pub(crate) fn action(&self, at: &str, title: &str) -> CodeAction {
        let offset = self.text(MAIN).find(at).unwrap();
        let all = self.settled(MAIN).code_actions(offset..offset);
        all.iter().find(|it| it.title == title).unwrap_or_else(|| panic!("no {title:?} in {all:#?}")).clone()
    }
}

/// The errors and warnings, each as its code and the text that it marks.
pub(crate) fn problems(snapshot: &Snapshot) -> Vec<String> {
    let serious = snapshot.diagnostics().into_iter().filter(|it| it.level <= dlsp_analysis::Level::Warning);
    serious.map(|it| format!("{} {}", it.code.as_str(), marked(snapshot, &it.location))).collect()
}

pub(crate) fn marked(snapshot: &Snapshot, location: &dlsp_analysis::Location) -> String {
    snapshot.text(&location.file).unwrap().byte_slice(location.range.clone()).to_string()
}

/// Resolved, without reasoning.
pub(crate) fn resolve(text: &str) -> Snapshot {
    Session::from_text(text, &Options::default()).snapshot
}

/// The logical axioms in functional syntax, sorted, with the default namespace left out.
pub(crate) fn axioms(snapshot: &Snapshot) -> Vec<String> {
    let all = snapshot.statements().flat_map(|(_, meaning)| meaning.axioms()).filter(|axiom| axiom.is_logical());
    let text = |axiom| dlsp_owl::axiom_to_functional(axiom, snapshot.names());
    let short = |text: String| text.replace("http://www.w3.org/2001/XMLSchema#", "xsd:").replace("urn:dl:", "");
    let mut axioms: Vec<_> = all.map(|axiom| short(text(axiom)).replace(['<', '>'], "")).collect();
    axioms.sort();
    axioms
}
