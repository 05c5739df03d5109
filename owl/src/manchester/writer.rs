//! Writes the Manchester syntax: the axioms that belong in no frame, then a frame for each entity.

use dlsp_reasoner::{Entity, Kind, Name, Names, vocabulary};
use rustc_hash::FxHashMap;

use super::rephrase::rephrase;
use super::{CHARACTERISTICS, CLASS_PAIRS, FACETS, FRAMES, LISTS, OTHER_PAIRS, RESTRICTIONS, word_for};
use crate::functional::write_literal;
use crate::prefixes::{Prefixes, is_anonymous, write_full};
use crate::problem::Problems;
use crate::term::forms::{object_form, untyped_form};
use crate::term::kinds::built_in_kind;
use crate::term::{Keyword as K, Term, lower};
use crate::{Document, Statement};

/// Where an axiom goes, under which heading, and as what text.
pub(super) struct Placed {
    /// None outside the frames.
    pub(super) frame: Option<Entity>,
    /// Empty for a declaration, which is the frame itself.
    pub(super) heading: &'static str,
    pub(super) text: String,
}

/// One line of a frame.
struct Item {
    heading: &'static str,
    text: String,
}

/// The items of each entity, in the order in which the entities first came.
#[derive(Default)]
struct Frames {
    items: Vec<(Entity, Vec<Item>)>,
    positions: FxHashMap<Entity, usize>,
}

impl Frames {
    /// Opens the frame if the entity has none yet.
    fn of(&mut self, entity: Entity) -> &mut Vec<Item> {
        let position = *self.positions.entry(entity).or_insert_with(|| {
            self.items.push((entity, Vec::new()));
            self.items.len() - 1
        });
        &mut self.items[position].1
    }
}

pub(crate) fn write(document: &Document, names: &Names, problems: &mut Problems) -> String {
    let mut writer =
        Writer { names, prefixes: Prefixes::new(&document.header.prefixes), kinds: FxHashMap::default(), problems };
    let mut out = writer.header(document);
    let mut frames = Frames::default();
    document.for_each_entity(&mut |entity| _ = writer.kinds.entry(entity.name).or_insert(entity.kind));
    for statement in &document.statements {
        writer.axiom(&lower::statement(statement), &mut frames, &mut out);
    }
    // The OWL API knows an anonymous individual, a top or bottom property, and a datatype outside OWL 2 only by its frame.
    document.for_each_entity(&mut |entity| {
        let is_known = vocabulary::is_built_in(entity.name) && !matches!(entity.kind, Kind::Role | Kind::Attribute);
        if !is_known && entity.kind != Kind::AnnotationProperty {
            frames.of(entity);
        }
    });
    for (entity, items) in &frames.items {
        writer.frame(*entity, items, &mut out);
    }
    out
}

/// One statement, whose subject has this kind. None if it would not be read back as it is.
pub(super) fn placed(
    statement: &Statement,
    subject: Option<Entity>,
    names: &Names,
    prefixes: Prefixes,
) -> Option<Placed> {
    let (term, kinds) = (lower::statement(statement), subject.iter().map(|it| (it.name, it.kind)).collect());
    let (keyword, annotations, operands) = term.parts()?;
    if let (K::Declaration, &[Term::Entity(kind, name)]) = (keyword, operands) {
        return Some(Placed { frame: Some(Entity { kind, name }), heading: "", text: String::new() });
    }
    let mut writer = Writer { names, prefixes, kinds, problems: &mut Problems::default() };
    let placed = writer.place(keyword, operands)?;
    Some(Placed { text: writer.annotations(annotations) + &placed.text, ..placed })
}

struct Writer<'a> {
    names: &'a Names,
    prefixes: Prefixes<'a>,
    /// For each name, the kind of the frame that takes its annotations.
    kinds: FxHashMap<Name, Kind>,
    problems: &'a mut Problems,
}

impl Writer<'_> {
    fn header(&self, document: &Document) -> String {
        let (header, mut out) = (&document.header, String::new());
        for (prefix, namespace) in &self.prefixes.declared {
            out.extend(["Prefix: ", prefix, ": "]);
            write_full(namespace, &mut out);
            out.push('\n');
        }
        out.push_str("\nOntology:");
        for iri in [&header.iri, &header.version].into_iter().map_while(Option::as_ref) {
            out.push(' ');
            write_full(iri, &mut out);
        }
        for import in &header.imports {
            out.push_str("\nImport: ");
            write_full(&import.iri, &mut out);
        }
        let annotations: Vec<_> = document.annotations.iter().map(|it| self.term(&lower::annotation(it))).collect();
        if !annotations.is_empty() {
            out.extend(["\nAnnotations:\n    ", &annotations.join(",\n    ")]);
        }
        out + "\n"
    }

    /// Puts an axiom into its frame, or writes it out if it belongs in none.
    fn axiom(&mut self, axiom: &Term, frames: &mut Frames, out: &mut String) {
        let Some((keyword, mut annotations, operands)) = axiom.parts() else { return };
        if matches!(keyword, K::Declaration | K::DLSafeRule) && !std::mem::take(&mut annotations).is_empty() {
            let noun = if keyword == K::Declaration { "declaration" } else { "rule" };
            let reason = format_args!("the annotations of a {noun}, which the Manchester syntax cannot hold");
            self.problems.left_out(None, reason);
        }
        if let (K::Declaration, &[Term::Entity(kind, name)]) = (keyword, operands) {
            frames.of(Entity { kind, name });
        } else if let Some(Placed { frame, heading, text }) = self.place(keyword, operands) {
            let text = self.annotations(annotations) + &text;
            match frame {
                Some(entity) => frames.of(entity).push(Item { heading, text }),
                // After a frame, the OWL API would take this for a section of it, and add its subject to the list.
                None => out.extend(["\n", heading, " ", &text, "\n"]),
            }
        }
    }

    fn frame(&self, Entity { kind, name }: Entity, items: &[Item], out: &mut String) {
        out.extend(["\n", word_for(&kind, &FRAMES).unwrap_or_default(), " ", &self.name(name)]);
        let mut previous = "";
        for Item { heading, text } in items {
            // After the axioms of a list, a comma would continue that list.
            if *heading == previous && !["DisjointUnionOf:", "HasKey:", "SubPropertyChain:"].contains(heading) {
                out.push(',');
            } else {
                out.extend(["\n    ", heading]);
            }
            out.extend(["\n        ", text]);
            previous = heading;
        }
        out.push('\n');
    }

    /// None if the axiom is left out, which is then reported.
    fn place(&mut self, written: K, operands: &[Term]) -> Option<Placed> {
        if let (K::AnnotationAssertion, [property, Term::Name(subject), value]) = (written, operands) {
            return self.place_annotation(*subject, property, value);
        }
        let keyword = untyped_form(written);
        if let Some(placed) = self.place_as_it_is(keyword, operands) {
            return Some(placed);
        }
        let Some(Term::Apply(keyword, operands)) = rephrase(keyword, operands).filter(|it| !it.is_too_deep()) else {
            self.problems.left_out(None, format_args!("{} on an expression, which has no frame", written.word()));
            return None;
        };
        self.problems.assumed(None, "written in an equivalent form, since an expression has no frame", written.word());
        self.place(keyword, &operands)
    }

    fn place_annotation(&mut self, name: Name, property: &Term, value: &Term) -> Option<Placed> {
        let kind = self.kinds.get(&name).copied().or(built_in_kind(name, self.names));
        let Some(kind) = kind.or(is_anonymous(self.names.iri(name)).then_some(Kind::Individual)) else {
            self.problems.left_out(None, "an annotation of an IRI that is no entity, which has no frame");
            return None;
        };
        let text = format!("{} {}", self.term(property), self.term(value));
        Some(Placed { frame: Some(Entity { kind, name }), heading: "Annotations:", text })
    }

    /// None if the subject of the frame would have to be an expression.
    fn place_as_it_is(&self, keyword: K, operands: &[Term]) -> Option<Placed> {
        let pair_heading = word_for(&keyword, &CLASS_PAIRS).or(word_for(&keyword, &OTHER_PAIRS));
        let under = |subject: &Term, heading, text| match *subject {
            Term::Entity(kind, name) => Some(Placed { frame: Some(Entity { kind, name }), heading, text }),
            _ => None,
        };
        match (keyword, operands) {
            (K::SubObjectPropertyOf, [Term::Apply(K::ObjectPropertyChain, chain), role]) => {
                under(role, "SubPropertyChain:", self.list(chain, " o "))
            }
            (K::SubClassOf, [sub @ Term::Apply(..), sup]) => under(sup, "SuperClassOf:", self.term(sub)),
            (K::SubObjectPropertyOf, [sub @ Term::Apply(..), sup]) => under(sup, "SuperPropertyOf:", self.term(sub)),
            (_, [first @ Term::Entity(..), second]) if let Some(heading) = pair_heading => {
                under(first, heading, self.term(second))
            }
            (K::InverseObjectProperties, [first, second]) => under(second, "InverseOf:", self.term(first)),
            (_, [role]) if let Some(word) = word_for(&keyword, &CHARACTERISTICS) => {
                under(role, "Characteristics:", word.to_owned())
            }
            (K::DisjointUnion, [class, parts @ ..]) => under(class, "DisjointUnionOf:", self.list(parts, ", ")),
            (K::HasKey, [class, Term::Apply(_, roles), Term::Apply(_, attributes)]) => {
                under(class, "HasKey:", self.list(&[&roles[..], attributes].concat(), ", "))
            }
            (K::ClassAssertion, [class, individual]) => under(individual, "Types:", self.term(class)),
            (K::ObjectPropertyAssertion | K::NegativeObjectPropertyAssertion, [property, subject, value]) => {
                let sign = if keyword == K::ObjectPropertyAssertion { "" } else { "not " };
                under(subject, "Facts:", format!("{sign}{} {}", self.term(property), self.term(value)))
            }
            (K::DLSafeRule, [Term::Apply(_, body), Term::Apply(_, head)]) => {
                let text = format!("{} -> {}", self.list(body, ", "), self.list(head, ", "));
                Some(Placed { frame: None, heading: "Rule:", text })
            }
            _ => word_for(&keyword, &LISTS).map(|heading| Placed {
                frame: None,
                heading,
                text: self.list(operands, ", "),
            }),
        }
    }

    fn annotations(&self, annotations: &[Term]) -> String {
        if annotations.is_empty() { String::new() } else { format!("Annotations: {} ", self.list(annotations, ", ")) }
    }

    fn list(&self, terms: &[Term], separator: &str) -> String {
        terms.iter().map(|term| self.term(term)).collect::<Vec<_>>().join(separator)
    }

    fn name(&self, name: Name) -> String {
        let mut out = String::new();
        self.prefixes.write(self.names.iri(name), &mut out);
        out
    }

    fn full(&self, name: Name) -> String {
        let mut out = String::new();
        write_full(self.names.iri(name), &mut out);
        out
    }

    /// In parentheses, unless it is a name or closed by its own brackets.
    fn operand(&self, term: &Term) -> String {
        match term {
            Term::Apply(K::ObjectOneOf | K::DataOneOf | K::DatatypeRestriction | K::ObjectInverseOf, _) => {
                self.term(term)
            }
            Term::Apply(..) => format!("({})", self.term(term)),
            _ => self.term(term),
        }
    }

    fn term(&self, term: &Term) -> String {
        let (keyword, nested, operands) = match term {
            // The OWL API takes a prefixed name only for an entity.
            Term::Name(name) if !is_anonymous(self.names.iri(*name)) => return self.full(*name),
            Term::Name(name) | Term::Entity(_, name) => return self.name(*name),
            Term::Number(number) => return number.to_string(),
            Term::Literal(literal) => {
                let mut out = String::new();
                write_literal(literal, self.names, &self.prefixes, &mut out);
                return out;
            }
            Term::Apply(..) => term.parts().expect("it is a constructor"),
        };
        let joined = |operands: &[Term], separator| {
            operands.iter().map(|it| self.operand(it)).collect::<Vec<_>>().join(separator)
        };
        match (object_form(keyword), operands) {
            (K::Annotation, _) => self.annotations(nested) + &self.list(operands, " "),
            (K::ObjectIntersectionOf, _) => joined(operands, " and "),
            (K::ObjectUnionOf, _) => joined(operands, " or "),
            (K::ObjectComplementOf, _) => format!("not {}", joined(operands, "")),
            (K::ObjectOneOf, _) => format!("{{{}}}", self.list(operands, ", ")),
            (K::ObjectInverseOf, _) => format!("inverse ({})", self.list(operands, "")),
            (K::DatatypeRestriction, [datatype, facets @ ..]) => {
                let facets =
                    facets.chunks(2).map(|pair| match pair[0].name().and_then(|name| word_for(&name, &FACETS)) {
                        Some(word) => format!("{word} {}", self.term(&pair[1])),
                        None => self.list(pair, " "),
                    });
                format!("{}[{}]", self.term(datatype), facets.collect::<Vec<_>>().join(", "))
            }
            (keyword, _) if let Some(word) = word_for(&keyword, &RESTRICTIONS) => {
                // The number comes first among the operands, but is written after the property and the word.
                let (number, rest) = operands.split_at(usize::from(matches!(operands[0], Term::Number(_))));
                let parts = [self.term(&rest[0]), word.to_owned()].into_iter();
                parts.chain(number.iter().chain(&rest[1..]).map(|it| self.operand(it))).collect::<Vec<_>>().join(" ")
            }
            (K::Variable, [Term::Name(name)]) => format!("?{}", self.full(*name)),
            (K::SameIndividualAtom, _) => format!("SameAs({})", self.list(operands, ", ")),
            (K::DifferentIndividualsAtom, _) => format!("DifferentFrom({})", self.list(operands, ", ")),
            // Any other atom: a predicate with its arguments.
            _ => format!("{}({})", self.operand(&operands[0]), self.list(&operands[1..], ", ")),
        }
    }
}
