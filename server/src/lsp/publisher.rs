//! Tells the editor what the analysis finds: diagnostics, then `dlsp/status`, and the progress of long work.
//!
//! One thread sends all of it in the order of the events, so neither an edit nor the reasoner waits for the editor.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use dlsp_analysis::{Diagnostic, Event, FileId, Snapshot, State};
use tower_lsp::lsp_types::notification::{LogMessage, Progress, PublishDiagnostics};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh, WorkDoneProgressCreate,
};
use tower_lsp::lsp_types::{self as lsp, MessageType, ProgressToken, WorkDoneProgress};

use super::editor::Editor;
use super::extensions::Status;
use super::framing::Output;
use super::{to_proto, transport};

pub(super) enum News {
    Event(Box<Event>),
    Closed(FileId),
    /// The editor is ready to show this progress.
    ProgressCreated(FileId, ProgressToken),
}

pub(super) fn start(editor: Arc<Editor>, output: Output) -> Sender<News> {
    let (sender, inbox) = mpsc::channel();
    let own = sender.clone();
    let publisher = Publisher { editor, output, own, published: HashMap::new(), bars: HashMap::new(), bars_made: 0 };
    tokio::task::spawn_blocking(move || publisher.run(&inbox));
    sender
}

struct Publisher {
    editor: Arc<Editor>,
    output: Output,
    own: Sender<News>,
    published: HashMap<FileId, lsp::PublishDiagnosticsParams>,
    bars: HashMap<FileId, Bar>,
    bars_made: u64,
}

struct Bar {
    token: ProgressToken,
    /// Unset until it has begun. It never falls, though the reasoner counts anew in each phase.
    percentage: Option<u32>,
}

impl Publisher {
    fn run(mut self, inbox: &Receiver<News>) {
        while let Ok(news) = inbox.recv() {
            let handled = catch_unwind(AssertUnwindSafe(|| match news {
                News::Event(event) => self.tell(*event),
                News::Closed(file) => self.withdraw(&file),
                News::ProgressCreated(file, token) => self.begin_bar(&file, &token),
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
            Event::Progress { file, done, total } => self.advance_bar(file, done, total),
            Event::Failure { file, message } => {
                let message = format!("{file}: {message}");
                self.output.notify::<LogMessage>(&lsp::LogMessageParams { typ: MessageType::ERROR, message });
                self.report_failure();
            }
        }
    }

    fn report_failure(&self) {
        self.editor.tell_user(MessageType::ERROR, transport::INTERNAL_ERROR.to_owned());
    }

    fn publish(&mut self, snapshot: &Snapshot, diagnostics: &[Diagnostic], state: State) {
        let (file, version) = (snapshot.file(), snapshot.version());
        let Some(uri) = self.editor.uri(file) else { return };
        let diagnostics = diagnostics.iter().map(|found| to_proto::diagnostic(&self.editor, snapshot, found)).collect();
        let params = lsp::PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(version));
        if self.published.get(file) != Some(&params) {
            self.output.notify::<PublishDiagnostics>(&params);
            self.published.insert(file.clone(), params);
        }
        if state != State::Reasoning {
            self.end_bar(file);
        }
        self.output.notify::<Status>(&Status { uri, version, state });
        if state != State::Reasoning {
            self.refresh();
        }
    }

    fn withdraw(&mut self, file: &FileId) {
        self.end_bar(file);
        if let Some(last) = self.published.remove(file) {
            self.output.notify::<PublishDiagnostics>(&lsp::PublishDiagnosticsParams::new(last.uri, Vec::new(), None));
        }
    }

    /// These show the reasoner's results, which come after the edit that made the editor ask for them.
    fn refresh(&self) {
        let can_refresh = |what| self.editor.support().has(&format!("/workspace/{what}/refreshSupport"));
        if can_refresh("semanticTokens") {
            self.editor.ask::<SemanticTokensRefresh>((), drop);
        }
        if can_refresh("inlayHint") {
            self.editor.ask::<InlayHintRefreshRequest>((), drop);
        }
        if can_refresh("codeLens") {
            self.editor.ask::<CodeLensRefresh>((), drop);
        }
    }

    fn advance_bar(&mut self, file: FileId, done: usize, total: usize) {
        match self.bars.get_mut(&file) {
            None if self.editor.support().has("/window/workDoneProgress") => self.create_bar(file),
            Some(Bar { token, percentage: Some(shown) }) => {
                *shown = ((100 * done / total.max(1)) as u32).clamp(*shown, 100);
                let message = Some(format!("{}: {done} of {total}", file.short_name()));
                let report = lsp::WorkDoneProgressReport { message, percentage: Some(*shown), cancellable: None };
                report_progress(&self.output, token, WorkDoneProgress::Report(report));
            }
            _ => {}
        }
    }

    fn create_bar(&mut self, file: FileId) {
        self.bars_made += 1;
        let token = ProgressToken::String(format!("dlsp/reasoning/{}", self.bars_made));
        self.bars.insert(file.clone(), Bar { token: token.clone(), percentage: None });
        let (own, params) = (self.own.clone(), lsp::WorkDoneProgressCreateParams { token: token.clone() });
        self.editor.ask::<WorkDoneProgressCreate>(params, move |accepted| {
            if accepted.is_some() {
                _ = own.send(News::ProgressCreated(file, token));
            }
        });
    }

    /// The work may have ended while the editor was asked. It still gets a beginning and an end, to free the token.
    fn begin_bar(&mut self, file: &FileId, token: &ProgressToken) {
        let begin = lsp::WorkDoneProgressBegin {
            title: "Reasoning".to_owned(),
            message: Some(file.short_name()),
            percentage: Some(0),
            cancellable: None,
        };
        report_progress(&self.output, token, WorkDoneProgress::Begin(begin));
        match self.bars.get_mut(file).filter(|bar| bar.token == *token) {
            Some(bar) => bar.percentage = Some(0),
            None => report_progress(&self.output, token, WorkDoneProgress::End(Default::default())),
        }
    }

    fn end_bar(&mut self, file: &FileId) {
        if let Some(Bar { token, percentage: Some(_) }) = self.bars.remove(file) {
            report_progress(&self.output, &token, WorkDoneProgress::End(Default::default()));
        }
    }
}

fn report_progress(output: &Output, token: &ProgressToken, step: WorkDoneProgress) {
    let value = lsp::ProgressParamsValue::WorkDone(step);
    output.notify::<Progress>(&lsp::ProgressParams { token: token.clone(), value });
}
