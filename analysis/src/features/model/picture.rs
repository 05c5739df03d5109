//! Picks what to show of an interpretation, and puts it in the user's names.

use dlsp_reasoner::{Axiom, Concept, CounterModel, Element, Excerpt, Interpretation, Kind, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Extent, Picture, PictureElement, USUAL_SIZE};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::counted;

/// An element with more concepts than this shows only its most specific ones.
const MOST_CONCEPTS: usize = 6;
/// A model with more edges than this shows only those that the others follow from.
const MOST_EDGES: usize = 12;

impl Picture {
    pub(crate) fn of(snapshot: &Snapshot, model: &CounterModel, question: &Axiom, extent: Extent, most: usize) -> Self {
        let (whole, focus) = (&model.interpretation, model.focus.as_ref());
        let marked = focus.map_or(&[][..], |focus| &focus.elements);
        // In the start of an infinite model, what is left out could be what matters.
        let mut picture = if extent == Extent::Reduced && model.is_model && !marked.is_empty() {
            Self::reduced(snapshot, whole, question, &marked[..most.min(marked.len())])
        } else {
            let first = marked.iter().map(|excerpt| excerpt.index).collect();
            let shown = selection(whole, question, first, matches!(extent, Extent::Outline | Extent::Whole), most);
            let mut excerpts = excerpts(whole, &shown);
            let is_brief = extent == Extent::Outline || extent != Extent::Whole && most <= USUAL_SIZE;
            let notes = if is_brief { shorten(snapshot, Some(model), question, &mut excerpts) } else { Vec::new() };
            for (excerpt, mark) in excerpts.iter_mut().zip(marked).filter(|_| model.is_model) {
                excerpt.is_culprit = mark.is_culprit;
            }
            Self::new(snapshot, whole, question, &excerpts, None).noting(notes)
        };
        if let Some((Concept::Named(one), Concept::Not(other))) = focus.and_then(|focus| focus.sides.as_ref())
            && let (Axiom::DisjointConcepts(_), Some(first)) = (question, picture.elements.first())
        {
            let (one, other) = (snapshot.display(*one), snapshot.display_concept(other));
            picture.notes[0] += &format!(" `{}` is in both `{one}` and `{other}`.", first.name);
        }
        let sides = focus.and_then(|focus| focus.sides.as_ref()).filter(|_| picture.is_reduced);
        picture.goal = sides.and_then(|(_, sup)| sup.as_name()).map(|goal| snapshot.display(goal));
        picture
    }

    /// `numbers` gives each unnamed element the number that it has in the tableau.
    pub(crate) fn of_branch(snapshot: &Snapshot, model: &Interpretation, question: &Axiom, numbers: &[usize]) -> Self {
        let mut excerpts = excerpts(model, &selection(model, question, Vec::new(), false, USUAL_SIZE));
        let notes = shorten(snapshot, None, question, &mut excerpts);
        Self::new(snapshot, model, question, &excerpts, Some(numbers)).noting(notes)
    }

    fn reduced(snapshot: &Snapshot, model: &Interpretation, question: &Axiom, excerpts: &[Excerpt]) -> Self {
        let mut picture = Self::new(snapshot, model, question, excerpts, None);
        let (mut names, mut edges) = (0, 0);
        for (shown, excerpt) in picture.elements.iter().zip(excerpts) {
            let element = &model.elements[excerpt.index];
            let drawn = shown.successors.iter().filter(|(_, to)| to.is_some()).count() + shown.values.len();
            names += element.concepts.len().saturating_sub(shown.concepts.len());
            edges += (element.successors.len() + element.values.len()).saturating_sub(drawn);
        }
        picture.is_reduced = true;
        if names + edges > 0 {
            let parts =
                [(names, "more concept"), (edges, "more successor")].into_iter().filter(|&(count, _)| count > 0);
            let parts: Vec<String> = parts.map(|(count, noun)| counted(count, noun)).collect();
            let hidden = format!("In the whole model these elements have {}.", parts.join(" and "));
            match picture.notes.last_mut().filter(|_| picture.omitted > 0) {
                Some(note) => *note += &format!(" {hidden}"),
                None => picture.notes.push(hidden),
            }
        }
        picture
    }

    fn new(
        snapshot: &Snapshot,
        model: &Interpretation,
        question: &Axiom,
        excerpts: &[Excerpt],
        numbers: Option<&[usize]>,
    ) -> Self {
        let index: FxHashMap<usize, usize> = excerpts.iter().map(|excerpt| excerpt.index).zip(0..).collect();
        let displayed = |names: &[Name]| sorted(names.iter().map(|&name| snapshot.display(name)).collect());
        let element = |(Excerpt { facts, lacks, cut, is_culprit, .. }, name): (&Excerpt, String)| {
            let value =
                |(attribute, value): &(Name, _)| (snapshot.display(*attribute), snapshot.display_literal(value));
            let successor = |(role, to): &(Name, usize)| (snapshot.display(*role), index.get(to).copied());
            let mut successors = sorted(facts.successors.iter().map(successor).collect());
            successors.extend(displayed(cut).into_iter().map(|role| (role, None)));
            PictureElement {
                name,
                concepts: displayed(&facts.concepts),
                successors,
                values: sorted(facts.values.iter().map(value).collect()),
                location: facts.individuals.first().and_then(|it| Some(snapshot.definition(it.name())?.location)),
                breaks: *is_culprit,
                lacks: displayed(lacks),
            }
        };
        let elements: Vec<_> = excerpts.iter().zip(names(snapshot, excerpts, numbers)).map(element).collect();
        let omitted = model.elements.len() - elements.len();
        let (title, point) = caption(snapshot, question, elements.first().map_or("", |first| &first.name));
        let notes = [point, (omitted > 0).then(|| format!("Not shown: {}.", counted(omitted, "other element")))];
        let (notes, reasons, gaps) = (notes.into_iter().flatten().collect(), Vec::new(), Vec::new());
        Self { title, is_model: true, elements, omitted, notes, is_reduced: false, reasons, gaps, goal: None }
    }

    fn noting(mut self, notes: Vec<String>) -> Self {
        self.notes.extend(notes);
        self
    }
}

/// The individuals that each element stands for, or else `x` and a number. By default they are counted as they come.
pub(super) fn names(snapshot: &Snapshot, excerpts: &[Excerpt], numbers: Option<&[usize]>) -> Vec<String> {
    let mut unnamed = 0..;
    let name = |excerpt: &Excerpt| {
        let individuals = excerpt.facts.individuals.iter().map(|individual| snapshot.display(individual.name()));
        match sorted(individuals.collect()).join(" = ") {
            name if !name.is_empty() => name,
            _ => format!("x{}", numbers.map_or_else(|| unnamed.next().unwrap_or(0), |all| all[excerpt.index])),
        }
    };
    excerpts.iter().map(name).collect()
}

fn excerpts(model: &Interpretation, shown: &[usize]) -> Vec<Excerpt> {
    shown.iter().map(|&index| Excerpt { index, facts: model.elements[index].clone(), ..Excerpt::default() }).collect()
}

/// Leaves out the names and edges that follow from others, where there are many, and gives the notes that say so.
fn shorten(
    snapshot: &Snapshot,
    model: Option<&CounterModel>,
    question: &Axiom,
    excerpts: &mut [Excerpt],
) -> Vec<String> {
    let mut asked = FxHashSet::default();
    question.for_each_entity(&mut |entity| _ = asked.insert(entity.name));
    let size = |all: &[Excerpt], count: fn(&Element) -> usize| all.iter().map(|it| count(&it.facts)).sum::<usize>();
    let sizes = |all: &[Excerpt]| [size(all, |it| it.concepts.len()), size(all, |it| it.successors.len())];
    let before = sizes(excerpts);
    let direct = model.and_then(|model| model.direct_edges.as_ref()).filter(|_| before[1] > MOST_EDGES);
    for Excerpt { index, facts, .. } in excerpts.iter_mut() {
        facts.concepts = abridged(snapshot, &facts.concepts, &asked);
        facts.successors.retain(|&(role, to)| direct.is_none_or(|direct| direct.contains(&(*index, role, to))));
    }
    let notes = [
        "Where an element is in many concepts, only the most specific are shown.",
        "Edges that follow from others by the role axioms are not shown.",
    ];
    let after = sizes(excerpts);
    (0..notes.len()).filter(|&at| after[at] < before[at]).map(|at| notes[at].into()).collect()
}

/// The elements to show after those in `shown`, nearest to the question first. The unconnected ones are shown only in
/// a whole model, or one of the ontology.
fn selection(
    model: &Interpretation,
    question: &Axiom,
    mut shown: Vec<usize>,
    is_whole: bool,
    most: usize,
) -> Vec<usize> {
    shown.extend((shown.is_empty() && !question.is_assertion()).then_some(model.witness));
    question.for_each_entity(&mut |entity| {
        let is_here = |element: &Element| element.individuals.iter().any(|it| it.name() == entity.name);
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
    shown.extend((0..model.elements.len()).filter(|at| is_whole && !seen.contains(at)));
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
