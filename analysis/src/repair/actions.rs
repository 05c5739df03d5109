//! Repairs in words, and as code actions.

use std::ops::Range;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept, Weakening};
use dlsp_syntax::Document;

use super::{Change, Effect, Repair};
use crate::explain::Outline;
use crate::phrases::{counted, shorten_to};
use crate::{ActionKind, Code, CodeAction, Session, Snapshot};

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

    fn unwanted_claims(&self, range: &Range<usize>) -> Vec<(Code, Axiom)> {
        let mut claims = Vec::new();
        for diagnostic in self.diagnostics_at(range) {
            let is_new = |claim: &Axiom| claims.iter().all(|(_, earlier)| earlier != claim);
            let claim = diagnostic.claim.filter(|claim| diagnostic.code.has_unwanted_claim() && is_new(claim));
            claims.extend(claim.map(|claim| (diagnostic.code, claim)));
        }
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
        let Some((weakening, weaker)) = &change.weakening else { return format!("comment out {}", quoted(&shown)) };
        let document = Document::new(&shown);
        let part = |path: &[usize]| Some(&shown[Outline::of(document.statements().next()?)?.at(path)?.span().range()]);
        match weakening {
            Weakening::Drop(path) if let Some(part) = part(path) => {
                format!("drop {} from {}", quoted(part), quoted(&shown))
            }
            _ => format!("weaken {} to {}", quoted(&shown), quoted(&self.display_axiom(weaker))),
        }
    }

    fn title(&self, repair: &Repair) -> String {
        let changes: Vec<String> = repair.changes.iter().map(|change| self.describe_change(change)).collect();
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
    /// The best verified repairs of the findings that the range touches.
    pub fn repair_actions(&mut self, range: &Range<usize>) -> Vec<CodeAction> {
        let (codes, claims): (Vec<Code>, Vec<Axiom>) = self.snapshot.unwanted_claims(range).into_iter().unzip();
        let found = self.within(PATIENCE, |session| {
            session.repairs_in_all_forms(&claims, MOST_COMPARED, Some(CLASSIFICATION_TIME))
        });
        let action = |repair: &Repair| {
            let code = codes[claims.iter().position(|claim| *claim == repair.claim)?];
            Some(CodeAction {
                title: self.snapshot.title(repair),
                kind: ActionKind::Fix(code),
                edits: self.snapshot.repair_edits(repair)?,
            })
        };
        found.repairs.iter().filter_map(action).take(MOST_OFFERED).collect()
    }
}
