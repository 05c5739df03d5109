//! The bars with which an editor shows long reasoning: at most one a file, each with a token that is used once.

use std::collections::HashMap;

use dlsp_analysis::FileId;
use lsp_types::notification::Progress;
use lsp_types::{self as lsp, ProgressToken, WorkDoneProgress};

use super::framing::Output;
use crate::escape;

pub(super) struct Bars {
    output: Output,
    by_file: HashMap<FileId, Bar>,
    tokens_made: u64,
}

struct Bar {
    token: ProgressToken,
    /// Unset until it has begun. It never falls, though the reasoner counts anew in each phase.
    percentage: Option<u32>,
}

impl Bars {
    pub(super) fn new(output: Output) -> Self {
        Self { output, by_file: HashMap::new(), tokens_made: 0 }
    }

    /// The token of a new bar, unless the file has one. It shows nothing until the editor accepts it and it begins.
    pub(super) fn create(&mut self, file: &FileId) -> Option<ProgressToken> {
        if self.by_file.contains_key(file) {
            return None;
        }
        self.tokens_made += 1;
        let token = ProgressToken::String(format!("dlsp/reasoning/{}", self.tokens_made));
        self.by_file.insert(file.clone(), Bar { token: token.clone(), percentage: None });
        Some(token)
    }

    /// The work may have ended while the editor was asked. It still gets a beginning and an end, to free the token.
    pub(super) fn begin(&mut self, file: &FileId, token: &ProgressToken) {
        let begin = lsp::WorkDoneProgressBegin {
            title: "Reasoning".to_owned(),
            message: Some(caption(file)),
            percentage: Some(0),
            cancellable: None,
        };
        send(&self.output, token, WorkDoneProgress::Begin(begin));
        match self.by_file.get_mut(file).filter(|bar| bar.token == *token) {
            Some(bar) => bar.percentage = Some(0),
            None => send(&self.output, token, WorkDoneProgress::End(Default::default())),
        }
    }

    pub(super) fn advance(&mut self, file: &FileId, done: usize, total: usize) {
        if let Some(Bar { token, percentage: Some(shown) }) = self.by_file.get_mut(file) {
            *shown = ((100 * done / total.max(1)) as u32).clamp(*shown, 100);
            let message = Some(format!("{}: {done} of {total}", caption(file)));
            let report = lsp::WorkDoneProgressReport { message, percentage: Some(*shown), cancellable: None };
            send(&self.output, token, WorkDoneProgress::Report(report));
        }
    }

    pub(super) fn end(&mut self, file: &FileId) {
        if let Some(Bar { token, percentage: Some(_) }) = self.by_file.remove(file) {
            send(&self.output, &token, WorkDoneProgress::End(Default::default()));
        }
    }
}

fn caption(file: &FileId) -> String {
    escape::notification(&file.short_name())
}

fn send(output: &Output, token: &ProgressToken, step: WorkDoneProgress) {
    let value = lsp::ProgressParamsValue::WorkDone(step);
    output.notify::<Progress>(&lsp::ProgressParams { token: token.clone(), value });
}
