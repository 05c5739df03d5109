//! What the editor says that it can do.

use serde_json::Value;

/// The unit in which a position counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn named(name: &Value) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|encoding| name == encoding.name())
    }
}

/// The client's capabilities, which go by their paths in the specification, with slashes for dots.
#[derive(Default)]
pub(super) struct Support {
    pub(super) encoding: Encoding,
    declared: Value,
}

impl Support {
    pub(super) fn new(declared: Value) -> Self {
        let encoding = list(&declared, "/general/positionEncodings").iter().find_map(Encoding::named);
        Self { encoding: encoding.unwrap_or_default(), declared }
    }

    /// Whether the capability is declared and not false, as in `has("/workspace/applyEdit")`.
    pub(super) fn has(&self, path: &str) -> bool {
        !matches!(self.declared.pointer(path), None | Some(Value::Null | Value::Bool(false)))
    }

    pub(super) fn number(&self, path: &str) -> Option<usize> {
        self.declared.pointer(path)?.as_u64()?.try_into().ok()
    }

    /// Whether Markdown comes before plain text in a list of formats, which is in order of preference.
    pub(super) fn prefers_markdown(&self, path: &str) -> bool {
        let mut formats = list(&self.declared, path).iter().filter_map(Value::as_str);
        formats.find(|format| matches!(*format, "markdown" | "plaintext")) == Some("markdown")
    }
}

fn list<'a>(declared: &'a Value, path: &str) -> &'a [Value] {
    declared.pointer(path).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}
