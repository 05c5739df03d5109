//! The methods that the server answers, each with its handler.
//!
//! A notification does all its work before it returns and a request takes its snapshot at once, so both keep the order
//! in which the editor sent them.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use dlsp_analysis::{Direction, Workspace};
use lsp_types::request::RegisterCapability;
use lsp_types::*;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::commands::{self, ViewFiles};
use super::context::{Shared, in_background};
use super::editor::{Editor, file_at};
use super::errors::{Error, Result};
use super::framing::Output;
use super::handshake::{self, Introduction};
use super::ide::{completion, layout, navigation, overlays, symbols};
use super::message::Json;
use super::peer::Peer;
use super::publisher::{self, News};
use super::support::Support;
use super::transport::{Answer, Handlers};
use super::{actions, capabilities, extensions as ext, from_proto, hover, settings, terms, views};

pub(super) struct Backend {
    pub(super) shared: Shared,
    news: Sender<News>,
    roots: Vec<PathBuf>,
    view_files: ViewFiles,
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T> {
    serde_json::from_value(params).map_err(Error::invalid_params)
}

fn document(params: &Value) -> Result<Url> {
    parse(params["textDocument"]["uri"].clone())
}

fn field<T: DeserializeOwned>(params: &Value, name: &str) -> Result<T> {
    parse(params[name].clone())
}

impl Handlers for Backend {
    fn request(&mut self, method: &str, params: Value) -> Result<Answer> {
        let shared = &self.shared;
        let (uri, position, range) = (document(&params), field(&params, "position"), field::<Range>(&params, "range"));
        let step = |direction| symbols::Step::new(field(&params, "item")?, direction);
        Ok(match method {
            "initialize" => Answer::Now(self.initialize(parse(params)?)),
            "shutdown" => {
                self.view_files.delete_all();
                Answer::Now(Json::null())
            }
            "textDocument/codeAction" => shared.answer(&uri?, parse(params)?, actions::code_actions),
            "textDocument/codeLens" | ext::LENSES => shared.answer(&uri?, parse(params)?, overlays::lenses),
            "textDocument/completion" => shared.answer(&uri?, position?, completion::complete),
            "textDocument/definition" => shared.answer(&uri?, position?, navigation::definition),
            "textDocument/documentHighlight" => shared.answer(&uri?, position?, navigation::highlights),
            "textDocument/documentLink" => shared.answer(&uri?, (), navigation::links),
            "textDocument/documentSymbol" => shared.answer(&uri?, document(&params)?, symbols::in_document),
            "textDocument/foldingRange" => shared.answer(&uri?, (), layout::folds),
            "textDocument/formatting" => shared.answer(&uri?, None, layout::format),
            "textDocument/hover" => shared.answer(&uri?, position?, hover::hover),
            "textDocument/inlayHint" => shared.answer(&uri?, range?, overlays::inlay_hints),
            "textDocument/prepareRename" => shared.answer(&uri?, position?, navigation::prepare_rename),
            "textDocument/prepareTypeHierarchy" => shared.answer(&uri?, position?, symbols::hierarchy_root),
            "textDocument/rangeFormatting" => shared.answer(&uri?, Some(range?), layout::format),
            "textDocument/references" => shared.answer(&uri?, parse(params)?, navigation::references),
            "textDocument/rename" => shared.answer(&uri?, parse(params)?, navigation::rename),
            "textDocument/selectionRange" => shared.answer(&uri?, field(&params, "positions")?, layout::selections),
            "textDocument/semanticTokens/full" => shared.answer(&uri?, (), overlays::all_tokens),
            "textDocument/semanticTokens/range" => shared.answer(&uri?, range?, overlays::tokens_in),
            "typeHierarchy/subtypes" | "typeHierarchy/supertypes" => {
                let (uri, step) = step(if method.ends_with("subtypes") { Direction::Down } else { Direction::Up })?;
                shared.answer(&uri, step, symbols::hierarchy_step)
            }
            "workspace/executeCommand" => commands::execute(shared, &self.view_files, &parse(params)?)?,
            "workspace/symbol" => {
                let (shared, query) = (shared.clone(), field::<String>(&params, "query")?);
                in_background(move || Ok(Json::of(&symbols::in_workspace(&shared, &query))))
            }
            ext::HIERARCHY => shared.answer(&uri?, parse(params)?, terms::hierarchy),
            ext::NEW_SUBCLASS => shared.answer_if_open(&uri?, parse(params)?, terms::new_subclass)?,
            ext::PATH => shared.answer(&uri?, parse(params)?, terms::path),
            ext::TERMS => shared.answer(&uri?, field(&params, "query")?, terms::find),
            ext::VIEW => shared.answer_if_open(&uri?, parse(params)?, views::view)?,
            _ => return Err(Error::method_not_found()),
        })
    }

    fn notification(&mut self, method: &str, params: Value) -> Result<()> {
        match method {
            "initialized" => self.initialized(),
            "textDocument/didChange" => self.change(parse(params)?),
            "textDocument/didClose" => self.close(&document(&params)?),
            "textDocument/didOpen" => self.open(parse(params)?),
            "textDocument/didSave" => self.shared.workspace.save(&file_at(&document(&params)?)),
            "workspace/didChangeConfiguration" => settings::update(&self.shared, &params["settings"]),
            "workspace/didChangeWatchedFiles" => self.changed_on_disk(&params["changes"], &["uri"]),
            "workspace/didChangeWorkspaceFolders" => {
                let WorkspaceFoldersChangeEvent { added, removed } = field(&params, "event")?;
                self.change_roots(added.into_iter().map(|folder| folder.uri).collect(), &removed);
            }
            "workspace/didDeleteFiles" => self.changed_on_disk(&params["files"], &["uri"]),
            "workspace/didRenameFiles" => self.changed_on_disk(&params["files"], &["oldUri", "newUri"]),
            _ => {}
        }
        Ok(())
    }
}

impl Backend {
    pub(super) fn new(peer: Peer, output: Output) -> io::Result<Self> {
        let editor = Arc::new(Editor::new(peer));
        let news = publisher::start(editor.clone(), output)?;
        let events = news.clone();
        let workspace = Arc::new(Workspace::new(move |event| _ = events.send(News::Event(Box::new(event)))));
        Ok(Self { shared: Shared { workspace, editor }, news, roots: Vec::new(), view_files: ViewFiles::default() })
    }

    fn initialize(&mut self, introduction: Introduction) -> Json {
        self.change_roots(introduction.roots(), &[]);
        self.shared.editor.introduce(Support::new(introduction.capabilities.into()));
        settings::apply(&self.shared, &introduction.initialization_options);
        handshake::reply(self.shared.editor.support())
    }

    fn initialized(&self) {
        let registrations = capabilities::registrations(self.shared.editor.support());
        if !registrations.is_empty() {
            self.shared.editor.ask::<RegisterCapability>(RegistrationParams { registrations }, drop);
        }
        settings::ask(&self.shared);
    }

    fn open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        let file = self.shared.editor.open(uri, version);
        self.shared.workspace.open(file, version, &text);
    }

    fn change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.shared.editor.change(&uri, version);
        let encoding = self.shared.editor.support().encoding;
        let locate = |text: &_, change| from_proto::change(text, change, encoding);
        self.shared.workspace.change(&file_at(&uri), version, params.content_changes, locate);
    }

    fn close(&self, uri: &Url) {
        let file = file_at(uri);
        self.shared.editor.close(uri);
        self.shared.workspace.close(&file);
        _ = self.news.send(News::Closed(file));
    }

    fn change_roots(&mut self, added: Vec<Url>, removed: &[WorkspaceFolder]) {
        let path = |uri: &Url| file_at(uri).path().map(PathBuf::from);
        self.roots.retain(|root| removed.iter().all(|folder| path(&folder.uri).as_ref() != Some(root)));
        self.roots.extend(added.iter().filter_map(path));
        _ = self.news.send(News::Roots(self.roots.clone()));
        self.shared.workspace.set_roots(self.roots.clone());
    }

    /// Each of the events has the URIs of files in these fields.
    fn changed_on_disk(&self, events: &Value, fields: &[&str]) {
        let uris = events.as_array().into_iter().flatten().flat_map(|event| fields.iter().map(|&name| &event[name]));
        let files: Vec<_> = uris.filter_map(|uri| Some(file_at(&Url::parse(uri.as_str()?).ok()?))).collect();
        self.shared.workspace.changed_on_disk(&files);
    }
}
