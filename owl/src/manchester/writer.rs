//! Writes the Manchester syntax: the axioms that belong in no frame, then a frame for each entity.

use dlsp_reasoner::{Entity, Kind, Name, Names};
use rustc_hash::FxHashMap;

use super::{CHARACTERISTICS, FACETS, FRAMES, LISTS, PAIRS, RESTRICTIONS, word_for};
use crate::Document;
use crate::functional::write_literal;
use crate::prefixes::{Prefixes, write_full};
use crate::problem::Problems;
use crate::term::kinds::{built_in_kind, object_form};
use crate::term::{Keyword as K, Term, lower};

/// Where an axiom goes, under which heading, and as what text.
struct Placed {
    /// None outside the frames.
    frame: Option<Entity>,
    heading: &'static str,
    text: String,
}

#[derive(Default)]
struct Frames {
    items: Vec<(Entity, Vec<(&'static str, String)>)>,
    positions: FxHashMap<Entity, usize>,
}

impl Frames {
    fn of(&mut self, entity: Entity) -> &mut Vec<(&'static str, String)> {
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
        let axiom = lower::statement(statement);
        let Some((keyword, annotations, operands)) = axiom.parts() else { continue };
        if let (K::Declaration, &[Term::Entity(kind, name)]) = (keyword, operands) {
            frames.of(Entity { kind, name });
            if !annotations.is_empty() {
                writer
                    .problems
                    .left_out(None, "the annotations of a declaration, which the Manchester syntax cannot hold");
            }
        } else if let Some(Placed { frame, heading, text }) = writer.place(keyword, operands) {
            let text = if keyword == K::DLSafeRule && !annotations.is_empty() {
                writer.problems.left_out(None, "the annotations of a rule, which the Manchester syntax cannot hold");
                text
            } else {
                writer.annotations(annotations) + &text
            };
            match frame {
                Some(entity) => frames.of(entity).push((heading, text)),
                // After a frame, the OWL API would take this for a section of it, and add its subject to the list.
                None => out.extend(["\n", heading, " ", &text, "\n"]),
            }
        }
    }
    // The OWL API knows an anonymous individual, and a datatype outside OWL 2, only by its frame.
    document.for_each_entity(&mut |entity| {
        let is_known = dlsp_reasoner::vocabulary::is_built_in(entity.name) || entity.kind == Kind::AnnotationProperty;
        if !is_known {
            frames.of(entity);
        }
    });
    for (Entity { kind, name }, items) in frames.items {
        out.extend(["\n", word_for(&kind, &FRAMES).unwrap_or_default(), " ", &writer.name(name), "\n"]);
        let mut previous = "";
        for (heading, text) in &items {
            // After the axioms of a list, a comma would continue that list.
            if *heading == previous && !["DisjointUnionOf:", "HasKey:", "SubPropertyChain:"].contains(heading) {
                out.insert(out.len() - 1, ',');
            } else {
                out.extend(["    ", heading, "\n"]);
            }
            out.extend(["        ", text, "\n"]);
            previous = heading;
        }
    }
    out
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

    fn place(&mut self, written: K, operands: &[Term]) -> Option<Placed> {
        let keyword = match written {
            K::DatatypeDefinition => K::EquivalentClasses,
            K::SubAnnotationPropertyOf => K::SubObjectPropertyOf,
            K::AnnotationPropertyDomain => K::ObjectPropertyDomain,
            K::AnnotationPropertyRange => K::ObjectPropertyRange,
            keyword => object_form(keyword),
        };
        let under = |subject: &Term, heading, text| match *subject {
            Term::Entity(kind, name) => Some(Placed { frame: Some(Entity { kind, name }), heading, text }),
            _ => None,
        };
        let placed = match (keyword, operands) {
            (K::AnnotationAssertion, [property, Term::Name(name), value]) => {
                let is_anonymous = self.names.iri(*name).starts_with("_:");
                let kind = self.kinds.get(name).copied().or(built_in_kind(*name, self.names));
                let Some(kind) = kind.or(is_anonymous.then_some(Kind::Individual)) else {
                    self.problems.left_out(None, "an annotation of an IRI that is no entity, which has no frame");
                    return None;
                };
                under(&Term::Entity(kind, *name), "Annotations:", self.list(&[property.clone(), value.clone()], " "))
            }
            (K::SubObjectPropertyOf, [Term::Apply(K::ObjectPropertyChain, chain), role]) => {
                under(role, "SubPropertyChain:", self.list(chain, " o "))
            }
            (K::SubClassOf, [sub @ Term::Apply(..), sup]) => under(sup, "SuperClassOf:", self.term(sub)),
            (K::SubObjectPropertyOf, [sub @ Term::Apply(..), sup]) => under(sup, "SuperPropertyOf:", self.term(sub)),
            (_, [first @ Term::Entity(..), second]) if let Some(heading) = word_for(&keyword, &PAIRS) => {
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
        };
        placed.or_else(|| {
            let Some(Term::Apply(keyword, operands)) = super::rephrase::rephrase(keyword, operands) else {
                self.problems.left_out(None, format_args!("{} on an expression, which has no frame", written.word()));
                return None;
            };
            self.problems.assumed(
                None,
                "written in an equivalent form, since an expression has no frame",
                written.word(),
            );
            self.place(keyword, &operands)
        })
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
            Term::Name(name) if !self.names.iri(*name).starts_with("_:") => return self.full(*name),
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
                let (number, rest) = operands.split_at(usize::from(matches!(operands[0], Term::Number(_))));
                let parts = [self.term(&rest[0]), word.to_owned()].into_iter();
                parts.chain(number.iter().chain(&rest[1..]).map(|it| self.operand(it))).collect::<Vec<_>>().join(" ")
            }
            (K::Variable, [Term::Name(name)]) => format!("?{}", self.full(*name)),
            (K::SameIndividualAtom, _) => format!("SameAs({})", self.list(operands, ", ")),
            (K::DifferentIndividualsAtom, _) => format!("DifferentFrom({})", self.list(operands, ", ")),
            _ => format!("{}({})", self.operand(&operands[0]), self.list(&operands[1..], ", ")),
        }
    }
}
