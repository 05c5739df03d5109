//! Models and counter-models, as a table, a graph or a line.

use dlsp_reasoner::{Axiom, Concept, CounterModel, Interpretation, Interrupt, Kind, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::textbook::NoReport;
use crate::ontology::snapshot::{Citation, Snapshot};
use crate::output::phrases::{counted, with_code};
use crate::output::{Block, Edge, Graph, Inline, Location, Node, Page, Text, Tone, View};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

/// The elements that a picture holds unless more are asked for.
pub(crate) const USUAL_SIZE: usize = 25;
/// An element with more concepts than this shows only its most specific ones.
const MOST_CONCEPTS: usize = 12;
const FACTS_IN_A_LINE: usize = 8;

/// An interpretation in the user's names. Every string in it is literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    pub title: String,
    /// Whether the whole interpretation is a model. If not, it is the start of one.
    pub is_model: bool,
    /// The element that the question is about comes first.
    pub elements: Vec<PictureElement>,
    /// How many elements are left out.
    pub omitted: usize,
    /// Sentences on what the picture shows, and how far it can be trusted.
    pub notes: Vec<String>,
}

/// One element of the domain, with what holds of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureElement {
    /// The individuals that it stands for, or else `x` and a number.
    pub name: String,
    pub concepts: Vec<String>,
    /// Roles with the index of the successor, or none for one that is left out.
    pub successors: Vec<(String, Option<usize>)>,
    /// Attributes with their values.
    pub values: Vec<(String, String)>,
    pub location: Option<Location>,
}

impl Session {
    /// A model of a concept, or a counter-model of an axiom, checked against the axioms and cut to `most` elements.
    /// None if there is none. With `⊤`, it is a model of the whole ontology.
    pub fn model(&mut self, query: &Query, most: usize) -> Result<Option<Picture>, Interrupt> {
        let question = query.as_question();
        let Some(model) = self.reasoner.counter_model(&question, &self.budget)? else { return Ok(None) };
        let mut picture = Picture::new(&self.snapshot, &model.interpretation, &question, most, None);
        if !model.is_model {
            (picture.is_model, picture.title) = (false, picture.title.replacen("A ", "The start of a ", 1));
        }
        let broken = model.broken.first().and_then(|&axiom| self.citation(axiom));
        let is_whole = self.caveats(None).is_empty();
        picture.notes.push(verdict(&model, broken, is_whole));
        Ok(Some(picture))
    }

    pub(crate) fn model_view(&mut self, query: &Query) -> Result<View, String> {
        match self.model(query, USUAL_SIZE) {
            Ok(Some(picture)) => Ok(picture.view()),
            Ok(None) => Err(NoReport::Refused(self.why_no_model(query)).sentence()),
            Err(interrupt) => Err(NoReport::from(interrupt).sentence()),
        }
    }

    /// For a query to which [`Self::model`] gave nothing.
    pub fn why_no_model(&mut self, query: &Query) -> String {
        match query {
            _ if self.reasoner.is_consistent(&self.budget).decided() == Ok(false) => {
                "the ontology is inconsistent, so it has no model".into()
            }
            Query::Concept(concept) => format!("`{}` is unsatisfiable", self.snapshot.display_concept(concept)),
            Query::Axiom(axiom) => {
                format!("`{}` follows, so it has no counter-model", self.snapshot.display_axiom(axiom))
            }
        }
    }
}

/// How far the model can be trusted. `broken` is an axiom that fails in what is drawn.
fn verdict(model: &CounterModel, broken: Option<Citation>, is_whole: bool) -> String {
    if !model.is_model {
        let flaw = broken.map(|axiom| format!(" Taken as drawn, it breaks `{}`.", axiom.text)).unwrap_or_default();
        format!(
            "No finite model was found. This is the start of an infinite one, or of one too large to draw: an edge back \
             to an earlier element stands for a fresh copy of it.{flaw}"
        )
    } else if model.unchecked.is_empty() && !is_whole {
        "Checked, but not against what is left out, which may not hold in this model.".into()
    } else if model.unchecked.is_empty() {
        "Checked: every axiom holds in this model.".into()
    } else {
        let unchecked = counted(model.unchecked.len(), "axiom");
        format!("Checked, but for {unchecked} that cannot be evaluated, as with a datatype outside OWL 2.")
    }
}

impl Picture {
    /// `numbers` gives each unnamed element its number. By default they are counted as they come.
    pub(crate) fn new(
        snapshot: &Snapshot,
        model: &Interpretation,
        question: &Axiom,
        most: usize,
        numbers: Option<&[usize]>,
    ) -> Self {
        let shown = selection(model, question, most);
        let index: FxHashMap<usize, usize> = shown.iter().copied().zip(0..).collect();
        let mut asked = FxHashSet::default();
        question.for_each_entity(&mut |entity| _ = asked.insert(entity.name));
        let (mut unnamed, mut is_abridged, mut elements) = (0.., false, Vec::new());
        for &at in &shown {
            let element = &model.elements[at];
            let individuals = element.individuals.iter().map(|individual| snapshot.display(individual.name()));
            let name = match sorted(individuals.collect()).join(" = ") {
                name if name.is_empty() => {
                    format!("x{}", numbers.map_or_else(|| unnamed.next().unwrap_or(0), |all| all[at]))
                }
                name => name,
            };
            let concepts = if most > USUAL_SIZE {
                element.concepts.clone()
            } else {
                abridged(snapshot, &element.concepts, &asked)
            };
            is_abridged |= concepts.len() < element.concepts.len();
            let value =
                |(attribute, value): &(Name, _)| (snapshot.display(*attribute), snapshot.display_literal(value));
            let successor = |(role, to): &(Name, usize)| (snapshot.display(*role), index.get(to).copied());
            elements.push(PictureElement {
                name,
                concepts: sorted(concepts.into_iter().map(|concept| snapshot.display(concept)).collect()),
                successors: sorted(element.successors.iter().map(successor).collect()),
                values: sorted(element.values.iter().map(value).collect()),
                location: element.individuals.first().and_then(|it| Some(snapshot.definition(it.name())?.location)),
            });
        }
        let omitted = model.elements.len() - shown.len();
        let (title, point) = caption(snapshot, question, elements.first().map_or("", |first| &first.name));
        let notes = [
            point,
            (omitted > 0).then(|| format!("Not shown: {}.", counted(omitted, "other element"))),
            is_abridged.then(|| "Where an element is in many concepts, only the most specific are shown.".into()),
        ];
        Self { title, is_model: true, elements, omitted, notes: notes.into_iter().flatten().collect() }
    }

    /// The page and the graph together.
    pub fn view(&self) -> View {
        View { title: self.title.clone(), page: self.page(), graph: Some(self.graph()), ..View::default() }
    }

    /// A table, then the notes.
    pub fn page(&self) -> Page {
        let listed = |items: Vec<String>| Text::default().then_all(items.into_iter().map(Inline::code), ", ");
        let row = |element: &PictureElement| {
            let successors = element.successors.iter().map(|(role, to)| format!("{role} → {}", self.name(*to)));
            let values = element.values.iter().map(|(attribute, value)| format!("{attribute} → {value}"));
            let name = Text::new(Inline::Code(element.name.clone(), element.location.clone()));
            vec![name, listed(element.concepts.clone()), listed(successors.chain(values).collect())]
        };
        let header = ["Element", "Concepts", "Successors"].map(Text::new).into();
        let table = Block::Table { header, rows: self.elements.iter().map(row).collect() };
        Page([table].into_iter().chain(self.notes.iter().map(|note| Block::Paragraph(with_code(note)))).collect())
    }

    /// A node for each element. In the start of an infinite model, an edge back is dashed.
    fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for (from, element) in self.elements.iter().enumerate() {
            let values = element.values.iter().map(|(attribute, value)| format!("{attribute} → {value}"));
            let cut = element.successors.iter().filter(|(_, to)| to.is_none()).map(|(role, _)| format!("{role} → …"));
            graph.nodes.push(Node {
                title: element.name.clone(),
                details: element.concepts.iter().cloned().chain(values).chain(cut).collect(),
                tone: if from == 0 { Tone::Focus } else { Tone::Plain },
                location: element.location.clone(),
            });
            // The roles between one pair of elements share an arrow.
            let first = graph.edges.len();
            for (role, to) in element.successors.iter().filter_map(|(role, to)| Some((role, (*to)?))) {
                match graph.edges[first..].iter_mut().find(|edge| edge.to == to) {
                    Some(edge) => edge.label = format!("{}, {role}", edge.label),
                    None => {
                        graph.edges.push(Edge { from, to, label: role.clone(), dashed: !self.is_model && to <= from })
                    }
                }
            }
        }
        graph
    }

    /// The first few facts, as assertions.
    pub(crate) fn line(&self, is_model: bool) -> String {
        let mut facts = Vec::new();
        for element @ PictureElement { name, .. } in &self.elements {
            facts.extend((!element.concepts.is_empty()).then(|| format!("{name} : {}", element.concepts.join(" ⊓ "))));
            facts.extend(element.successors.iter().map(|(role, to)| format!("{role}({name}, {})", self.name(*to))));
            facts.extend(element.values.iter().map(|(attribute, value)| format!("{attribute}({name}, {value})")));
        }
        if facts.is_empty() {
            facts.extend(self.elements.iter().map(|element| format!("{} : ⊤", element.name)));
        }
        let is_cut = facts.len() > FACTS_IN_A_LINE || self.omitted > 0 || !is_model;
        facts.truncate(FACTS_IN_A_LINE);
        facts.join(", ") + if is_cut { ", …" } else { "" }
    }

    fn name(&self, element: Option<usize>) -> &str {
        element.map_or("…", |at| &self.elements[at].name)
    }
}

/// The elements to show, nearest to those of the question first. The rest are shown only for a model of the ontology.
fn selection(model: &Interpretation, question: &Axiom, most: usize) -> Vec<usize> {
    let mut shown = Vec::from_iter((!question.is_assertion()).then_some(model.witness));
    question.for_each_entity(&mut |entity| {
        let is_here = |element: &dlsp_reasoner::Element| element.individuals.iter().any(|it| it.name() == entity.name);
        shown.extend((entity.kind == Kind::Individual).then(|| model.elements.iter().position(is_here)).flatten());
    });
    let is_about_elements = matches!(question, Axiom::SubConcept(..)) || question.is_assertion();
    if *question == Axiom::INCONSISTENCY || !is_about_elements {
        shown.extend(0..model.elements.len());
    }
    let mut seen = FxHashSet::default();
    shown.retain(|&at| at < model.elements.len() && seen.insert(at));
    let mut predecessors = vec![Vec::new(); model.elements.len()];
    for (from, element) in model.elements.iter().enumerate() {
        element.successors.iter().for_each(|&(_, to)| predecessors[to].push(from));
    }
    let (focus, owned, mut next) = (shown.len(), reached_from_individuals(model), 0);
    while let Some(&at) = shown.get(next).filter(|_| shown.len() < most.min(model.elements.len())) {
        let successors = model.elements[at].successors.iter().map(|&(_, to)| to);
        // A predecessor may be there for an inverse role. But one that belongs to an individual only shares this element.
        let leading_here = predecessors[at].iter().copied().filter(|&from| next < focus || !owned[from]);
        shown.extend(successors.chain(leading_here).filter(|&other| seen.insert(other)));
        next += 1;
    }
    shown.truncate(most);
    shown
}

fn reached_from_individuals(model: &Interpretation) -> Vec<bool> {
    let mut reached: Vec<bool> = model.elements.iter().map(|element| !element.individuals.is_empty()).collect();
    let mut pending: Vec<usize> = (0..reached.len()).filter(|&at| reached[at]).collect();
    while let Some(at) = pending.pop() {
        let successors = model.elements[at].successors.iter().map(|&(_, to)| to);
        pending.extend(successors.filter(|&to| !std::mem::replace(&mut reached[to], true)));
    }
    reached
}

fn abridged(snapshot: &Snapshot, concepts: &[Name], asked: &FxHashSet<Name>) -> Vec<Name> {
    let Some(taxonomy) = snapshot.taxonomy().filter(|_| concepts.len() > MOST_CONCEPTS) else {
        return concepts.to_vec();
    };
    let implied: FxHashSet<Name> = concepts.iter().flat_map(|&concept| taxonomy.parents(concept)).copied().collect();
    concepts.iter().copied().filter(|concept| asked.contains(concept) || !implied.contains(concept)).collect()
}

/// The title, and what to look at.
fn caption(snapshot: &Snapshot, question: &Axiom, witness: &str) -> (String, Option<String>) {
    let title = format!("A counter-model of {}", snapshot.display_axiom(question));
    match question {
        _ if *question == Axiom::INCONSISTENCY => ("A model of the ontology".into(), None),
        Axiom::SubConcept(concept, sup) if *sup == Concept::BOTTOM => {
            let concept = snapshot.display_concept(concept);
            (format!("A model of {concept}"), Some(format!("`{witness}` is in `{concept}`.")))
        }
        Axiom::SubConcept(sub, sup) => {
            let [sub, sup] = [sub, sup].map(|concept| snapshot.display_concept(concept));
            (title, Some(format!("`{witness}` is in `{sub}`, and not in `{sup}`.")))
        }
        _ => (title, Some(format!("`{}` is false here.", snapshot.display_axiom(question)))),
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
