//! `misleading-notation`: text that parses, and means something else than in a textbook.
//!
//! The syntax gives the lookalikes. Here the other uses of their names decide, so `Functional(haskell)` passes.

use dlsp_reasoner::{Axiom, Concept, Kind, Name};
use dlsp_syntax::{Doubt, Lookalike, Operands, Span, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::in_statement;
use crate::ontology::closure::{Closure, Key, Use};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, CodeAction, Diagnostic};
use crate::source::resolve::{Meaning, Usage, split_iri};

/// Past this many, "all at once" is not offered on each of them, which would take quadratic space.
const MOST_FIXED_TOGETHER: usize = 100;

impl Snapshot {
    /// Those of this file only: a line in an import is its author's to mend.
    pub(super) fn misleading_notations(&self) -> Vec<Diagnostic> {
        let (file, Some(document)) = (self.own_file(), self.own_document()) else { return Vec::new() };
        let keyed = || document.lookalikes().map(|(statement, it)| (Closure::key_of(file, statement), statement, it));
        let keywords = keyed().filter(|(.., it)| matches!(it.doubt, Doubt::Keyword(..))).map(|(key, ..)| key).collect();
        let mut judge = Judge { closure: &self.closure, keywords, habits: FxHashMap::default() };
        let mut all = Vec::new();
        for (key, statement, lookalike) in keyed() {
            if judge.misleads(key, statement, lookalike) == Some(true) {
                let Lookalike { span, message, fix, .. } = lookalike;
                let mut diagnostic =
                    in_statement(file, statement, Code::MisleadingNotation, *span, message, fix.as_slice());
                self.respell_fixes(&mut diagnostic);
                all.push(diagnostic);
            }
        }
        self.apply_settings(&mut all);
        offer_all_at_once(&mut all);
        all
    }
}

fn offer_all_at_once(all: &mut [Diagnostic]) {
    let mut edits: Vec<_> = all.iter().filter_map(|it| it.fixes.first()?.edits.first().cloned()).collect();
    edits.dedup_by(|later, earlier| later.location.range.start < earlier.location.range.end);
    if (2..=MOST_FIXED_TOGETHER).contains(&edits.len()) {
        let title = format!("Rewrite all {} misleading notations as a textbook means them", edits.len());
        let action = CodeAction { title, kind: crate::ActionKind::Fix(Code::MisleadingNotation), edits };
        all.iter_mut().filter(|it| !it.fixes.is_empty()).for_each(|it| it.fixes.push(action.clone()));
    }
}

/// How a name is used, apart from the assertions that look like other axioms.
#[derive(Clone, Copy, Default)]
struct Habits {
    uses: usize,
    is_declared: bool,
    is_individual: bool,
    is_concept: bool,
    is_property: bool,
    /// In how many statements nothing but the other names tells its kind.
    links: usize,
    /// Whether it is treated as `⊤` and `⊥` never are: defined, placed under a name, or made disjoint.
    is_modelled: bool,
}

struct Judge<'a> {
    closure: &'a Closure,
    /// The statements that may have a keyword for a name.
    keywords: FxHashSet<Key>,
    habits: FxHashMap<Name, Habits>,
}

impl Judge<'_> {
    fn misleads(&mut self, key: Key, statement: Statement<'_>, lookalike: &Lookalike) -> Option<bool> {
        let entry = self.closure.entry(key);
        // It has an error already.
        if entry.meaning == Meaning::Nothing {
            return None;
        }
        let mentions = statement.names().zip(&entry.mentions);
        let inside = mentions.filter(|(written, _)| lookalike.span.contains(written.span()));
        let mut names: Vec<(Span, Name)> = inside.map(|(written, mention)| (written.span(), mention.name)).collect();
        let mut take = |span| names.iter().position(|(it, _)| *it == span).map(|at| names.remove(at).1);
        Some(match lookalike.doubt {
            Doubt::Keyword(word, operands) => {
                let word = take(word)?;
                let names: Vec<_> = names.iter().map(|(_, name)| *name).collect();
                self.habits(word).uses == 0 && self.are_operands(word, operands, &names)
            }
            Doubt::Constant(name) => self.is_constant(take(name)?),
            Doubt::Notation(name) => !self.habits(take(name)?).is_declared,
            Doubt::Inverse(name) => self.is_inverse(take(name)?),
            Doubt::ComparedAsIndividuals => {
                let is_different =
                    matches!(entry.meaning.axioms(), [it] if matches!(**it, Axiom::DifferentIndividuals(_)));
                self.are_no_individuals(&names, is_different)
            }
            Doubt::ComparedAsConcepts => self.are_individuals(&names),
            _ => false,
        })
    }

    fn local(&self, name: Name) -> &str {
        split_iri(self.closure.names.iri(name)).1
    }

    /// A capital and then small letters, or a lone capital.
    fn looks_like_concept(&self, name: Name) -> bool {
        let local = self.local(name);
        let is_shouted =
            local.chars().filter(|it| it.is_uppercase()).count() > 1 && !local.contains(char::is_lowercase);
        local.starts_with(char::is_uppercase) && !is_shouted
    }

    /// `r`, `S₁`, `hasPart` or `part_of`.
    fn looks_like_role(&self, name: Name) -> bool {
        let local = self.local(name);
        let is_letter = local.chars().filter(|it| it.is_alphabetic()).count() == 1;
        let is_having = local.strip_prefix("has").is_some_and(|rest| rest.starts_with(|it: char| !it.is_lowercase()));
        let is_phrase = is_having || ["Of", "_of", "-of", "To", "By", "In"].iter().any(|it| local.ends_with(it));
        is_letter && local.starts_with(['p', 'q', 'r', 's', 't', 'f', 'P', 'Q', 'R', 'S', 'T', 'U'])
            || is_phrase && local.starts_with(char::is_lowercase)
    }

    fn are_operands(&mut self, word: Name, operands: Operands, names: &[Name]) -> bool {
        let habits: Vec<_> = names.iter().map(|&name| self.habits(name)).collect();
        let is_only_individual = |it: &Habits| it.is_individual && !it.is_concept && !it.is_property;
        let is_unknown = |it: &Habits| !it.is_individual && !it.is_concept;
        match (operands, &habits[..]) {
            // An ontology may have a role `sameAs` of its own.
            (Operands::Anything, _) => self.local(word).starts_with(char::is_uppercase),
            _ if habits.iter().any(is_only_individual) => false,
            (Operands::Role, [first, ..]) => first.is_property || is_unknown(first) && self.looks_like_role(names[0]),
            (Operands::ConceptsOrRoles, _) => {
                habits.iter().any(|it| it.is_concept || it.is_property)
                    || names.iter().all(|&name| self.looks_like_concept(name) || self.looks_like_role(name))
            }
            _ => false,
        }
    }

    /// The operands of `≠` count as individuals by that use alone, so for it only the use as concepts tells.
    fn are_no_individuals(&mut self, names: &[(Span, Name)], is_different: bool) -> bool {
        let habits: Vec<_> = names.iter().map(|&(_, name)| self.habits(name)).collect();
        let is_other = |it: &Habits| it.is_concept || it.is_property;
        if is_different {
            let as_individual =
                |name| self.closure.uses(name).iter().filter(|it| it.usage == Usage::Used(Kind::Individual)).count();
            let is_punned =
                |name| self.closure.evidence(name).has(Usage::Declared(Kind::Individual)) || as_individual(name) > 1;
            return habits.iter().all(is_other) && !names.iter().any(|&(_, name)| is_punned(name));
        }
        let are_new = habits.iter().all(|it| it.uses == 1) && names.iter().all(|&(_, it)| self.looks_like_concept(it));
        !habits.iter().any(|it| it.is_individual) && (are_new || habits.iter().any(is_other))
    }

    fn are_individuals(&mut self, names: &[(Span, Name)]) -> bool {
        let habits: Vec<_> = names.iter().map(|&(_, name)| self.habits(name)).collect();
        let is_only_linked_here = |(it, &(_, name)): (&Habits, &(Span, Name))| {
            let evidence = self.closure.evidence(name);
            it.links == 1 && !it.is_property && !evidence.is_surely(Kind::Concept) && !evidence.has(Usage::Filler)
        };
        let are_letters = names.iter().all(|&(_, name)| matches!(self.local(name), "a" | "b" | "c"));
        habits.iter().zip(names).all(is_only_linked_here) && (are_letters || habits.iter().any(|it| it.is_individual))
    }

    fn is_constant(&mut self, name: Name) -> bool {
        let (habits, iri) = (self.habits(name), self.closure.names.iri(name));
        // In an exercise about `S` and `U`, `T` is the next letter.
        let is_concept = |letter| {
            let neighbour = self.closure.names.get(&[split_iri(iri).0, letter].concat());
            neighbour.is_some_and(|it| self.closure.evidence(it).is(Kind::Concept))
        };
        let is_in_series = self.local(name) == "T" && ["S", "U"].into_iter().any(is_concept);
        habits.is_concept
            && !(habits.is_declared || habits.is_individual || habits.is_property || habits.is_modelled || is_in_series)
    }

    /// `r-1`, unless it starts a series.
    fn is_inverse(&mut self, name: Name) -> bool {
        let (habits, names) = (self.habits(name), &self.closure.names);
        let next = names.get(&[names.iri(name).trim_end_matches('1'), "2"].concat());
        habits.is_property && !habits.is_declared && next.is_none_or(|next| self.closure.uses(next).is_empty())
    }

    fn habits(&mut self, name: Name) -> Habits {
        let (closure, keywords) = (self.closure, &self.keywords);
        *self.habits.entry(name).or_insert_with(|| {
            let evidence = closure.evidence(name);
            let mut habits = Habits { is_declared: evidence.is_declared(), ..Habits::default() };
            let counts = |it: &&Use| !(keywords.contains(&it.key) || it.usage == Usage::Other);
            for &Use { key, usage } in closure.uses(name).iter().filter(counts) {
                let is = |kind| usage == Usage::Used(kind) || usage == Usage::Declared(kind);
                let is_open = matches!(usage, Usage::Linked | Usage::Filler);
                habits.uses += 1;
                habits.links += usize::from(usage == Usage::Linked);
                habits.is_individual |= is(Kind::Individual);
                habits.is_concept |= is(Kind::Concept) || is_open && evidence.is(Kind::Concept);
                habits.is_property |= is(Kind::Role) || is(Kind::Attribute) || usage == Usage::Property;
                habits.is_property |= usage == Usage::Linked && evidence.is_property();
                habits.is_modelled |=
                    usage == Usage::Annotated || closure.entry(key).meaning.axioms().iter().any(|it| models(it, name));
            }
            habits
        })
    }
}

fn models(axiom: &Axiom, name: Name) -> bool {
    let is_it = |concept: &Concept| concept.as_name() == Some(name);
    let is_named = |concept: &Concept| concept.as_name().is_some();
    match axiom {
        Axiom::SubConcept(sub, Concept::And(parts)) => is_it(sub) && parts.iter().any(is_named),
        Axiom::SubConcept(sub, sup) => is_it(sub) && is_named(sup),
        Axiom::EquivalentConcepts(sides) => sides.first().is_some_and(is_it),
        Axiom::DisjointConcepts(members) | Axiom::Partition(_, members) => members.iter().any(is_it),
        _ => false,
    }
}
