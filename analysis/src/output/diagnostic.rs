//! What is reported about a file.

use dlsp_reasoner::{Axiom, Name};

use crate::output::{Code, CodeAction, Level, Location, StatementId};

/// Another place that bears on a diagnostic, perhaps in another file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    pub location: Location,
    pub message: String,
}

/// One thing to tell about a place, with the fixes that need no reasoning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub level: Level,
    pub location: Location,
    /// Literal text, which may hold the user's labels.
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<CodeAction>,
    /// The axiom that follows, or fails to, for a finding of the reasoner.
    pub claim: Option<Axiom>,
    /// The statements from which the claim follows. They are among the related locations too.
    pub justification: Vec<StatementId>,
    /// The statements elsewhere that bring it about. The editor repeats it on one that is newer than its own.
    pub(crate) triggers: Vec<StatementId>,
    /// The concept whose definition can silence it with an `allow` comment, wherever it is shown.
    pub(crate) subject: Option<Name>,
    /// Diagnostics with one code and one cause are summed up in the first.
    pub(crate) cause: Option<String>,
    /// How many others of its cause it stands for already.
    pub(crate) alike: usize,
    /// What it is about, if its claim or statement does not tell; several for a sum. See [`Snapshot::keys`](crate::Snapshot::keys).
    pub(crate) keys: Vec<String>,
    /// Whether it only repeats another diagnostic on the edited statement that caused it.
    pub is_echo: bool,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, location: Location, message: impl Into<String>) -> Self {
        Self {
            code,
            level: code.level(),
            location,
            message: message.into(),
            related: Vec::new(),
            fixes: Vec::new(),
            claim: None,
            justification: Vec::new(),
            triggers: Vec::new(),
            subject: None,
            cause: None,
            alike: 0,
            keys: Vec::new(),
            is_echo: false,
        }
    }

    /// Lets it be summed up with the others of this cause.
    pub(crate) fn caused_by(self, cause: impl Into<String>) -> Self {
        Self { cause: Some(cause.into()), ..self }
    }
}
