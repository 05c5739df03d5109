//! The OBO flat file format, read and written by the mapping in its specification, version 1.4.

mod annotations;
mod clauses;
mod editing;
mod escapes;
mod graphs;
mod identifiers;
mod logic;
mod phrases;
mod tags;
mod write;

use std::sync::Arc;

use dlsp_reasoner::Kind;

use crate::reading::{Heading, Reading, Stated};
use crate::scope::Scope;
use crate::span::{Span, line_start};
use crate::term::{Keyword as K, Term};
use crate::{functional, prefixes};
use clauses::{Clause, Part, Stanza};
pub(crate) use editing::Editing;
pub(crate) use graphs::write as write_graphs;
pub(crate) use identifiers::Identifiers;
use identifiers::{FOUNDRY, OBO_IN_OWL};
pub(crate) use write::write;

/// So many of the mentions in a clause are told apart when an identifier comes again.
const MOST_IN_A_CLAUSE: usize = 16;

/// In the header, the property for a version that `data-version` cannot give.
const VERSION_IRI: &str = "owl:versionIRI";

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

/// Whether an annotation with this property can come with the `id` of a stanza.
pub(crate) fn is_given_by_id(property: &str) -> bool {
    matches!(property.strip_prefix(OBO_IN_OWL), Some("id" | "shorthand" | "hasOBONamespace"))
}

/// The stanza of a relation says which IRI it has, and those stanzas come last. So they are looked for beforehand.
pub(crate) fn survey<'t>(texts: impl Iterator<Item = &'t str>, scope: &mut Scope) {
    let mut texts = texts.peekable();
    let first = texts.peek().and_then(|text| clauses::stanza(text, 0));
    let mut header = first.map(|(stanza, _)| stanza).filter(|stanza| stanza.kind.is_empty()).unwrap_or_default();
    header.clauses.retain(|clause| prefixes::check_length(clause.raw).is_ok());
    let stanzas = texts.flat_map(|text| {
        let openings =
            ["[Typedef", "[Instance"].into_iter().flat_map(|it| memchr::memmem::find_iter(text.as_bytes(), it));
        let openings = openings.filter(|&at| text[line_start(text, at)..at].trim_end().is_empty());
        openings.filter_map(|at| Some(clauses::stanza(text, at)?.0)).filter(Stanza::tells_of_relations)
    });
    scope.obo = Identifiers::new(&header, &stanzas.collect::<Vec<_>>());
    scope.prefixes = scope.obo.spaces().1.clone();
}

/// A unit is a stanza, or the header.
pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let (stanza, next) = clauses::stanza(reading.text, at)?;
    reading.look(next);
    reading.parts.is_surveyed |= stanza.kind.is_empty() || stanza.tells_of_relations();
    let scope = Arc::clone(&reading.scope);
    let mut translator = Translator { identifiers: &scope.obo, reading, value: Span::default() };
    if stanza.kind.is_empty() {
        translator.header(&stanza)
    } else {
        translator.stanza(&stanza)
    }
    Some(stanza.span)
}

struct Translator<'t, 'r, 'a> {
    identifiers: &'t Identifiers,
    reading: &'t mut Reading<'r, 'a>,
    /// Where the identifiers of the present clause stand.
    value: Span,
}

impl Translator<'_, '_, '_> {
    fn header(&mut self, header: &Stanza) {
        self.report_cut(header);
        for clause in header.all("idspace").chain(header.all("ontology")) {
            if let Err(reason) = prefixes::check_length(clause.raw) {
                self.reading.broken(clause.span, reason);
            }
        }
        let ontology = header.value("ontology").unwrap_or_default();
        let is_short = !ontology.contains(':');
        let version = header.value("data-version").filter(|_| is_short && !ontology.is_empty());
        if let Some(version) = &version {
            let iri = format!("{FOUNDRY}{ontology}/{}/{ontology}.owl", version.replace(' ', "%20"));
            self.reading.head(Heading::Version(iri), header.opening);
        }
        if let Some(clause) = header.all("ontology").next().filter(|_| !ontology.is_empty()) {
            let iri = if is_short { format!("{FOUNDRY}{ontology}.owl") } else { ontology };
            self.reading.head(Heading::Iri(iri), clause.span);
        }
        for clause in &header.clauses {
            self.value = clause.value_span();
            match clause.tag {
                "ontology" => {}
                "property_value"
                    if let [Part::Word(property), Part::Word(id)] = &clause.parts()[..]
                        && property == VERSION_IRI =>
                {
                    self.reading.head(Heading::Version(self.identifiers.iri(id)), clause.code_span());
                }
                "data-version" if version.is_some() => {}
                "import" => {
                    let target = clause.text();
                    let is_short = !target.contains([':', '.']);
                    let iri = if is_short { format!("{FOUNDRY}{target}.owl") } else { target };
                    let iri = self.reading.run.names.intern(&prefixes::resolve(&iri, &self.reading.scope.base));
                    self.reading.add(K::Import.of([Term::Name(iri)]), clause.code_span());
                }
                "owl-axioms" => self.embedded_axioms(clause),
                _ => {
                    let terms = self.header_annotations(clause);
                    self.add(terms, clause.code_span());
                }
            }
        }
    }

    /// What OBO cannot say is kept in the header, in functional syntax.
    fn embedded_axioms(&mut self, clause: &Clause) {
        let (text, span) = (clauses::unescape(clause.raw), clause.span);
        let leaves_terms = std::mem::take(&mut self.reading.run.leaves_terms);
        let mut inner = Reading::new(&text, 0, Arc::default(), self.reading.run);
        let mut at = 0;
        while let Some(unit) = functional::read(&mut inner, at) {
            at = unit.end();
        }
        inner.run.leaves_terms = leaves_terms;
        // Each escape before a place has moved it by a byte.
        let (start, escapes) = (span.end() - clause.raw.len(), clauses::escapes(clause.raw));
        let offset = |plain: usize| start + plain + escapes.partition_point(|&escape| escape < plain);
        let written = |within: Span| Span::from(offset(within.start())..offset(within.end()));
        let (parts, own) = (inner.parts, &mut self.reading.parts);
        own.statements.extend(parts.statements.into_iter().map(|it| Stated { span: written(it.span), ..it }));
        own.mentions.extend(parts.mentions.into_iter().map(|(name, span)| (name, written(span))));
        let heading =
            parts.heading.into_iter().filter(|it| matches!(it.0, Heading::Import(_) | Heading::Annotation(_)));
        own.heading.extend(heading.map(|(heading, span)| (heading, written(span))));
        for fault in parts.faults {
            self.reading.left_out(written(fault.span), format_args!("a part of `owl-axioms`: {}", fault.message));
        }
    }

    fn stanza(&mut self, stanza: &Stanza) {
        self.report_cut(stanza);
        let (id, kind) = match (stanza.value("id"), stanza.kind) {
            (Some(id), "Term") => (id, Kind::Concept),
            (Some(id), "Typedef") if let Some(kind) = self.identifiers.kind(&id) => (id, kind),
            (Some(id), "Typedef") => (id, Kind::Role),
            (Some(id), "Instance") => (id, Kind::Individual),
            (None, _) => return self.reading.left_out(stanza.opening, "a stanza with no `id`"),
            (_, other) => return self.reading.left_out(stanza.opening, format_args!("a [{other}] stanza")),
        };
        let name = self.reading.run.names.intern(&self.identifiers.iri(&id));
        let (subject, mut declaration) = (Term::Entity(kind, name), stanza.opening);
        for clause in stanza.all("id").filter(|clause| !clause.raw.is_empty()) {
            self.value = clause.value_span();
            self.name(&id);
            declaration = stanza.opening.to(clause.code_span());
        }
        self.reading.add(K::Declaration.of([subject.clone()]), declaration);
        if let Some(namespace) = self.default_namespace(&subject, stanza) {
            self.reading.add(namespace, declaration);
        }
        let mut defining_tags = Vec::new();
        for clause in &stanza.clauses {
            self.value = clause.value_span();
            let mut span = if clause.tag == "id" { declaration } else { clause.code_span() };
            let axioms = match (kind, clause.tag) {
                // All the clauses with such a tag make one axiom, which goes with the first.
                (Kind::Concept, tag) if defining_tags.contains(&tag) => continue,
                (Kind::Concept, tag @ ("intersection_of" | "union_of")) => {
                    defining_tags.push(tag);
                    span = stanza.all(tag).last().map_or(span, |last| span.to(last.value_span()));
                    self.definition(&subject, tag, stanza).map(|axiom| vec![axiom])
                }
                _ => match self.logical_axiom(kind, &subject, clause) {
                    Some(axiom) => axiom.map(|axiom| vec![axiom]),
                    None => self.assertion(&subject, clause),
                },
            };
            self.add(axioms, span);
        }
    }

    fn report_cut(&mut self, stanza: &Stanza) {
        if let Some(span) = stanza.cut_at {
            self.reading
                .left_out(span, "the rest of a stanza from its second `id`; a line such as `[Term]` is missing");
        }
    }

    fn add(&mut self, terms: Result<Vec<Term>, String>, span: Span) {
        match terms {
            Ok(terms) => terms.into_iter().for_each(|term| self.reading.add(term, span)),
            Err(reason) => self.reading.left_out(span, reason),
        }
    }

    /// For an identifier that the present clause holds.
    fn name(&mut self, id: &str) -> Term {
        let name = self.reading.run.names.intern(&self.identifiers.iri(id));
        let (text, start) = (self.value.of(self.reading.text), self.value.start());
        let is_edge = |next: Option<char>| next.is_none_or(|it| it.is_whitespace() || "\"{},=".contains(it));
        let mentions = &self.reading.parts.mentions;
        let in_clause =
            || mentions.iter().rev().take_while(|(_, span)| self.value.covers(*span)).take(MOST_IN_A_CLAUSE);
        let span = (text.match_indices(id).map(|(at, _)| at..at + id.len()))
            .filter(|it| is_edge(text[..it.start].chars().next_back()) && is_edge(text[it.end..].chars().next()))
            .map(|it| Span::from(start + it.start..start + it.end))
            .find(|span| in_clause().all(|(_, taken)| taken != span));
        if let Some(span) = span.filter(|_| !id.is_empty()) {
            self.reading.mention(name, span);
        }
        Term::Name(name)
    }
}
