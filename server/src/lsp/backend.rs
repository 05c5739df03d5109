//! The methods that the server answers, each with its handler.
//!
//! A notification does all its work before it returns and a request takes its snapshot at once, so both keep the order
//! in which the editor sent them.

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

use dlsp_analysis::{Direction, Workspace};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer, LspService, LspServiceBuilder};

use super::commands::{self, ViewFiles};
use super::context::{Context, Shared, in_background};
use super::editor::{Editor, file_at};
use super::framing::Output;
use super::ide::{completion, layout, navigation, overlays, symbols};
use super::publisher::{self, News};
use super::{actions, capabilities, errors, extensions as ext, from_proto, handshake, hover, settings, terms, views};

pub(super) fn service(output: Output) -> LspServiceBuilder<Backend> {
    LspService::build(|client| Backend::new(client, output))
        .custom_method(ext::HIERARCHY, Backend::hierarchy)
        .custom_method(ext::PATH, Backend::path)
        .custom_method(ext::TERMS, Backend::terms)
        .custom_method(ext::NEW_SUBCLASS, Backend::new_subclass)
        .custom_method(ext::VIEW, Backend::view)
        .custom_method(ext::LENSES, Backend::lenses)
}

pub(super) struct Backend {
    pub(super) shared: Shared,
    news: Sender<News>,
    roots: Mutex<Vec<PathBuf>>,
    view_files: ViewFiles,
}

impl Backend {
    fn new(client: Client, output: Output) -> Self {
        let editor = Arc::new(Editor::new(client));
        let news = publisher::start(editor.clone(), output);
        let events = news.clone();
        let workspace = Arc::new(Workspace::new(move |event| _ = events.send(News::Event(Box::new(event)))));
        Self { shared: Shared { workspace, editor }, news, roots: Mutex::default(), view_files: ViewFiles::default() }
    }

    fn change_roots(&self, added: impl IntoIterator<Item = Url>, removed: &[WorkspaceFolder]) {
        let path = |uri: &Url| file_at(uri).path().map(PathBuf::from);
        let mut roots = self.roots.lock().unwrap_or_else(PoisonError::into_inner);
        roots.retain(|root| removed.iter().all(|folder| path(&folder.uri).as_ref() != Some(root)));
        roots.extend(added.into_iter().filter_map(|uri| path(&uri)));
        _ = self.news.send(News::Roots(roots.clone()));
        self.shared.workspace.set_roots(roots.clone());
    }

    fn changed_on_disk(&self, uris: impl IntoIterator<Item = impl AsRef<str>>) {
        let uris = uris.into_iter().filter_map(|uri| Url::parse(uri.as_ref()).ok());
        self.shared.workspace.changed_on_disk(&uris.map(|uri| file_at(&uri)).collect::<Vec<_>>());
    }

    /// Answers a request about a place in a document.
    async fn at<T: Default + Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        handler: fn(&Context, Position) -> Result<T>,
    ) -> Result<T> {
        self.shared.answer(place.text_document.uri, place.position, handler).await
    }

    async fn hierarchy(&self, params: ext::HierarchyParams) -> Result<ext::Hierarchy> {
        self.shared.answer(params.text_document.uri.clone(), params, terms::hierarchy).await
    }

    async fn path(&self, params: ext::PathParams) -> Result<Option<ext::Path>> {
        self.shared.answer(params.text_document.uri.clone(), params, terms::path).await
    }

    async fn terms(&self, params: ext::TermsParams) -> Result<Vec<ext::Term>> {
        self.shared.answer(params.text_document.uri, params.query, terms::find).await
    }

    async fn new_subclass(&self, params: ext::NewSubclassParams) -> Result<ext::NewSubclass> {
        let answer = self.shared.answer(params.text_document.uri.clone(), params, terms::new_subclass).await?;
        answer.ok_or_else(errors::not_open)
    }

    async fn lenses(&self, params: ext::LensesParams) -> Result<Option<Vec<CodeLens>>> {
        self.shared.answer(params.text_document.uri.clone(), params, overlays::lenses).await
    }

    async fn view(&self, params: ext::ViewParams) -> Result<ext::View> {
        let view = self.shared.answer(params.text_document.uri.clone(), params, views::view).await?;
        view.ok_or_else(errors::not_open)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.shared.editor.introduce(handshake::support(params.capabilities));
        #[expect(deprecated, reason = "an editor may still name its folder in this way alone")]
        let root = params.root_uri.or_else(|| Url::from_file_path(params.root_path?).ok());
        match params.workspace_folders.filter(|folders| !folders.is_empty()) {
            Some(folders) => self.change_roots(folders.into_iter().map(|folder| folder.uri), &[]),
            None => self.change_roots(root, &[]),
        }
        settings::apply(&self.shared, &params.initialization_options.unwrap_or_default());
        Ok(InitializeResult {
            capabilities: capabilities::of_server(self.shared.editor.support()),
            server_info: Some(ServerInfo {
                name: "dlsp".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let registrations = capabilities::registrations(self.shared.editor.support());
        if !registrations.is_empty() {
            self.shared.editor.ask::<RegisterCapability>(RegistrationParams { registrations }, drop);
        }
        settings::ask(&self.shared);
    }

    async fn shutdown(&self) -> Result<()> {
        self.view_files.delete_all();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        let file = self.shared.editor.open(uri, version);
        self.shared.workspace.open(file, version, &text);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.shared.editor.change(&uri, version);
        let encoding = self.shared.editor.support().encoding;
        let locate = |text: &_, change| from_proto::change(text, change, encoding);
        self.shared.workspace.change(&file_at(&uri), version, params.content_changes, locate);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.shared.workspace.save(&file_at(&params.text_document.uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let file = file_at(&params.text_document.uri);
        self.shared.editor.close(&params.text_document.uri);
        self.shared.workspace.close(&file);
        _ = self.news.send(News::Closed(file));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        settings::update(&self.shared, &params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_roots(params.event.added.into_iter().map(|folder| folder.uri), &params.event.removed);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.changed_on_disk(params.changes.into_iter().map(|change| change.uri));
    }

    async fn did_rename_files(&self, params: RenameFilesParams) {
        self.changed_on_disk(params.files.into_iter().flat_map(|rename| [rename.old_uri, rename.new_uri]));
    }

    async fn did_delete_files(&self, params: DeleteFilesParams) {
        self.changed_on_disk(params.files.into_iter().map(|deletion| deletion.uri));
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.shared, &self.view_files, params).await.map(|()| None)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.shared.answer(params.text_document.uri.clone(), params, actions::code_actions).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, hover::hover).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, completion::complete).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.shared
            .answer(params.text_document_position.text_document.uri.clone(), params, navigation::references)
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, navigation::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.shared.answer(params.text_document_position.text_document.uri.clone(), params, navigation::rename).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.shared.answer(params.text_document.uri, (), navigation::links).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.shared.answer(params.text_document.uri.clone(), params.text_document.uri, symbols::in_document).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let shared = self.shared.clone();
        in_background(move || Ok(Some(symbols::in_workspace(&shared, &params.query)))).await
    }

    async fn prepare_type_hierarchy(
        &self,
        params: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.at(params.text_document_position_params, symbols::hierarchy_root).await
    }

    async fn supertypes(&self, params: TypeHierarchySupertypesParams) -> Result<Option<Vec<TypeHierarchyItem>>> {
        let (uri, step) = symbols::Step::new(params.item, Direction::Up)?;
        self.shared.answer(uri, step, symbols::hierarchy_step).await
    }

    async fn subtypes(&self, params: TypeHierarchySubtypesParams) -> Result<Option<Vec<TypeHierarchyItem>>> {
        let (uri, step) = symbols::Step::new(params.item, Direction::Down)?;
        self.shared.answer(uri, step, symbols::hierarchy_step).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.shared.answer(params.text_document.uri, (), layout::folds).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.shared.answer(params.text_document.uri, params.positions, layout::selections).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.shared.answer(params.text_document.uri, None, layout::format).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.shared.answer(params.text_document.uri, Some(params.range), layout::format).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.shared.answer(params.text_document.uri, (), overlays::all_tokens).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.shared.answer(params.text_document.uri, params.range, overlays::tokens_in).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.shared.answer(params.text_document.uri, params.range, overlays::inlay_hints).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.lenses(ext::LensesParams { text_document: params.text_document, range: None }).await
    }
}
