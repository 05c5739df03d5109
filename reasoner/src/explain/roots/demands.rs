//! Stated demands. `A ⊑ B ⊓ ∃r.C` demands an instance of `B` and one of `C` for each `A`, so `A` is unsatisfiable if
//! either is. Cutting such demands shows whether `A` has a reason of its own as well.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cause::emptiness;
use crate::explain::excerpt::Source;
use crate::locality::{AxiomIndex, Locality, Module};
use crate::{Axiom, AxiomId, Bound, Budget, Concept, Entity, Interrupt, Kind, Name, Ontology, Reasoner};

/// The concept with `⊤` for each name that it demands and that `cut` accepts. This never strengthens it.
fn sever(concept: &Concept, cut: &mut impl FnMut(Name) -> bool) -> Concept {
    match concept {
        Concept::Named(name) if cut(*name) => Concept::TOP,
        Concept::And(conjuncts) => Concept::and(conjuncts.iter().map(|conjunct| sever(conjunct, cut))),
        Concept::Exists(role, filler) => Concept::exists(*role, sever(filler, cut)),
        Concept::Count(Bound::AtLeast | Bound::Exactly, number @ 1.., role, filler) => match sever(filler, cut) {
            same if same == **filler => concept.clone(),
            weaker => Concept::Count(Bound::AtLeast, *number, *role, Box::new(weaker)),
        },
        _ => concept.clone(),
    }
}

type Inclusion<'a> = (Cow<'a, Concept>, Cow<'a, Concept>);

/// The inclusions that an axiom is made of, for the kinds that state demands. A ring stands for an equivalence, and a
/// disjunction on the left gives one for each disjunct. A partition also says that its parts are disjoint.
fn inclusions(axiom: &Axiom) -> Vec<Inclusion<'_>> {
    let stated = match axiom {
        Axiom::SubConcept(sub, sup) => vec![(sub, sup)],
        Axiom::EquivalentConcepts(concepts) => concepts.iter().zip(concepts.iter().cycle().skip(1)).collect(),
        Axiom::Partition(whole, parts) => {
            let whole: Cow<Concept> = Cow::Owned(Concept::Named(*whole));
            let cover = (whole.clone(), Cow::Owned(Concept::Or(parts.clone())));
            return parts.iter().map(|part| (Cow::Borrowed(part), whole.clone())).chain([cover]).collect();
        }
        _ => Vec::new(),
    };
    let cases = stated.into_iter().flat_map(|(sub, sup)| sub.disjuncts().map(move |case| (case, sup)));
    cases.map(|(sub, sup)| (Cow::Borrowed(sub), Cow::Borrowed(sup))).collect()
}

/// For each unsatisfiable concept that demands others, those others.
pub(super) fn stated_demands(
    ontology: &Ontology,
    unsatisfiable: &FxHashSet<Name>,
    admits: impl Fn(usize) -> bool,
) -> FxHashMap<Name, Vec<Name>> {
    let numbers: BTreeSet<usize> = unsatisfiable.iter().flat_map(|&name| ontology.numbers_mentioning(name)).collect();
    let mut demands = FxHashMap::<Name, Vec<Name>>::default();
    for (sub, sup) in numbers.into_iter().filter(|&number| admits(number)).flat_map(|n| inclusions(ontology.axiom(n))) {
        let Some(concept) = sub.as_name().filter(|name| unsatisfiable.contains(name)) else { continue };
        sever(&sup, &mut |name| {
            if name != concept && unsatisfiable.contains(&name) {
                demands.entry(concept).or_default().push(name);
            }
            false
        });
    }
    demands
}

/// The axioms around some unsatisfiable concepts, with every demand of one for another cut.
#[derive(Default)]
pub(super) struct Severed {
    reasoner: Reasoner,
    /// Each axiom's id in `reasoner`.
    held: FxHashMap<Arc<Axiom>, AxiomId>,
    /// From an id in `reasoner` to that of the stated axiom.
    sources: FxHashMap<AxiomId, AxiomId>,
    /// A justification in `reasoner`, or none for a satisfiable concept.
    verdicts: FxHashMap<Name, Option<Vec<AxiomId>>>,
}

impl Severed {
    pub(super) fn update(
        &mut self,
        ontology: &Ontology,
        concepts: &[Name],
        unsatisfiable: &FxHashSet<Name>,
        admits: impl Fn(usize) -> bool,
    ) {
        let is_unsatisfiable = |concept: &Concept| concept.as_name().is_some_and(|name| unsatisfiable.contains(&name));
        let is_cut_whole = |number: usize| match ontology.axiom(number) {
            Axiom::SubConcept(sub, sup) => is_unsatisfiable(sub) && is_unsatisfiable(sup),
            _ => false,
        };
        let seeds = concepts.iter().map(|&name| Entity { kind: Kind::Concept, name });
        let mut module =
            Module::new(ontology, Locality::Bottom, seeds, |number| admits(number) && !is_cut_whole(number));
        let held_before = self.held.len();
        let mut stale = std::mem::take(&mut self.held);
        while let Some((source, axiom)) = module.next_reachable().map(|number| ontology.stated(number)) {
            let inclusions = inclusions(&axiom);
            if !inclusions.iter().any(|(sub, _)| is_unsatisfiable(sub)) {
                self.hold(axiom, source, &mut stale);
                continue;
            }
            for (sub, sup) in inclusions {
                let owner = sub.as_name().filter(|name| unsatisfiable.contains(name));
                let sup = sever(&sup, &mut |name| owner.is_some_and(|it| it != name) && unsatisfiable.contains(&name));
                self.hold(Arc::new(Axiom::SubConcept(sub.into_owned(), sup)), source, &mut stale);
            }
            if let Axiom::Partition(_, parts) = &*axiom {
                self.hold(Arc::new(Axiom::DisjointConcepts(parts.clone())), source, &mut stale);
            }
        }
        let has_grown = self.held.len() + stale.len() > held_before;
        for id in stale.into_values() {
            self.reasoner.remove(id);
            self.sources.remove(&id);
        }
        self.verdicts.retain(|_, verdict| match verdict {
            Some(justification) => justification.iter().all(|id| self.sources.contains_key(id)),
            None => !has_grown,
        });
    }

    fn hold(&mut self, axiom: Arc<Axiom>, source: AxiomId, stale: &mut FxHashMap<Arc<Axiom>, AxiomId>) {
        if let std::collections::hash_map::Entry::Vacant(entry) = self.held.entry(axiom) {
            let id = stale.remove(entry.key()).unwrap_or_else(|| self.reasoner.add(entry.key().clone()));
            self.sources.insert(*entry.insert(id), source);
        }
    }

    /// Stated axioms that make the concept unsatisfiable even so.
    pub(super) fn own_reason(&mut self, concept: Name, budget: &Budget) -> Result<Option<Vec<AxiomId>>, Interrupt> {
        if !self.verdicts.contains_key(&concept) {
            let verdict = if self.reasoner.is_satisfiable(&Concept::Named(concept), budget).decided()? {
                None
            } else {
                Some(emptiness(concept, budget).justify_entailed(&mut self.reasoner, |_| true)?.ids().collect())
            };
            self.verdicts.insert(concept, verdict);
        }
        Ok(self.verdicts[&concept].as_ref().map(|ids| {
            let mut sources: Vec<AxiomId> = ids.iter().map(|id| self.sources[id]).collect();
            sources.sort_unstable();
            sources.dedup();
            sources
        }))
    }
}
