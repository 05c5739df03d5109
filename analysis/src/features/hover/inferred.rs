//! What follows about an individual beyond what is stated: its role and attribute values, and who it is the same as.
//! Listing that for everyone after each edit would be slow, so it is worked out when it is asked for.

use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept, Datum, Individual, Interrupt, Kind, Name, Order, Role, vocabulary};

use super::{Facts, Hover, LISTED};
use crate::features::views::ViewOffer;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{and_more, shorten};
use crate::output::{Inline, Text, ViewKind, ViewRequest};
use crate::reasoning::session::Session;

/// The rest of the hover or of the menu waits for it.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Inferred {
    values: Vec<Axiom>,
    equals: Vec<Name>,
    interrupt: Option<Interrupt>,
}

impl Snapshot {
    /// Whether an individual stands at the offset, and the reasoner is free to say more of it. Then
    /// [`Session::hover`] and [`Session::fact_offers`] add to what a snapshot knows.
    pub fn has_facts_at(&self, offset: usize) -> bool {
        self.is_current() && !self.results().is_inconsistent && self.individual_at(offset).is_some()
    }

    fn individual_at(&self, offset: usize) -> Option<Name> {
        self.occurrence_at(offset).filter(|it| self.kind_at(it) == Some(Kind::Individual)).map(|it| it.name)
    }
}

impl Session {
    /// As [`Snapshot::hover`], with the inferred facts about an individual.
    pub fn hover(&mut self, offset: usize) -> Option<Hover> {
        let inferred = self.snapshot.individual_at(offset).map(|name| self.inferred(name));
        self.snapshot.hover_with(offset, &inferred.unwrap_or_default())
    }

    /// An explanation for each inferred fact that the hover at the offset lists.
    pub fn fact_offers(&mut self, offset: usize) -> Vec<ViewOffer> {
        let Some(name) = self.snapshot.individual_at(offset) else { return Vec::new() };
        let (Inferred { values, equals, .. }, snapshot) = (self.inferred(name), &self.snapshot);
        let individual = snapshot.as_individual(name);
        let types =
            snapshot.results().realisation.iter().flat_map(|it| it.types(name)).filter(|&&it| it != vocabulary::THING);
        let types = types.map(|&it| Axiom::ConceptAssertion(Concept::Named(it), individual));
        let types = types.filter(|claim| snapshot.axioms_about(name).all(|stated| stated != claim));
        let equals =
            equals.into_iter().map(|it| Axiom::SameIndividuals([individual, snapshot.as_individual(it)].into()));
        let offer = |claim: Axiom| {
            let question = Some(snapshot.spell_axiom(snapshot.file(), &claim));
            let request = ViewRequest { kind: ViewKind::Explanation, offset, question };
            ViewOffer { title: format!("Explain why {}", snapshot.display_axiom(&claim)), request, explains: None }
        };
        types.take(LISTED).chain(values.into_iter().take(LISTED)).chain(equals.take(LISTED)).map(offer).collect()
    }

    fn inferred(&mut self, name: Name) -> Inferred {
        let (snapshot, individual) = (&self.snapshot, self.snapshot.as_individual(name));
        let mut facts = match self.reasoner.facts(&self.budget.clone().with_timeout(PATIENCE)) {
            Ok(Some(facts)) if facts.has_individual(individual) => facts,
            other => return Inferred { interrupt: other.err(), ..Inferred::default() },
        };
        let stated: Vec<&Axiom> = snapshot.axioms_about(name).collect();
        let mut values = Vec::new();
        for property in snapshot.entities().filter(|it| !vocabulary::is_built_in(it.name)) {
            if property.kind == Kind::Role {
                let role = Role::named(property.name);
                let links = facts.successors(individual, role);
                let links = links.iter().map(|&to| Axiom::RoleAssertion(role, individual, to));
                values.extend(links.filter(|link| !stated.contains(&link)));
            } else if property.kind == Kind::Attribute {
                let is_stated = |value: &Datum| {
                    stated.iter().any(|it| matches!(it, Axiom::AttributeAssertion(by, _, it) if *by == property.name && Datum::from(&**it) == *value))
                };
                for value in facts.values(individual, property.name).iter().filter(|value| !is_stated(value)) {
                    values.push(Axiom::AttributeAssertion(
                        property.name,
                        individual,
                        facts.literal(value, None).into(),
                    ));
                }
            }
        }
        values.order_by_cached_key(|axiom| snapshot.display_axiom(axiom));
        let equals = facts.equals(individual).iter().map(|it| it.name()).filter(|&it| it != name).collect();
        Inferred { values, equals, interrupt: facts.interrupt() }
    }
}

impl Snapshot {
    fn as_individual(&self, name: Name) -> Individual {
        if crate::source::resolve::is_anonymous(self.names().iri(name)) {
            Individual::Anonymous(name)
        } else {
            Individual::Named(name)
        }
    }

    pub(super) fn add_inferred(
        &self,
        name: Name,
        Inferred { values, equals, interrupt }: &Inferred,
        facts: &mut Facts,
    ) {
        if !values.is_empty() {
            let shown = values.iter().take(LISTED).map(|axiom| Inline::code(shorten(self.display_axiom(axiom))));
            facts.text("Inferred", Text::default().then_all(shown, ", ").then(and_more(values.len(), LISTED)));
        }
        facts.names(self, "Same as", equals.clone(), |other| {
            let has_other = |all: &[Individual]| all.iter().any(|it| it.name() == other);
            self.axioms_about(name).any(|axiom| matches!(axiom, Axiom::SameIndividuals(all) if has_other(all)))
        });
        if interrupt.is_some() {
            facts.0.push(Text::new(Inline::Emphasis("More may follow: there was no time to find all values.".into())));
        }
    }
}
