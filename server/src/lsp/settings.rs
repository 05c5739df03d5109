//! The editor's `dlsp` settings, which come with `initialize`, with a notification, or in answer to a request.

use std::time::Duration;

use dlsp_analysis::{HintKinds, Options};
use lsp_types::request::WorkspaceConfiguration;
use lsp_types::{ConfigurationItem, ConfigurationParams, MessageType};
use serde_json::Value;

use super::context::Shared;

const SECTION: &str = "dlsp";

/// Longer than a typist takes to find the next word, and shorter than it takes to read the line over.
const TYPING_PAUSE: Duration = Duration::from_millis(1200);

/// What the user wants drawn over the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Overlays {
    pub(super) lenses: bool,
    pub(super) hints: HintKinds,
}

impl Default for Overlays {
    fn default() -> Self {
        Self { lenses: true, hints: HintKinds::default() }
    }
}

/// Takes the section, or an object that holds it. Given neither, asks an editor that can be asked.
pub(super) fn update(shared: &Shared, settings: &Value) {
    if let Some(section) = settings.get(SECTION) {
        apply(shared, section);
    } else if settings.as_object().is_some_and(|keys| !keys.is_empty()) && !can_ask(shared) {
        apply(shared, settings);
    } else {
        ask(shared);
    }
}

fn can_ask(shared: &Shared) -> bool {
    shared.editor.support().has("/workspace/configuration")
}

/// An editor that has no such section answers null, and the settings stay as they are.
pub(super) fn ask(shared: &Shared) {
    if !can_ask(shared) {
        return;
    }
    let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) }];
    let later = shared.clone();
    shared.editor.ask::<WorkspaceConfiguration>(ConfigurationParams { items }, move |sections| {
        if let Some(section) = sections.iter().flatten().find(|section| section.is_object()) {
            apply(&later, section);
        }
    });
}

/// A setting that is absent, null or wrong leaves the choice to `dlsp.toml`, or else has its default.
pub(super) fn apply(shared: &Shared, settings: &Value) {
    let section = settings.get(SECTION).unwrap_or(settings);
    let positive = |value: &Value| value.as_f64().filter(|&number| number > 0.0);
    let seconds = |value: &Value| Duration::try_from_secs_f64(positive(value)?).ok();
    let bytes = |value: &Value| Some((positive(value)? * f64::from(1 << 20)) as usize);
    let tag = |value: &Value| value.as_str().map(str::to_owned);
    shared.workspace.set_options(Options {
        timeout: read(shared, section, "timeout", "a positive number of seconds", seconds),
        memory: read(shared, section, "memory", "a positive number of MiB", bytes),
        language: read(shared, section, "language", "a language tag, such as \"en\"", tag),
    });

    let pause = |value: &Value| Duration::try_from_secs_f64(value.as_f64().filter(|&it| it <= 60.0)?).ok();
    let pause = read(shared, section, "typingPause", "a number of seconds from 0 to 60", pause);
    shared.workspace.set_typing_pause(pause.unwrap_or(TYPING_PAUSE));

    let is_on = |key| read(shared, section, key, "true or false", Value::as_bool).unwrap_or(true);
    let mut hints = HintKinds::default();
    (hints.labels, hints.answers, hints.parents) =
        (is_on("hints.labels"), is_on("hints.answers"), is_on("hints.parents"));
    shared.editor.set_overlays(Overlays { lenses: is_on("lenses"), hints });
}

fn read<T>(
    shared: &Shared,
    section: &Value,
    key: &str,
    wanted: &str,
    parse: impl Fn(&Value) -> Option<T>,
) -> Option<T> {
    let value = section.get(key).or_else(|| key.split('.').try_fold(section, |table, key| table.get(key)));
    let parsed = parse(value.filter(|value| !value.is_null() && *value != "")?);
    if parsed.is_none() {
        let message = format!("The setting {SECTION}.{key} is ignored: it must be {wanted}.");
        shared.editor.tell_user(MessageType::WARNING, message);
    }
    parsed
}
