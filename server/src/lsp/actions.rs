//! `textDocument/codeAction`. Every action comes whole, so no editor needs to resolve one.

use std::ops::Range;

use dlsp_analysis::{ActionKind, AdditionActions, Code, CodeAction, Session, ViewOffer};
use lsp_types::{self as lsp, CodeActionKind, CodeActionOrCommand};
use serde_json::json;

use super::context::Context;
use super::errors::{Error, Result};
use super::extensions::APPLY_COMMAND;
use super::{changes, from_proto, to_proto, views};

/// How many fixes come before "Explain why".
const LEADING_FIXES: usize = 2;

pub(super) fn code_actions(
    context: &Context,
    params: lsp::CodeActionParams,
) -> Result<Option<lsp::CodeActionResponse>> {
    let range = from_proto::range(context, params.range);
    let mut repairs = repairs(context, &params, range.clone())?;
    let additions = additions(context, &params, range.clone())?;
    repairs.splice(..0, additions.actions);
    let mut others = context.snapshot.code_actions(range.clone());
    others.retain(|other| repairs.iter().all(|repair| repair.edits != other.edits));
    let mut offers = context.snapshot.view_offers(range.clone());
    if let Some(offer) = offers.iter_mut().find(|it| additions.is_cut_short && it.title.ends_with("does not follow")) {
        offer.title += " (the search for fixes was cut short)";
    }
    if context.snapshot.has_facts_at(range.start) {
        offers.extend(context.reason(move |session| session.fact_offers(range.start)).unwrap_or_default());
    }

    // Editors keep this order, and show about ten entries: the best fixes and the explanation must be among them.
    let leading = if repairs.is_empty() { &mut others } else { &mut repairs };
    let is_fix = |action: &&CodeAction| matches!(action.kind, ActionKind::Fix(_));
    let best: Vec<_> = leading.drain(..leading.iter().take(LEADING_FIXES).take_while(is_fix).count()).collect();
    let explanation = offers.first().is_some_and(|offer| offer.explains.is_some()).then(|| offers.remove(0));
    let edit = |action| edit_action(context, &params, action);
    let view = |offer| view_action(&params, offer);
    let top = best.into_iter().map(edit).chain(explanation.map(view));
    let all = top.chain(repairs.into_iter().chain(others).map(edit)).chain(offers.into_iter().map(view));
    let all = all.chain(fix_all(context, &params));
    let wanted = all.filter(|action| action.kind.as_ref().is_some_and(|kind| is_wanted(kind, &params)));
    Ok(Some(wanted.filter_map(|action| as_supported(context, action)).collect()))
}

/// Only for a request that names its kind, as one on saving does. In the menu it is a quick fix.
fn fix_all(context: &Context, params: &lsp::CodeActionParams) -> Option<lsp::CodeAction> {
    let is_named = params.context.only.iter().flatten().any(|kind| kind.as_str().starts_with("source"));
    let action =
        (is_named && is_wanted(&CodeActionKind::SOURCE_FIX_ALL, params)).then(|| context.snapshot.fix_all())??;
    Some(lsp::CodeAction {
        kind: Some(CodeActionKind::SOURCE_FIX_ALL),
        command: None,
        ..edit_action(context, params, action)
    })
}

fn repairs(context: &Context, params: &lsp::CodeActionParams, range: Range<usize>) -> Result<Vec<CodeAction>> {
    reasoned_fixes(context, params, context.snapshot.is_repairable(&range), move |it| it.repair_actions(&range))
}

fn additions(context: &Context, params: &lsp::CodeActionParams, range: Range<usize>) -> Result<AdditionActions> {
    reasoned_fixes(context, params, context.snapshot.lacks_something(&range), move |it| it.addition_actions(&range))
}

/// These take reasoning, so they are not sought for a request that wants no quick fix, as one on saving does not.
fn reasoned_fixes<T: Default + Send + 'static>(
    context: &Context,
    params: &lsp::CodeActionParams,
    is_called_for: bool,
    search: impl FnOnce(&mut Session) -> T + Send + 'static,
) -> Result<T> {
    if !is_wanted(&CodeActionKind::QUICKFIX, params) || !is_called_for {
        return Ok(T::default());
    }
    match context.reason(search) {
        // The other actions need no reasoner, and still hold for the text that was asked about.
        Err(error) if error == Error::content_modified() => Ok(T::default()),
        fixes => fixes,
    }
}

fn edit_action(context: &Context, params: &lsp::CodeActionParams, action: CodeAction) -> lsp::CodeAction {
    let (kind, code) = match action.kind {
        ActionKind::Fix(code) => (CodeActionKind::QUICKFIX, Some(code)),
        ActionKind::Rewrite => (CodeActionKind::REFACTOR_REWRITE, None),
        ActionKind::Extract => (CodeActionKind::REFACTOR_EXTRACT, None),
    };
    lsp::CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: diagnostics_with(code, params),
        edit: Some(to_proto::workspace_edit(context, &action.edits)),
        command: changes::command(context, params.range, &action.edits),
        ..Default::default()
    }
}

fn view_action(params: &lsp::CodeActionParams, offer: ViewOffer) -> lsp::CodeAction {
    let command = views::command(offer.title.clone(), offer.request, params.text_document.clone(), params.range.start);
    lsp::CodeAction {
        // As a quick fix, an explanation is listed with the diagnostic that it explains.
        kind: Some(if offer.explains.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::EMPTY }),
        diagnostics: diagnostics_with(offer.explains, params),
        command: Some(command),
        title: offer.title,
        ..Default::default()
    }
}

fn diagnostics_with(code: Option<Code>, params: &lsp::CodeActionParams) -> Option<Vec<lsp::Diagnostic>> {
    let code = Some(lsp::NumberOrString::String(code?.as_str().to_owned()));
    let matching: Vec<_> = params.context.diagnostics.iter().filter(|shown| shown.code == code).cloned().collect();
    (!matching.is_empty()).then_some(matching)
}

/// A kind includes those below it, as `refactor` does `refactor.extract`.
fn is_wanted(kind: &CodeActionKind, params: &lsp::CodeActionParams) -> bool {
    let includes = |wanted: &CodeActionKind| {
        let below = kind.as_str().strip_prefix(wanted.as_str());
        *wanted == CodeActionKind::EMPTY || below.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let only = params.context.only.as_deref().unwrap_or_default();
    only.is_empty() || only.iter().any(includes)
}

/// An editor that takes only commands gets an edit as one that asks it to make the edit.
fn as_supported(context: &Context, action: lsp::CodeAction) -> Option<CodeActionOrCommand> {
    if context.support().has("/textDocument/codeAction/codeActionLiteralSupport") {
        return Some(action.into());
    }
    if action.edit.is_none() {
        return action.command.map(CodeActionOrCommand::Command);
    }
    let edit = action.edit.filter(|_| context.support().has("/workspace/applyEdit"));
    let changed = action.command.and_then(|command| command.arguments).unwrap_or_default();
    let arguments = [json!(edit?)].into_iter().chain(changed).collect();
    Some(lsp::Command::new(action.title, APPLY_COMMAND.to_owned(), Some(arguments)).into())
}
