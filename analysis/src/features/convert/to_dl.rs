//! An arranged OWL document as a `.dl` file that one would want to edit.

use std::cell::RefCell;
use std::path::Path;

use dlsp_owl::{Annotation, Content, Document, Statement, Value};
use dlsp_reasoner::{Axiom, Kind, Name, Names, vocabulary};
use dlsp_syntax::spell;
use rustc_hash::FxHashMap;

use super::labels::Chosen;
use super::{imports, namespaces, variables};
use crate::ontology::snapshot::Snapshot;
use crate::output::print::{Printer, kind_keyword};
use crate::source::resolve::{DEFAULT_NAMESPACE, PREDECLARED, split_iri};

/// Fails if the text could not be read again: the limits on nesting count differently in OWL and in `.dl`.
pub(super) fn text(
    document: &Document,
    names: &Names,
    labels: &Chosen,
    snapshot: &Snapshot,
    output: &Path,
) -> Result<String, String> {
    let prefixes = namespaces::choose(document, names);
    let declared = prefixes.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
    let by_namespace = declared.chain(PREDECLARED).map(|(prefix, namespace)| (namespace, prefix)).collect();
    let speller = Speller { names, labels, by_namespace, spellings: RefCell::default() };
    let spell = |name, text: &mut String| speller.spell(name, text);
    let mut writer = Writer { out: String::new(), snapshot, speller: &speller, printer: Printer::new(&spell) };
    writer.header(document, &prefixes, output);
    for statements in document.statements.chunk_by(|one, other| one.subject() == other.subject()) {
        writer.group(statements);
    }
    let written = dlsp_syntax::Document::new(writer.out.trim_start());
    if let Some(error) = written.broken().find_map(|statement| statement.error()) {
        return Err(format!("nothing was written, since an axiom cannot be written as .dl: {}", error.message));
    }
    Ok(written.formatted(&snapshot.settings().format_options(None)))
}

struct Speller<'a> {
    names: &'a Names,
    labels: &'a Chosen,
    by_namespace: FxHashMap<&'a str, &'a str>,
    spellings: RefCell<FxHashMap<Name, String>>,
}

impl Speller<'_> {
    fn spell(&self, name: Name, text: &mut String) {
        match self.labels.get(&name) {
            Some(label) => text.push_str(&spell::label(label)),
            None => self.spell_id(name, text),
        }
    }

    fn spell_id(&self, name: Name, text: &mut String) {
        text.push_str(self.spellings.borrow_mut().entry(name).or_insert_with(|| {
            let iri = self.names.iri(name);
            let cuts = [iri.rfind('_').map(|at| iri.split_at(at + 1)), Some(split_iri(iri))];
            let abbreviated = cuts.into_iter().flatten().filter(|(_, local)| !local.is_empty());
            let mut abbreviated =
                abbreviated.filter_map(|(namespace, local)| spell::prefixed(self.by_namespace.get(namespace)?, local));
            iri.strip_prefix("_:")
                .map(spell::anonymous)
                .or_else(|| abbreviated.next())
                .unwrap_or_else(|| spell::iri(iri))
        }));
    }
}

struct Writer<'a> {
    out: String,
    snapshot: &'a Snapshot,
    speller: &'a Speller<'a>,
    printer: Printer<'a>,
}

impl Writer<'_> {
    fn header(&mut self, document: &Document, prefixes: &[(String, String)], output: &Path) {
        let header = &document.header;
        if header.iri.is_some() || !document.annotations.is_empty() {
            self.out.push_str("ontology");
            let iris = [(" ", &header.iri), (" version ", &header.version)].into_iter();
            self.out.extend(iris.map_while(|(before, iri)| Some(before.to_owned() + &spell::iri(iri.as_ref()?))));
            self.annotation_lines(&document.annotations);
            self.out.push('\n');
        }
        for (prefix, namespace) in
            prefixes.iter().filter(|(prefix, iri)| !prefix.is_empty() || iri != DEFAULT_NAMESPACE)
        {
            self.out.extend(["\nprefix ", prefix, ": ", &spell::iri(namespace)]);
        }
        for import in &header.imports {
            self.out.extend(["\nimport ", &imports::spelled(&import.iri, self.snapshot, output)]);
        }
    }

    /// The statements about one subject. Its annotations follow its declarations, and so continue the last.
    fn group(&mut self, statements: &[Statement]) {
        self.out.push('\n');
        let mut takes_annotations = false;
        for Statement { content, annotations, .. } in statements {
            match content {
                Content::Axiom(axiom) if let Axiom::Declaration(entity) = **axiom => {
                    self.introduce(kind_keyword(entity.kind), entity.name);
                    self.nested(annotations);
                    takes_annotations = true;
                }
                Content::Annotation { subject, property, value } => {
                    if !std::mem::replace(&mut takes_annotations, true) {
                        self.introduce("annotate", *subject);
                    }
                    self.out.push_str("\n  ");
                    self.annotation(*property, value, annotations);
                }
                _ => {
                    self.axiom(content);
                    self.annotation_lines(annotations);
                }
            }
        }
    }

    fn axiom(&mut self, content: &Content) {
        let (opening, first, between, second) = match *content {
            Content::SubAnnotationProperty(sub, sup) => ("\nannotation ", sub, " ⊑ ", sup),
            Content::AnnotationDomain(property, iri) => ("\nannotation domain ", property, " : ", iri),
            Content::AnnotationRange(property, iri) => ("\nannotation range ", property, " : ", iri),
            Content::Rule(ref rule) => {
                let (names, readable) = (self.speller.names, rule.to_implication(self.speller.names));
                if let Some(variables) = variables::annotation(rule, names)
                    && !readable.body.is_empty()
                    && readable.flaw().is_none()
                {
                    return self.out.extend(["\n", &self.printer.axiom(&Axiom::from(&readable)), &variables]);
                }
                let rule = spell::string(&dlsp_owl::rule_to_functional(rule, names));
                return self.out.extend(["\nrule ", &rule]);
            }
            Content::Axiom(ref axiom) => {
                self.out.push('\n');
                self.out.extend(self.kind_to_force(axiom).into_iter().flat_map(|kind| [kind_keyword(kind), " "]));
                return self.out.push_str(&self.printer.axiom(axiom));
            }
            Content::Annotation { .. } => return,
        };
        self.put(opening, first);
        self.put(between, second);
    }

    /// Axioms about concepts, roles and attributes look alike, so one about a punned name says which it is.
    fn kind_to_force(&self, axiom: &Axiom) -> Option<Kind> {
        let kind = match axiom {
            Axiom::SubConcept(..) | Axiom::EquivalentConcepts(_) | Axiom::DisjointConcepts(_) => Kind::Concept,
            Axiom::SubRole(..) | Axiom::EquivalentRoles(_) | Axiom::DisjointRoles(_) => Kind::Role,
            Axiom::RoleDomain(..) | Axiom::RoleRange(..) | Axiom::RoleProperty(..) => Kind::Role,
            Axiom::SubAttribute(..) | Axiom::EquivalentAttributes(_) | Axiom::DisjointAttributes(_) => Kind::Attribute,
            Axiom::AttributeDomain(..) | Axiom::AttributeRange(..) | Axiom::FunctionalAttribute(_) => Kind::Attribute,
            _ => return None,
        };
        let mut is_punned = false;
        axiom.for_each_entity(&mut |entity| {
            is_punned |=
                entity.kind == kind && self.snapshot.kinds(entity.name).any(|it| it != kind && it != Kind::Individual);
        });
        is_punned.then_some(kind)
    }

    fn annotation_lines(&mut self, annotations: &[Annotation]) {
        for Annotation { property, value, annotations } in annotations {
            self.out.push_str("\n  ");
            self.annotation(*property, value, annotations);
        }
    }

    fn annotation(&mut self, property: Name, value: &Value, nested: &[Annotation]) {
        match property {
            vocabulary::LABEL => self.out.push_str("@label"),
            vocabulary::COMMENT => self.out.push_str("@comment"),
            _ => self.put("@", property),
        }
        match value {
            Value::Name(name) => self.put(" ", *name),
            Value::Literal(literal) => self.out.extend([" ", &self.printer.literal(literal)]),
        }
        self.nested(nested);
    }

    fn nested(&mut self, annotations: &[Annotation]) {
        for (position, Annotation { property, value, annotations }) in annotations.iter().enumerate() {
            self.out.push_str(if position == 0 { " [" } else { " " });
            self.annotation(*property, value, annotations);
        }
        self.out.push_str(if annotations.is_empty() { "" } else { "]" });
    }

    /// The statement that gives a name its label must have its id.
    fn introduce(&mut self, keyword: &str, name: Name) {
        self.out.extend(["\n", keyword, " "]);
        self.speller.spell_id(name, &mut self.out);
    }

    fn put(&mut self, before: &str, name: Name) {
        self.out.push_str(before);
        self.speller.spell(name, &mut self.out);
    }
}
