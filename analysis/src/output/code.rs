//! The kinds of diagnostic, and how severe each is.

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
    ($($variant:ident = $text:literal, $level:ident, $summary:literal, $advice:literal;)*) => {
        /// The stable name of a kind of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code { $($variant,)* }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// As settings, `allow` comments and reports write it.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// The level that it has unless a setting gives another.
            pub fn level(self) -> Level {
                match self { $(Self::$variant => Level::$level,)* }
            }

            /// What it reports, in one clause.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }

            /// What to do about it.
            pub fn advice(self) -> &'static str {
                match self { $(Self::$variant => $advice,)* }
            }
        }
    };
}

codes! {
    Syntax = "syntax", Error,
        "A statement cannot be read",
        "Mend it as the message says. The other statements are still reasoned over.";
    UnresolvedImport = "unresolved-import", Error,
        "An import leads to no local ontology",
        "Put a copy of the ontology in the project, or map its IRI to a file in catalog-v001.xml.";
    UnknownName = "unknown-name", Error,
        "A prefix is undeclared, or a label names no single entity",
        "Declare the prefix, or write the entity's name.";
    KindConflict = "kind-conflict", Error,
        "A name has two kinds that exclude each other",
        "Rename one of the two, or mend the use.";
    PossibleTypo = "possible-typo", Warning,
        "An undeclared name is close to another",
        "Correct the name, or declare it.";
    NotOwlDl = "not-owl-dl", Error,
        "An axiom breaks a rule of OWL 2 DL",
        "Change it, or the related axioms that make it break the rule. Until then it counts in part or not at all.";
    Unsupported = "unsupported", Information,
        "Something valid is kept, but not reasoned over",
        "Nothing needs to change, but what would follow from it is missing.";
    Inconsistent = "inconsistent", Error,
        "The ontology has no model",
        "Remove or weaken one of the related axioms; `dlsp repair` lists the ways.";
    Unsatisfiable = "unsatisfiable", Warning,
        "A concept can have no instances",
        "Remove or weaken one of the related axioms; `dlsp repair` lists the ways.";
    UnsatisfiableDerived = "unsatisfiable-derived", Hint,
        "A concept is unsatisfiable because another is",
        "Mend the other concept first.";
    ExpectFailed = "expect-failed", Error,
        "An expected axiom does not follow",
        "Add what is missing; `dlsp model` shows a world in which it fails.";
    ForbidViolated = "forbid-violated", Error,
        "A forbidden axiom follows",
        "Remove or weaken one of the related axioms; `dlsp repair` lists the ways.";
    UnexpectedSubsumption = "unexpected-subsumption", Warning,
        "A subsumption follows for a reason that is seldom meant",
        "Mend one of the related axioms, or state the subsumption if it is meant.";
    RedundantSubsumption = "redundant-subsumption", Hint,
        "A stated subsumption follows from other stated ones",
        "It can be removed.";
    NewSubsumption = "new-subsumption", Information,
        "The unsaved edits gained a subsumption",
        "Save to accept it.";
    LostSubsumption = "lost-subsumption", Information,
        "The unsaved edits lost a subsumption",
        "Save to accept it.";
    Undecided = "undecided", Warning,
        "Reasoning did not finish",
        "Allow more time or memory. What is shown is proved, but there may be more.";
    InvalidSetting = "invalid-setting", Error,
        "dlsp.toml has a mistake",
        "Mend the line that the message gives.";
    TooManyDiagnostics = "too-many-diagnostics", Information,
        "The list is cut",
        "Mend the listed ones, and the others show.";
    AbsentName = "absent-name", Warning,
        "A question has a name that the ontology lacks",
        "Correct the name.";
    MissingPrefix = "missing-prefix", Warning,
        "A bare name exists only in another namespace",
        "Write it with its prefix, or declare it as a new name.";
    MisleadingNotation = "misleading-notation", Warning,
        "A line parses, but means something else than in a textbook",
        "Apply the fix, or `dlsp check --fix`.";
    Malformed = "malformed", Warning,
        "A part of an OWL file is no OWL, and is dropped",
        "Complete or remove it.";
    EmptyRole = "empty-role", Warning,
        "A role or attribute can relate nothing",
        "Remove or weaken one of the related axioms; `dlsp repair` lists the ways.";
    UnknownVocabulary = "unknown-vocabulary", Warning,
        "A name in the namespace of OWL, RDF or XML Schema is not one of theirs",
        "Correct its spelling, or move it to a namespace of your own.";
    InvalidIri = "invalid-iri", Warning,
        "A name is no valid IRI",
        "Write the IRI that was meant, or percent-encode the character.";
    DeprecatedTerm = "deprecated-term", Warning,
        "An axiom uses a deprecated term",
        "Use its replacement.";
    DuplicateId = "duplicate-id", Warning,
        "One id is given to two terms",
        "Give one of them a free id.";
    VersionConflict = "version-conflict", Warning,
        "Two versions of one ontology are imported",
        "Make the imports agree on one.";
}

impl Code {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == text)
    }

    /// The codes whose settings and `allow` comments hold for it, its own first. `unsupported` once covered both.
    pub(crate) fn governed_by(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain((self == Self::Malformed).then_some(Self::Unsupported))
    }

    /// Whether it reports a claim that should follow and does not, which an addition can bring.
    pub(crate) fn has_wanted_claim(self) -> bool {
        matches!(self, Self::ExpectFailed | Self::LostSubsumption)
    }

    /// Whether it reports a claim that follows and should not, which a repair can take away.
    pub(crate) fn has_unwanted_claim(self) -> bool {
        use Code::*;
        matches!(
            self,
            Inconsistent | Unsatisfiable | UnsatisfiableDerived | EmptyRole | ForbidViolated | UnexpectedSubsumption
        )
    }
}
