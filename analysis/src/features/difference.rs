//! What changed in meaning between two versions of an ontology.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, Concept, Individual, Interrupt, Name, Order, Realisation, Taxonomy, vocabulary};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::Snapshot;
use crate::output::{Block, Inline, Item, Page, Text};
use crate::reasoning::session::Session;

/// What one version says and the other does not. Only direct subsumptions and most specific types are listed, since
/// every other difference follows from one of those.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Surplus {
    /// If so, the lists of both versions are empty.
    pub is_inconsistent: bool,
    pub unsatisfiable: Vec<Name>,
    /// Pairs of a concept and its subsumer.
    pub subsumptions: Vec<(Name, Name)>,
    /// Pairs of an individual and its type.
    pub types: Vec<(Name, Name)>,
    /// Pairs of a role or attribute and one above it. An empty one is under the bottom role or attribute.
    pub roles: Vec<(Name, Name)>,
    /// The stated logical axioms, if they were [asked for](Difference::add_stated).
    pub stated: Vec<Arc<Axiom>>,
}

/// What a new version of an ontology says that the old did not, and the reverse.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    pub gained: Surplus,
    pub lost: Surplus,
}

struct Version {
    taxonomy: Taxonomy,
    realisation: Realisation,
    /// Of the roles, and of the attributes.
    properties: [Taxonomy; 2],
}

impl Difference {
    /// `new` must come from `old.load_beside`. Fails unless both are classified to the end.
    pub fn between(old: &mut Session, new: &mut Session) -> Result<Self, Interrupt> {
        Ok(match (Version::of(old)?, Version::of(new)?) {
            (Some(before), Some(after)) => {
                Self { gained: after.beyond(&before, &new.snapshot), lost: before.beyond(&after, &old.snapshot) }
            }
            (before, after) => {
                let alone = |is_inconsistent| Surplus { is_inconsistent, ..Surplus::default() };
                Self {
                    gained: alone(after.is_none() && before.is_some()),
                    lost: alone(before.is_none() && after.is_some()),
                }
            }
        })
    }

    /// Adds the logical axioms that only one version states, in whatever order and layout.
    pub fn add_stated(&mut self, old: &Snapshot, new: &Snapshot) {
        fn stated(snapshot: &Snapshot) -> impl Iterator<Item = &Arc<Axiom>> {
            snapshot.statements().flat_map(|(_, meaning)| meaning.axioms()).filter(|axiom| axiom.is_logical())
        }
        let beyond = |own, other| {
            let mut known: FxHashSet<_> = stated(other).map(|axiom| axiom.unordered()).collect();
            stated(own).filter(|axiom| known.insert(axiom.unordered())).cloned().collect()
        };
        (self.gained.stated, self.lost.stated) = (beyond(new, old), beyond(old, new));
    }

    /// Whether the two agree on the named concepts, roles and individuals. They may still differ on others.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A list for each kind of change. Takes the snapshots of the sessions that were compared.
    pub fn page(&self, old: &Snapshot, new: &Snapshot) -> Page {
        let mut page = Page::default();
        let summary = match (self.gained.is_inconsistent, self.lost.is_inconsistent) {
            (true, _) => Some("The ontology became inconsistent."),
            (_, true) => Some("The ontology stopped being inconsistent."),
            _ => self.is_empty().then_some("No subsumption, type or satisfiability changed."),
        };
        page.0.extend(summary.map(|summary| Block::Paragraph(Text::new(summary))));
        let [gained, lost] =
            [(&self.gained, new), (&self.lost, old)].map(|(surplus, snapshot)| surplus.lines(snapshot));
        let headings = [
            ["Became unsatisfiable", "No longer unsatisfiable"],
            ["Subsumptions gained", "Subsumptions lost"],
            ["Types gained", "Types lost"],
            ["Role inclusions gained", "Role inclusions lost"],
            ["Axioms added", "Axioms removed"],
        ];
        let lists = gained.into_iter().zip(lost).flat_map(<[_; 2]>::from);
        for (heading, mut lines) in headings.into_iter().flatten().zip(lists).filter(|(_, lines)| !lines.is_empty()) {
            lines.sort_unstable();
            page.push(Block::Heading(Text::new(format!("{heading} ({})", lines.len()))));
            page.push(Block::Bullets(
                lines.into_iter().map(|line| Item::from(Text::new(Inline::code(line)))).collect(),
            ));
        }
        page
    }
}

impl Surplus {
    fn lines(&self, snapshot: &Snapshot) -> [Vec<String>; 5] {
        let assertion =
            |individual, concept| Axiom::ConceptAssertion(Concept::Named(concept), Individual::Named(individual));
        [
            self.unsatisfiable.iter().map(|&name| snapshot.display(name)).collect(),
            self.subsumptions.iter().map(|&(sub, sup)| snapshot.display_axiom(&Axiom::subsumption(sub, sup))).collect(),
            self.types
                .iter()
                .map(|&(individual, concept)| snapshot.display_axiom(&assertion(individual, concept)))
                .collect(),
            self.roles.iter().map(|&(sub, sup)| snapshot.display_axiom(&Axiom::SubAttribute(sub, sup))).collect(),
            self.stated.iter().map(|axiom| snapshot.display_axiom(axiom)).collect(),
        ]
    }
}

impl Version {
    /// None for an inconsistent ontology.
    fn of(session: &mut Session) -> Result<Option<Self>, Interrupt> {
        let classification = session.reasoner.classify(&session.budget);
        if !classification.consistent.decided()? {
            return Ok(None);
        }
        classification.interrupt.map_or(Ok(()), Err)?;
        let realisation = session.reasoner.realise(&session.budget);
        realisation.interrupt.map_or(Ok(()), Err)?;
        let Session { reasoner, budget, .. } = session;
        let properties = [reasoner.classify_roles(budget)?, reasoner.classify_attributes(budget)?];
        Ok(Some(Self { taxonomy: classification.taxonomy, realisation, properties }))
    }

    /// Sorted by IRI, so that the order of statements does not show.
    fn beyond(&self, other: &Self, snapshot: &Snapshot) -> Surplus {
        let is_new = |name: &Name| !other.taxonomy.is_unsatisfiable(*name);
        let mut unsatisfiable: Vec<Name> = self.taxonomy.unsatisfiable().iter().copied().filter(is_new).collect();
        let mut subsumptions = subsumptions_beyond(&self.taxonomy, &other.taxonomy);
        let mut types = Vec::new();
        for individual in self.realisation.individuals() {
            let known = [other.realisation.types(individual), &[vocabulary::THING]].concat();
            let is_new = |&&concept: &&Name| !known.iter().any(|&known| other.taxonomy.is_subsumed(known, concept));
            types
                .extend(self.realisation.types(individual).iter().filter(is_new).map(|&concept| (individual, concept)));
        }
        let mut roles = Vec::new();
        let bottoms = [vocabulary::BOTTOM_ROLE, vocabulary::BOTTOM_ATTRIBUTE];
        for ((own, others), bottom) in self.properties.iter().zip(&other.properties).zip(bottoms) {
            let is_top = |name| matches!(name, vocabulary::TOP_ROLE | vocabulary::TOP_ATTRIBUTE);
            roles.extend(subsumptions_beyond(own, others).into_iter().filter(|&(_, sup)| !is_top(sup)));
            roles
                .extend(own.unsatisfiable().iter().filter(|&&it| !others.is_unsatisfiable(it)).map(|&it| (it, bottom)));
        }
        let iri = |name| snapshot.names().iri(name);
        unsatisfiable.order_by_key(|&name| iri(name));
        for pairs in [&mut subsumptions, &mut types, &mut roles] {
            pairs.order_by_key(|&(first, second)| (iri(first), iri(second)));
        }
        Surplus { is_inconsistent: false, unsatisfiable, subsumptions, types, roles, stated: Vec::new() }
    }
}

/// The direct subsumptions and equivalences of `taxonomy`, between satisfiable names, that do not hold in `other`.
pub(crate) fn subsumptions_beyond(taxonomy: &Taxonomy, other: &Taxonomy) -> Vec<(Name, Name)> {
    let mut pairs = Vec::new();
    for name in taxonomy.changed_since(other).into_iter().filter(|&name| !taxonomy.is_unsatisfiable(name)) {
        match taxonomy.leader(name) {
            leader if leader == name => pairs.extend(taxonomy.parents(name).iter().map(|&parent| (name, parent))),
            leader => pairs.extend([(name, leader), (leader, name)]),
        }
    }
    pairs.retain(|&(sub, sup)| !other.is_subsumed(sub, sup));
    pairs
}
