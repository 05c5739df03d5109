//! Drops the inclusions that other inclusions imply.
//!
//! `C ⊑ D` is a candidate if `C` is stated to be in something more specific than `D`. Only inclusions and the
//! characteristics of roles count, or each edge that relaxing added would go again. Being more specific can itself rest
//! on the candidate, as in a cycle, so the candidates are taken out together and those that no longer follow come back.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Budget, Concept, Interrupt, Name, Names, Order, Reasoner, Taxonomy, vocabulary};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Draft, axiom_of};
use crate::reasoning::session::Session;

/// An inclusion with a name for each side.
struct Edge<'a> {
    stated: &'a Axiom,
    sub: Name,
    sup: Name,
    id: AxiomId,
}

impl Draft {
    /// Keeps each annotated inclusion, and each direct edge of `hierarchy`.
    pub(super) fn reduce(
        &mut self,
        session: &mut Session,
        is_merged: bool,
        hierarchy: Option<&Taxonomy>,
    ) -> Result<(), Interrupt> {
        let left_out: Vec<_> = session.exclusions().into_iter().filter(|it| it.reason.drops_axiom()).collect();
        let ontology = session.reasoner.ontology();
        // What the reasoner leaves out of the whole must not be the reason for dropping something that it takes.
        let left_out: FxHashSet<&Axiom> = left_out.iter().filter_map(|it| Some(&**ontology.get(it.axiom)?)).collect();
        let background = ontology.iter().filter(|&(id, axiom)| match **axiom {
            _ if session.is_salvaged(id) || left_out.contains(&**axiom) => false,
            Axiom::RoleProperty(..) => true,
            Axiom::SubConcept(..) => !is_merged && !session.snapshot.is_own(session.source(id)),
            _ => false,
        });
        let mut graph = Graph::new(background.map(|(_, axiom)| axiom.clone()).collect(), &self.names);

        let (mut inclusions, mut annotated) = (Vec::new(), FxHashSet::default());
        for statement in &self.document.statements {
            if let Some(axiom @ Axiom::SubConcept(..)) = axiom_of(statement).filter(|it| !left_out.contains(it)) {
                inclusions.push(axiom);
                annotated.extend((!statement.annotations.is_empty()).then_some(axiom));
            }
        }
        let is_direct = |axiom: &Axiom| match (hierarchy, axiom) {
            (Some(taxonomy), &Axiom::SubConcept(Concept::Named(sub), Concept::Named(sup))) => {
                sup != vocabulary::THING && taxonomy.parents(sub).contains(&taxonomy.leader(sup))
            }
            _ => false,
        };
        let edges = graph.add(inclusions);
        let mut candidates = graph.candidates(edges, &session.budget)?;
        candidates.retain(|edge| !annotated.contains(edge.stated) && !is_direct(edge.stated));
        let implied = graph.implied(candidates, &session.budget)?;

        // A bare copy of an annotated inclusion says nothing more.
        let dropped: FxHashSet<Axiom> = implied.into_iter().chain(annotated).cloned().collect();
        let is_dropped = |it: &_| axiom_of(it).is_some_and(|axiom| dropped.contains(axiom));
        self.document.statements.retain(|it| !it.annotations.is_empty() || !is_dropped(it));
        Ok(())
    }
}

/// A reasoner over inclusions, in which expressions have names so that one classification compares them all.
struct Graph<'a> {
    reasoner: Reasoner,
    names: Names,
    expressions: FxHashMap<&'a Concept, Name>,
}

impl<'a> Graph<'a> {
    fn new(reasoner: Reasoner, names: &Names) -> Self {
        Self { reasoner, names: names.clone(), expressions: FxHashMap::default() }
    }

    fn name(&mut self, concept: &'a Concept) -> Name {
        let number = self.expressions.len();
        concept.as_name().unwrap_or_else(|| {
            *self.expressions.entry(concept).or_insert_with(|| {
                let mut unused = (0..).map(|attempt| format!("urn:dlsp:expression:{number}:{attempt}"));
                let iri = unused.find(|iri| self.names.get(iri).is_none()).unwrap_or_default();
                let name = self.names.intern(&iri);
                self.reasoner.add(Arc::new(Axiom::EquivalentConcepts([Concept::Named(name), concept.clone()].into())));
                name
            })
        })
    }

    /// Gives the edges by their left sides. The only inclusion of a name can be no candidate, and needs no names.
    fn add(&mut self, inclusions: Vec<&'a Axiom>) -> Vec<Vec<Edge<'a>>> {
        let (mut by_sub, mut seen) = (IndexMap::<_, Vec<_>, FxBuildHasher>::default(), FxHashSet::default());
        for axiom in inclusions.into_iter().filter(|&axiom| seen.insert(axiom)) {
            if let Axiom::SubConcept(sub, sup) = axiom {
                by_sub.entry(sub).or_default().push((axiom, sup));
            }
        }
        let edges = by_sub.into_iter().map(|(sub, inclusions)| match inclusions[..] {
            [(only, sup)] if sub.as_name().is_some() && sup.as_name().is_none() => {
                self.reasoner.add(Arc::new(only.clone()));
                Vec::new()
            }
            _ => inclusions.into_iter().map(|(stated, sup)| self.add_edge(stated, sub, sup)).collect(),
        });
        edges.collect()
    }

    fn add_edge(&mut self, stated: &'a Axiom, sub: &'a Concept, sup: &'a Concept) -> Edge<'a> {
        let (sub, sup) = (self.name(sub), self.name(sup));
        Edge { stated, sub, sup, id: self.reasoner.add(Arc::new(Axiom::subsumption(sub, sup))) }
    }

    fn classify(&mut self, budget: &Budget) -> Result<Taxonomy, Interrupt> {
        let classification = self.reasoner.classify(budget);
        classification.interrupt.map_or(Ok(classification.taxonomy), Err)
    }

    /// The edges that lead past something more specific: the target of a sibling, or for an expression on the left,
    /// anything above it that has inclusions of its own.
    fn candidates(&mut self, edges: Vec<Vec<Edge<'a>>>, budget: &Budget) -> Result<Vec<Edge<'a>>, Interrupt> {
        let taxonomy = self.classify(budget)?;
        let sources: FxHashSet<Name> = edges.iter().flatten().map(|edge| taxonomy.leader(edge.sub)).collect();
        let mut candidates = Vec::new();
        for siblings in edges {
            budget.check()?;
            let mut nearer: Vec<Name> = siblings.iter().filter(|it| it.sub != it.sup).map(|it| it.sup).collect();
            match siblings[..] {
                [Edge { stated: Axiom::SubConcept(left, _), sub, .. }, ..] if left.as_name().is_none() => {
                    nearer.extend(taxonomy.ancestors(sub).into_iter().filter(|it| sources.contains(it)));
                }
                [_] => nearer.clear(),
                _ => {}
            }
            let passed: FxHashSet<Name> = nearer.into_iter().flat_map(|it| taxonomy.ancestors(it)).collect();
            let is_candidate = |it: &Edge<'_>| it.sub == it.sup || passed.contains(&taxonomy.leader(it.sup));
            candidates.extend(siblings.into_iter().filter(is_candidate));
        }
        Ok(candidates)
    }

    /// Candidates that all follow from what stays without them, and to which no other can be added.
    fn implied(&mut self, candidates: Vec<Edge<'a>>, budget: &Budget) -> Result<Vec<&'a Axiom>, Interrupt> {
        candidates.iter().for_each(|edge| self.reasoner.remove(edge.id));
        let taxonomy = self.classify(budget)?;
        let (mut implied, mut lost): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|edge| taxonomy.is_subsumed(edge.sub, edge.sup));
        // Which edge of a cycle stays must not depend on the order of the file.
        lost.order_by_cached_key(|edge| dlsp_owl::axiom_to_functional(edge.stated, &self.names));
        let mut restored = Vec::new();
        lost.into_iter().try_for_each(|edge| self.settle(edge, budget, &mut implied, &mut restored))?;
        // One that came back early may follow from a later one.
        for edge in restored {
            self.reasoner.remove(edge.id);
            self.settle(edge, budget, &mut implied, &mut Vec::new())?;
        }
        Ok(implied.into_iter().map(|edge| edge.stated).collect())
    }

    /// Puts an edge that is out back in, unless it follows.
    fn settle(
        &mut self,
        edge: Edge<'a>,
        budget: &Budget,
        implied: &mut Vec<Edge<'a>>,
        restored: &mut Vec<Edge<'a>>,
    ) -> Result<(), Interrupt> {
        let axiom = Axiom::subsumption(edge.sub, edge.sup);
        match self.reasoner.entails(&axiom, budget).decided()? {
            true => implied.push(edge),
            false => restored.push(Edge { id: self.reasoner.add(Arc::new(axiom)), ..edge }),
        }
        Ok(())
    }
}
