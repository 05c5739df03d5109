//! Repairs in words, and as code actions.

use std::ops::Range;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept, Weakening};
use dlsp_syntax::Document;

use super::{Change, Effect, Repair, Standpoint};
use crate::features::explain::Outline;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{counted, shorten_to};
use crate::output::{ActionKind, Code, CodeAction, Diagnostic, StatementId};
use crate::reasoning::session::Session;

/// One mistake can empty many concepts, and a repair of a few of them mends the rest.
const MOST_CLAIMS: usize = 4;
const MOST_COMPARED: usize = 16;
const MOST_OFFERED: usize = 8;
/// Editors ask for actions whenever the cursor moves, so the answer must come soon.
const PATIENCE: Duration = Duration::from_secs(3);
/// If classifying takes longer, the effects of a repair are taken from saturation.
const CLASSIFICATION_TIME: Duration = Duration::from_millis(500);
/// In characters.
const LONGEST_QUOTATION: usize = 80;

impl Snapshot {
    /// Whether [`Session::repair_actions`] has a finding to work on here, and would not have to wait for the reasoner.
    pub fn is_repairable(&self, range: &Range<usize>) -> bool {
        self.is_current() && !self.unwanted_claims(range).is_empty()
    }

    /// Each claim once, with the code and the justification of its finding.
    fn unwanted_claims(&self, range: &Range<usize>) -> Vec<(Code, Axiom, Vec<StatementId>)> {
        let mut claims: Vec<(Code, Axiom, _)> = Vec::new();
        for Diagnostic { code, claim, justification, .. } in self.findings_at(range) {
            let is_new = |claim: &Axiom| claims.iter().all(|(_, earlier, _)| earlier != claim);
            let claim = claim.filter(|claim| code.has_unwanted_claim() && is_new(claim));
            claims.extend(claim.map(|claim| (code, claim, justification)));
        }
        claims.truncate(MOST_CLAIMS);
        claims
    }

    /// What a repair is for, as a sentence in the imperative.
    pub fn describe_aim(&self, repair: &Repair) -> String {
        match &repair.claim {
            claim if *claim == Axiom::INCONSISTENCY => "Make the ontology consistent".to_owned(),
            Axiom::SubConcept(sub, sup) if *sup == Concept::BOTTOM => {
                format!("Make {} satisfiable", self.display_concept(sub))
            }
            claim => format!("Stop {} from following", self.display_axiom(claim)),
        }
    }

    /// What a change does, as the rest of a sentence in the imperative.
    pub fn describe_change(&self, change: &Change) -> String {
        let shown = self.display_axiom(&change.axiom);
        let Some((weakening, weaker)) = &change.weakening else {
            return format!("{} {}", self.removal_verb(change.citation.statement), quoted(&shown));
        };
        let document = Document::new(&shown);
        let part = |path: &[usize]| Some(&shown[Outline::of(document.statements().next()?)?.at(path)?.span().range()]);
        match weakening {
            Weakening::Drop(path) if let Some(part) = part(path) => {
                format!("drop {} from {}", quoted(part), quoted(&shown))
            }
            _ => format!("weaken {} to {}", quoted(&shown), quoted(&self.display_axiom(weaker))),
        }
    }

    fn title(&self, repair: &Repair, from: usize) -> String {
        let describe =
            |change: &Change| self.describe_change(change) + &self.if_distant(&change.citation.location, from);
        let changes: Vec<String> = repair.changes.iter().map(describe).collect();
        let (mut title, effect) = (changes.join(" and "), repair.describe_effect());
        title[..1].make_ascii_uppercase();
        if effect.is_empty() { title } else { format!("{title} ({effect})") }
    }
}

fn quoted(text: &str) -> String {
    format!("`{}`", shorten_to(text.to_owned(), LONGEST_QUOTATION))
}

impl Repair {
    /// Such as `fixes 3 concepts, loses 1 other subsumption`. Empty if it does nothing but refute its claim.
    pub fn describe_effect(&self) -> String {
        let Effect { broken_expectations, fixed, lost, .. } = self.effect;
        let fixed = if self.claim == Axiom::INCONSISTENCY { 0 } else { fixed };
        let counts = [
            ("breaks", broken_expectations, "expectation"),
            ("fixes", fixed, "concept"),
            ("loses", lost, "other subsumption"),
        ];
        let clauses = counts.into_iter().filter(|&(_, count, _)| count > 0);
        clauses.map(|(verb, count, noun)| format!("{verb} {}", counted(count, noun))).collect::<Vec<_>>().join(", ")
    }
}

impl Session {
    /// The best verified repairs of the findings that the range touches, or that its statement helps to cause.
    pub fn repair_actions(&mut self, range: &Range<usize>) -> Vec<CodeAction> {
        let unwanted = self.snapshot.unwanted_claims(range);
        let claims: Vec<Axiom> = unwanted.iter().map(|(_, claim, _)| claim.clone()).collect();
        let here = self.snapshot.statements_in(range.clone()).first().copied();
        let standpoint = here.map(|statement| {
            let reasons = unwanted.iter().map(|(_, claim, justification)| (claim, &justification[..]));
            Standpoint { statement, reasons: reasons.filter(|(_, it)| self.snapshot.is_among(statement, it)).collect() }
        });
        let found = self.within(PATIENCE, |session| {
            session.repairs_in_all_forms(&claims, MOST_COMPARED, Some(CLASSIFICATION_TIME), standpoint.as_ref())
        });
        let action = |repair: &Repair| {
            let code = unwanted.iter().find(|(_, claim, _)| *claim == repair.claim)?.0;
            Some(CodeAction {
                title: self.snapshot.title(repair, range.start),
                kind: ActionKind::Fix(code),
                edits: self.snapshot.repair_edits(repair)?,
            })
        };
        let mut actions: Vec<CodeAction> = Vec::new();
        for action in found.repairs.iter().filter_map(action) {
            if actions.len() < MOST_OFFERED && actions.iter().all(|earlier| earlier.edits != action.edits) {
                actions.push(action);
            }
        }
        actions
    }
}
