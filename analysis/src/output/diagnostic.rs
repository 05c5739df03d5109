//! What is reported about a file.

use dlsp_reasoner::{Axiom, Name};

use crate::{CodeAction, Location, StatementId};

/// From the most severe down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Error,
    Warning,
    Information,
    Hint,
}

impl Level {
    pub(crate) const ALL: [Self; 4] = [Self::Error, Self::Warning, Self::Information, Self::Hint];

    /// As `dlsp.toml` and the reports write it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Information => "information",
            Self::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident = $text:literal, $level:ident;)*) => {
        /// The stable name of a kind of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code { $($variant,)* }

        impl Code {
            /// In the order of the manual.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// As settings, `allow` comments and reports write it.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// The level that it has unless a setting gives another.
            pub fn level(self) -> Level {
                match self { $(Self::$variant => Level::$level,)* }
            }
        }
    };
}

codes! {
    Syntax = "syntax", Error;
    UnresolvedImport = "unresolved-import", Error;
    UnknownName = "unknown-name", Error;
    KindConflict = "kind-conflict", Error;
    PossibleTypo = "possible-typo", Warning;
    NotOwlDl = "not-owl-dl", Error;
    Unsupported = "unsupported", Warning;
    Inconsistent = "inconsistent", Error;
    Unsatisfiable = "unsatisfiable", Warning;
    UnsatisfiableDerived = "unsatisfiable-derived", Hint;
    ExpectFailed = "expect-failed", Error;
    ForbidViolated = "forbid-violated", Error;
    UnexpectedSubsumption = "unexpected-subsumption", Warning;
    RedundantSubsumption = "redundant-subsumption", Hint;
    NewSubsumption = "new-subsumption", Information;
    LostSubsumption = "lost-subsumption", Information;
    Undecided = "undecided", Warning;
    InvalidSetting = "invalid-setting", Error;
    TooManyDiagnostics = "too-many-diagnostics", Information;
    AbsentName = "absent-name", Warning;
    MissingPrefix = "missing-prefix", Warning;
    MisleadingNotation = "misleading-notation", Warning;
}

impl Code {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == text)
    }

    /// Whether it reports a claim that follows and should not, which a repair can take away.
    pub(crate) fn has_unwanted_claim(self) -> bool {
        use Code::*;
        matches!(self, Inconsistent | Unsatisfiable | UnsatisfiableDerived | ForbidViolated | UnexpectedSubsumption)
    }
}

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
            is_echo: false,
        }
    }
}
