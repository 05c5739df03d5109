//! The OBO flat file format, read as OWL by the mapping in its specification, version 1.4.

mod annotations;
mod clauses;
mod identifiers;
mod logic;

use dlsp_reasoner::Kind;

use crate::draft::Reading;
use crate::term::{Keyword as K, Term};
use crate::{Error, Import, Statement, functional, prefixes};
use clauses::{Clause, Stanza};
use identifiers::{FOUNDRY, Identifiers};

/// The tags that a header may start with.
const HEADER_TAGS: [&str; 14] = [
    "format-version",
    "data-version",
    "ontology",
    "date",
    "saved-by",
    "auto-generated-by",
    "default-namespace",
    "namespace-id-rule",
    "subsetdef",
    "synonymtypedef",
    "idspace",
    "import",
    "remark",
    "property_value",
];

/// Whether an OBO file can start with this word. Its header may be in any order, or missing.
pub(crate) fn opens_file(word: &str) -> bool {
    ["[Term]", "[Typedef]", "[Instance]"].contains(&word)
        || word.starts_with("format-version:")
        || word.strip_suffix(':').is_some_and(|tag| HEADER_TAGS.contains(&tag))
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<(), Error> {
    let stanzas = || clauses::stanzas(text);
    let header = stanzas().next().filter(|stanza| stanza.kind.is_empty()).unwrap_or_default();
    for clause in header.all("idspace").chain(header.all("ontology")) {
        prefixes::check_length(clause.raw).map_err(|reason| Error::at(clause.line, reason))?;
    }
    // The stanza of a relation says which IRI it has, and those stanzas come last.
    let relations = stanzas().take_while(|_| !reading.wants_header_only).filter(|stanza| stanza.kind == "Typedef");
    let mut translator = Translator { identifiers: Identifiers::new(&header, relations), reading };
    translator.header(&header);
    if !translator.reading.wants_header_only {
        stanzas().filter(|stanza| !stanza.kind.is_empty()).for_each(|stanza| translator.stanza(&stanza));
    }
    Ok(())
}

struct Translator<'r, 'n> {
    identifiers: Identifiers,
    reading: &'r mut Reading<'n>,
}

impl Translator<'_, '_> {
    fn header(&mut self, header: &Stanza) {
        self.report_cut(header);
        let ontology = header.value("ontology").unwrap_or_default();
        let is_short = !ontology.contains(':');
        let own = self.reading.header();
        own.prefixes = self.identifiers.prefixes();
        if !ontology.is_empty() {
            let version = header.value("data-version").filter(|_| is_short);
            own.version =
                version.map(|version| format!("{FOUNDRY}{ontology}/{}/{ontology}.owl", version.replace(' ', "%20")));
            own.iri = Some(if is_short { format!("{FOUNDRY}{ontology}.owl") } else { ontology });
        }
        for clause in &header.clauses {
            match clause.tag {
                "ontology" | "idspace" => {}
                "data-version" if self.reading.header().version.is_some() => {}
                "import" => {
                    let target = clause.text();
                    let is_short = !target.contains([':', '.']);
                    let iri = if is_short { format!("{FOUNDRY}{target}.owl") } else { target };
                    let iri = self.reading.names.intern(&prefixes::resolve(&iri, self.reading.base()));
                    self.reading.add(K::Import.of([Term::Name(iri)]), clause.line);
                }
                "owl-axioms" => self.embedded_axioms(clause),
                _ => {
                    let terms = self.header_annotations(clause);
                    self.add(terms, clause);
                }
            }
        }
    }

    /// What OBO cannot say is kept in the header, in functional syntax.
    fn embedded_axioms(&mut self, clause: &Clause) {
        let (mut inner, mut problems) = (self.reading.nested(), Vec::new());
        if let Err(error) = functional::read(&clauses::unescape(clause.raw), &mut inner) {
            problems.push(error.message);
        }
        let (document, others) = inner.draft.finish(&[], inner.names);
        problems.extend(others.iter().map(ToString::to_string));
        let statements = document.statements.into_iter().map(|it| Statement { line: Some(clause.line), ..it });
        let imports = document.header.imports.into_iter().map(|it| Import { line: Some(clause.line), ..it });
        let own = &mut self.reading.draft.document;
        own.statements.extend(statements);
        own.annotations.extend(document.annotations);
        own.header.imports.extend(imports);
        for problem in problems {
            self.reading.left_out(clause.line, format_args!("a part of `owl-axioms`: {problem}"));
        }
    }

    fn stanza(&mut self, stanza: &Stanza) {
        self.report_cut(stanza);
        let (id, kind) = match (stanza.value("id"), stanza.kind) {
            (Some(id), "Term") => (id, Kind::Concept),
            (Some(id), "Typedef") if self.identifiers.is_annotation(&id) => (id, Kind::AnnotationProperty),
            (Some(id), "Typedef") => (id, Kind::Role),
            (Some(id), "Instance") => (id, Kind::Individual),
            (None, _) => return self.reading.left_out(stanza.line, "a stanza with no `id`"),
            (_, other) => return self.reading.left_out(stanza.line, format_args!("a [{other}] stanza")),
        };
        let subject = Term::Entity(kind, self.reading.names.intern(&self.identifiers.iri(&id)));
        self.reading.add(K::Declaration.of([subject.clone()]), stanza.line);
        let mut defining_tags = Vec::new();
        for clause in &stanza.clauses {
            let axioms = match (kind, clause.tag) {
                // All the clauses with such a tag make one axiom, which goes with the first.
                (Kind::Concept, tag) if defining_tags.contains(&tag) => continue,
                (Kind::Concept, tag @ ("intersection_of" | "union_of")) => {
                    defining_tags.push(tag);
                    self.definition(&subject, tag, stanza).map(|axiom| vec![axiom])
                }
                _ => match self.logical_axiom(kind, &subject, clause) {
                    Some(axiom) => axiom.map(|axiom| vec![axiom]),
                    None => self.assertion(&subject, clause),
                },
            };
            self.add(axioms, clause);
        }
    }

    fn report_cut(&mut self, stanza: &Stanza) {
        if let Some(line) = stanza.cut_at {
            self.reading
                .left_out(line, "the rest of a stanza from its second `id`; a line such as `[Term]` is missing");
        }
    }

    fn add(&mut self, terms: Result<Vec<Term>, String>, clause: &Clause) {
        match terms {
            Ok(terms) => terms.into_iter().for_each(|term| self.reading.add(term, clause.line)),
            Err(reason) => self.reading.left_out(clause.line, reason),
        }
    }

    fn name(&mut self, id: &str) -> Term {
        self.iri(&self.identifiers.iri(id))
    }

    fn iri(&mut self, iri: &str) -> Term {
        Term::Name(self.reading.names.intern(iri))
    }
}
