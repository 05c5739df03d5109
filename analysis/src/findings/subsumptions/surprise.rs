//! An unexpected subsumption, put into words and given its fixes.

use dlsp_reasoner::{Axiom, Concept, Name, vocabulary};
use dlsp_syntax::StatementKind;
use dlsp_syntax::ast::AxiomKind;

use super::stated::{Universal, domain_or_range};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, CodeAction, Diagnostic, Level, Location, StatementId, TextEdit};

const CODE: Code = Code::UnexpectedSubsumption;

#[derive(Clone, PartialEq)]
pub(super) struct Surprise {
    pub(super) sub: Name,
    pub(super) sup: Name,
    pub(super) trap: Trap,
}

#[derive(Clone, PartialEq)]
pub(super) enum Trap {
    Collapse { is_converse_stated: bool },
    Vacuous(Universal),
    Pushed,
}

impl Trap {
    pub(super) fn level(&self) -> Level {
        if *self == Self::Pushed { Level::Hint } else { CODE.level() }
    }

    pub(super) fn summary(&self) -> &'static str {
        match self {
            Self::Collapse { .. } => "make two concepts one",
            Self::Vacuous(_) => "follow vacuously",
            Self::Pushed => "follow only through a domain or range",
        }
    }
}

impl Surprise {
    pub(super) fn pair(&self) -> (Name, Name) {
        (self.sub, self.sup)
    }

    /// `is_new` if it has come since the file was opened.
    pub(super) fn diagnostic(
        &self,
        snapshot: &Snapshot,
        justification: &[StatementId],
        is_new: bool,
    ) -> Option<Diagnostic> {
        let subject = if self.sub == vocabulary::THING { self.sup } else { self.sub };
        let (location, statement) = snapshot.place_finding(subject, justification)?;
        let claim = Axiom::subsumption(self.sub, self.sup);
        let message = self.message(snapshot, &claim, justification);
        let mut diagnostic =
            Diagnostic::new(CODE, location, message).justified(snapshot, claim.clone(), justification)?;
        let expected = match &self.trap {
            Trap::Collapse { is_converse_stated: false } => {
                Axiom::EquivalentConcepts([self.sub, self.sup].map(Concept::Named).into())
            }
            _ => claim.clone(),
        };
        (diagnostic.level, diagnostic.subject) = (self.trap.level(), Some(subject));
        if self.trap == Trap::Pushed {
            Self::lay_on_domain(&mut diagnostic, snapshot, is_new && snapshot.recency(statement) > 0);
        }
        if let Trap::Vacuous(universal) = &self.trap {
            diagnostic.fixes.extend(demand_successor(snapshot, universal));
        }
        diagnostic.fixes.extend(snapshot.mark_as_expected(&expected, Some(statement), CODE));
        let forbid = snapshot
            .insert_after(Some(statement), &format!("forbid {}", snapshot.spell_axiom(snapshot.file(), &claim)));
        let title = format!("Forbid {}", snapshot.display_axiom(&claim));
        diagnostic.fixes.extend(forbid.map(|edit| CodeAction::fix(CODE, title, edit)));
        Some(diagnostic)
    }

    /// What one domain or range does is one hint, on that axiom. Only the edit that moves a concept is told more.
    fn lay_on_domain(diagnostic: &mut Diagnostic, snapshot: &Snapshot, is_edited: bool) {
        let is_domain = |&&it: &&StatementId| {
            snapshot.meaning(it).is_some_and(|it| it.axioms().iter().any(|it| domain_or_range(it).is_some()))
        };
        let Some(&domain) = diagnostic.justification.iter().find(is_domain) else { return };
        diagnostic.cause = Some(format!("{domain:?}"));
        match snapshot.locate(domain) {
            Some(location) if !is_edited => diagnostic.location = location,
            _ => diagnostic.level = Level::Information,
        }
    }

    fn message(&self, snapshot: &Snapshot, claim: &Axiom, justification: &[StatementId]) -> String {
        let (claim, sub, sup) = (snapshot.display_axiom(claim), snapshot.display(self.sub), snapshot.display(self.sup));
        match &self.trap {
            Trap::Collapse { .. } if self.sub == vocabulary::THING => {
                format!("{claim} follows: everything is in {sup}, so the name singles out nothing")
            }
            Trap::Collapse { is_converse_stated: true } => {
                format!("{claim} follows, against the stated direction: {sub} and {sup} collapse into one concept")
            }
            Trap::Collapse { is_converse_stated: false } => {
                format!("{claim} follows, and so does the reverse: {sub} and {sup} collapse into one concept")
            }
            Trap::Vacuous(Universal { role, filler, .. }) => {
                let restriction = snapshot.display_concept(&Concept::for_all(*role, filler.clone()));
                let role = snapshot.display_role(*role);
                format!(
                    "{claim} follows vacuously: {sub} can have no {role} successor at all, and whatever has none meets {restriction}"
                )
            }
            Trap::Pushed => {
                let mut axioms = justification.iter().filter_map(|&id| snapshot.meaning(id)).flat_map(|it| it.axioms());
                let cause = axioms.find(|axiom| domain_or_range(axiom).is_some());
                let cause = cause.map_or("a domain or range".into(), |axiom| snapshot.display_axiom(axiom));
                format!(
                    "{claim} follows only through {cause}: a domain or range checks nothing, it classifies whatever has the role"
                )
            }
        }
    }
}

/// Appends `⊓ ∃r.⊤` to the definition.
fn demand_successor(snapshot: &Snapshot, universal: &Universal) -> Option<CodeAction> {
    let (file, statement) = snapshot.syntax(universal.definition)?;
    let StatementKind::Axiom(axiom) = statement.kind() else { return None };
    let AxiomKind::Equivalent(mut sides) = axiom.kind() else { return None };
    let end = statement.locate(sides.nth(universal.side)?.outer_span()).end;
    let (defined, successor) = (Concept::Named(universal.defined), Concept::exists(universal.role, Concept::TOP));
    let title = format!(
        "Add {} to the definition of {}",
        snapshot.display_concept(&successor),
        snapshot.display(universal.defined)
    );
    // Spelling a conjunction gives the operator too in the file's style.
    let conjunction = snapshot.spell_concept(file, &Concept::and([defined.clone(), successor]));
    let text = conjunction.strip_prefix(&snapshot.spell_concept(file, &defined))?.to_owned();
    Some(CodeAction::fix(CODE, title, TextEdit { location: Location::new(file, end..end), text }))
}
