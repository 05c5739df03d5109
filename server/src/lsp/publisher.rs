//! Tells the editor what the analysis finds: diagnostics, then `dlsp/status`, and the progress of long work.
//!
//! One thread sends all of it in the order of the events, so neither an edit nor the reasoner waits for the editor.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use dlsp_analysis::{Diagnostic, Event, FileId, Snapshot, State};
use lsp_types::notification::{LogMessage, PublishDiagnostics};
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{self as lsp, MessageType, ProgressToken};

use super::editor::Editor;
use super::errors::INTERNAL_ERROR;
use super::extensions::Status;
use super::framing::Output;
use super::progress::Bars;
use super::to_proto;
use super::watching::Watched;

pub(super) enum News {
    Event(Box<Event>),
    Closed(FileId),
    /// The folders of the workspace.
    Roots(Vec<PathBuf>),
    /// The editor is ready to show this progress.
    ProgressCreated(FileId, ProgressToken),
}

pub(super) fn start(editor: Arc<Editor>, output: Output) -> std::io::Result<Sender<News>> {
    let (sender, inbox) = mpsc::channel();
    let bars = Bars::new(output.clone());
    let publisher = Publisher {
        editor,
        output,
        to_itself: sender.clone(),
        published: HashMap::new(),
        bars,
        watched: Watched::default(),
    };
    super::threads::spawn(Box::new(move || publisher.run(&inbox)))?;
    Ok(sender)
}

struct Publisher {
    editor: Arc<Editor>,
    output: Output,
    to_itself: Sender<News>,
    /// The last list of each file, which is not sent again.
    published: HashMap<FileId, lsp::PublishDiagnosticsParams>,
    bars: Bars,
    watched: Watched,
}

impl Publisher {
    fn run(mut self, inbox: &Receiver<News>) {
        while let Ok(news) = inbox.recv() {
            let handled = catch_unwind(AssertUnwindSafe(|| match news {
                News::Event(event) => self.tell(*event),
                News::Closed(file) => self.withdraw(&file),
                News::Roots(roots) => self.watched.roots = roots,
                News::ProgressCreated(file, token) => self.bars.begin(&file, &token),
            }));
            if handled.is_err() {
                self.report_failure();
            }
        }
    }

    fn tell(&mut self, event: Event) {
        match event {
            Event::Diagnostics { snapshot, diagnostics, state } => self.publish(&snapshot, &diagnostics, state),
            Event::Reasoning { file, version } => {
                if let Some(uri) = self.editor.uri(&file) {
                    self.output.notify::<Status>(&Status { uri, version, state: State::Reasoning });
                }
            }
            Event::Progress { file, done, total } => self.show_progress(file, done, total),
            Event::Failure { file, message } => {
                let message = format!("{file}: {message}");
                self.output.notify::<LogMessage>(&lsp::LogMessageParams { typ: MessageType::ERROR, message });
                self.report_failure();
            }
        }
    }

    fn report_failure(&self) {
        self.editor.tell_user(MessageType::ERROR, INTERNAL_ERROR.to_owned());
    }

    fn publish(&mut self, snapshot: &Snapshot, diagnostics: &[Diagnostic], state: State) {
        let (file, version) = (snapshot.file(), snapshot.version());
        let Some(uri) = self.editor.uri(file) else { return };
        self.watched.follow(snapshot, &self.editor);
        let diagnostics = diagnostics.iter().map(|found| to_proto::diagnostic(&self.editor, snapshot, found)).collect();
        let params = lsp::PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(version));
        if self.published.get(file) != Some(&params) {
            self.output.notify::<PublishDiagnostics>(&params);
            self.published.insert(file.clone(), params);
        }
        if state != State::Reasoning {
            self.bars.end(file);
        }
        self.output.notify::<Status>(&Status { uri, version, state });
        if state != State::Reasoning {
            // The overlays show the reasoner's results, which come after the edit that made the editor ask for them.
            self.editor.refresh();
        }
    }

    fn withdraw(&mut self, file: &FileId) {
        self.bars.end(file);
        if let Some(last) = self.published.remove(file) {
            self.output.notify::<PublishDiagnostics>(&lsp::PublishDiagnosticsParams::new(last.uri, Vec::new(), None));
        }
    }

    fn show_progress(&mut self, file: FileId, done: usize, total: usize) {
        if !self.editor.support().has("/window/workDoneProgress") {
            return;
        }
        let Some(token) = self.bars.create(&file) else { return self.bars.advance(&file, done, total) };
        let (to_itself, params) = (self.to_itself.clone(), lsp::WorkDoneProgressCreateParams { token: token.clone() });
        self.editor.ask::<WorkDoneProgressCreate>(params, move |accepted| {
            if accepted.is_some() {
                _ = to_itself.send(News::ProgressCreated(file, token));
            }
        });
    }
}
