//! Gathers the diagnostics of a snapshot. Those that need no reasoner are worded anew for each text.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Order};
use rustc_hash::FxHashSet;

use super::{imports, syntax};
use crate::limits::MAX_DIAGNOSTICS;
use crate::ontology::closure::Key;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, FileId, Level, Location};
use crate::source::SourceFile;
use crate::source::resolve::{Fault, UNSUPPORTED_RULE};

impl Snapshot {
    /// All in this file, by position, with levels, `allow` comments and the limit applied.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let (mut all, unworded) = self.gather();
        all.extend(self.echoes(&all));
        let all = self.move_to_import_lines(all);
        self.arrange(all, unworded)
    }

    /// Those of the whole ontology, each in the file that has it. The limit applies to those that are `wanted`.
    pub fn all_diagnostics(&self, wanted: impl FnMut(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        let (mut all, unworded) = self.gather();
        let modules = self.closure.files().filter(|it| it.id != *self.file() && it.conventions().has_bare_names);
        for module in modules.filter_map(|file| self.focused_on(&file.id)) {
            let mut found = [module.missing_prefixes(), module.misleading_notations()].concat();
            self.apply_settings(&mut found);
            all.extend(found);
        }
        all.retain(|diagnostic| !self.is_allowed_on_import(diagnostic));
        sort(&mut all, self.file());
        all.retain(wanted);
        self.arrange(all, unworded)
    }

    /// With the number of troubled statements that were not looked at.
    fn gather(&self) -> (Vec<Diagnostic>, usize) {
        let mut all = self.word_findings();
        all.extend(self.doubtful_names());
        all.extend(self.misleading_notations());
        let mistake = self.settings.mistake.as_ref();
        all.extend(mistake.map(|mistake| Diagnostic::new(Code::InvalidSetting, self.top(), mistake.to_string())));
        all.extend(self.omissions_with(std::iter::empty()));
        self.apply_settings(&mut all);
        let unworded = self.report_troubles(&mut all);
        (self.sum_up(all), unworded)
    }

    fn arrange(&self, mut all: Vec<Diagnostic>, unworded: usize) -> Vec<Diagnostic> {
        // Statement ids differ from one reading of a text to another, and equal texts give equal lists.
        all.iter_mut().for_each(|diagnostic| diagnostic.triggers.clear());
        sort(&mut all, self.file());
        self.keep_most_severe(&mut all, unworded);
        all
    }

    /// Those that a range touches. An editor asks several times with each move of the cursor, so the list is kept.
    pub(crate) fn diagnostics_at(&self, range: &Range<usize>) -> Vec<Diagnostic> {
        self.remembered_list(|| self.diagnostics()).iter().filter(|it| it.location.touches(range)).cloned().collect()
    }

    /// Those that a range touches, and then the findings that its first statement shows or helps to cause.
    pub(crate) fn findings_at(&self, range: &Range<usize>) -> Vec<Diagnostic> {
        let mut found = self.diagnostics_at(range);
        let Some(&statement) = self.statements_in(range.clone()).first() else { return found };
        let whole = self.locate(statement).map_or(range.clone(), |location| location.range);
        let all = self.remembered_list(|| self.diagnostics());
        let others = all.iter().filter(|it| it.claim.is_some() && !it.location.touches(range));
        let (shown, elsewhere): (Vec<_>, Vec<_>) = others.partition(|it| it.location.touches(&whole));
        let caused = elsewhere
            .into_iter()
            .filter(|it| it.code.has_unwanted_claim() && self.is_among(statement, &it.justification));
        found.extend(shown.into_iter().chain(caused).cloned());
        found
    }

    /// The names that are likely not the ones meant. Each gets one diagnostic, the most telling.
    fn doubtful_names(&self) -> Vec<Diagnostic> {
        let mut all = self.missing_prefixes();
        all.extend(self.bare_annotations());
        all.extend(self.odd_iris());
        all.extend(self.possible_typos());
        all.extend(self.absent_names());
        let mut places = FxHashSet::default();
        all.retain(|it| {
            // A name that has no place of its own shares that of its statement with others.
            let Location { file, range } = &it.location;
            let is_shared = self.closure.file(file).is_some_and(|file| !file.source.is_name_at(range.clone()));
            places.insert((it.location.clone(), is_shared.then(|| it.keys.clone())))
        });
        all.extend(self.deprecated_terms().chain(self.duplicate_ids()).chain(self.version_conflicts()));
        all
    }

    /// One missing prefix can trouble every statement, and then most would be worded only to be dropped. So this stops
    /// once errors fill the list, when nothing later could get in. Returns how many statements are left.
    fn report_troubles(&self, all: &mut Vec<Diagnostic>) -> usize {
        let mut troubled = Vec::from_iter(self.closure.troubled.iter().copied());
        troubled.order_by_cached_key(|&key| self.closure.position(key));
        let (mut troubled, mut errors) = (troubled.into_iter(), 0);
        while errors < MAX_DIAGNOSTICS
            && let Some(key) = troubled.next()
        {
            let mut found = Vec::new();
            self.report_trouble(key, &mut found);
            self.apply_settings(&mut found);
            errors += found.iter().filter(|diagnostic| diagnostic.level == Level::Error).count();
            all.append(&mut found);
        }
        troubled.len()
    }

    /// Cuts a sorted list to the limit, and adds a note that counts the rest.
    fn keep_most_severe(&self, all: &mut Vec<Diagnostic>, unworded: usize) {
        let hidden = all.len().saturating_sub(MAX_DIAGNOSTICS) + unworded;
        if hidden == 0 {
            return;
        }
        all.order_by_key(|diagnostic| diagnostic.level);
        all.truncate(MAX_DIAGNOSTICS);
        let message = format!("{hidden} more diagnostics are not shown");
        let mut note = vec![Diagnostic::new(Code::TooManyDiagnostics, self.top(), message)];
        self.apply_settings(&mut note);
        all.extend(note);
        sort(all, self.file());
    }

    /// Whether all its diagnostics come from the reasoner.
    pub(crate) fn has_only_findings(&self) -> bool {
        let has_omissions = !self.closure.troubled.is_empty() || !self.omissions().is_empty();
        let has_warnings = || !self.doubtful_names().is_empty() || !self.misleading_notations().is_empty();
        !has_omissions && !has_warnings() && self.settings.mistake.is_none()
    }

    /// Whether no file of the closure has an error of syntax, names, kinds or imports, even one that is silenced.
    pub fn is_read_whole(&self) -> bool {
        self.omissions().iter().all(|omission| omission.code.level() != Level::Error)
    }

    /// What does not reach the reasoner, in any file of the closure.
    pub(crate) fn omissions(&self) -> Vec<Diagnostic> {
        self.omissions_with(self.closure.troubled.iter().copied())
    }

    fn omissions_with(&self, troubled: impl Iterator<Item = Key>) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for file in self.closure.files() {
            syntax::report(file, &mut all);
            imports::report(file, &mut all);
        }
        troubled.for_each(|key| self.report_trouble(key, &mut all));
        // Whatever is missing may hold the declarations that the readers had to guess.
        let is_partial = self.is_partial();
        all.retain(|it| !is_partial || it.cause.as_deref() != Some(syntax::GUESS));
        all.extend(self.kind_conflicts());
        all
    }

    /// For a statement that parses, but has a name that stands for nothing or a part that is left out.
    fn report_trouble(&self, key: Key, all: &mut Vec<Diagnostic>) {
        let Some(statement) = self.closure.written(key).syntax() else {
            return all
                .push(Diagnostic::new(Code::Unsupported, self.locate_key(key), UNSUPPORTED_RULE).caused_by("rule"));
        };
        self.report_unknown_names(key, statement, all);
        let Err(Fault::Misplaced(fault)) = self.closure.resolver(key, statement).meaning() else { return };
        let file = self.closure.numbered(key.file);
        let mut diagnostic =
            syntax::in_statement(file, statement, fault.code, fault.span, &fault.message, fault.fix.as_slice());
        self.respell_fixes(&mut diagnostic);
        all.push(if fault.code == Code::Unsupported { diagnostic.caused_by("rule") } else { diagnostic });
    }

    /// Gives each its level, and drops those that are turned off or allowed.
    pub(crate) fn apply_settings(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            let level = self.settings.level_or(diagnostic.code, diagnostic.level);
            diagnostic.level = level.unwrap_or(Level::Hint);
            level.is_some() && !self.is_allowed(diagnostic)
        });
    }

    /// A finding about a concept moves among its causes with the edits, so a comment counts on any of them, and on
    /// the concept's definition. But one on the definition of another concept is about that concept.
    pub(super) fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        let allows = |Location { file, range }: &Location| {
            let allows = |it: &SourceFile| {
                diagnostic.code.governed_by().any(|code| it.source.allows(range.start, code.as_str()))
            };
            self.closure.file(file).is_some_and(allows)
        };
        let defines_another = |statement| {
            let axioms = self.meaning(statement).map_or(&[][..], |meaning| meaning.axioms());
            let is_about_one =
                axioms.iter().any(|it| matches!(**it, Axiom::SubConcept(..) | Axiom::EquivalentConcepts(_)));
            let first = self.occurrences_in(statement).into_iter().next();
            let first = first.filter(|it| is_about_one && Some(it.name) != diagnostic.subject);
            first.and_then(|it| self.definition(it.name)).is_some_and(|it| it.statement == statement)
        };
        let is_allowed_for = |subject| {
            self.definition(subject).is_some_and(|definition| allows(&definition.location))
                || diagnostic.justification.iter().any(|&cause| {
                    self.locate(cause).is_some_and(|location| allows(&location)) && !defines_another(cause)
                })
        };
        allows(&diagnostic.location) || diagnostic.subject.is_some_and(is_allowed_for)
    }
}

/// By file, `first` before the others, and by position. Repeats go.
fn sort(all: &mut Vec<Diagnostic>, first: &FileId) {
    fn order<'a>(it: &'a Diagnostic, first: &FileId) -> impl Ord + use<'a> {
        let Location { file, range } = &it.location;
        (file != first, file, range.start, range.end, it.code, &it.message)
    }
    all.order_by(|one, other| order(one, first).cmp(&order(other, first)));
    all.dedup_by(|later, earlier| {
        (&later.location, later.code, &later.message) == (&earlier.location, earlier.code, &earlier.message)
    });
}
