//! The clauses of OBO that become annotations.

use dlsp_reasoner::{Kind, Literal, Name, vocabulary};

use super::Translator;
use super::clauses::{Clause, Part, Reference, Stanza};
use super::identifiers::{FOUNDRY, OBO_IN_OWL, is_word};
use super::logic::is_logical_qualifier;
use crate::term::kinds::value_kind;
use crate::term::{self, Keyword as K, Term};

/// The tags whose property is not simply `oboInOwl:` and the tag, each with a namespace and a local name.
const PROPERTIES: [(&str, &str, &str); 16] = [
    ("name", vocabulary::RDFS, "label"),
    ("comment", vocabulary::RDFS, "comment"),
    ("remark", vocabulary::RDFS, "comment"),
    ("is_obsolete", vocabulary::OWL, "deprecated"),
    ("data-version", vocabulary::OWL, "versionInfo"),
    ("def", FOUNDRY, "IAO_0000115"),
    ("replaced_by", FOUNDRY, "IAO_0100001"),
    ("expand_expression_to", FOUNDRY, "IAO_0000424"),
    ("expand_assertion_to", FOUNDRY, "IAO_0000425"),
    ("is_anti_symmetric", FOUNDRY, "IAO_0000427"),
    ("format-version", OBO_IN_OWL, "hasOBOFormatVersion"),
    ("namespace-id-rule", OBO_IN_OWL, "NamespaceIdRule"),
    ("namespace", OBO_IN_OWL, "hasOBONamespace"),
    ("alt_id", OBO_IN_OWL, "hasAlternativeId"),
    ("xref", OBO_IN_OWL, "hasDbXref"),
    ("subset", OBO_IN_OWL, "inSubset"),
];

pub(super) const SCOPES: [(&str, &str); 4] = [
    ("EXACT", "hasExactSynonym"),
    ("BROAD", "hasBroadSynonym"),
    ("NARROW", "hasNarrowSynonym"),
    ("RELATED", "hasRelatedSynonym"),
];

/// In the namespace of the Foundry: the property that says why a term is obsolete, and the reason "terms merged".
pub(super) const MERGED: [&str; 2] = ["IAO_0000231", "IAO_0000227"];

/// In the same namespace: the annotation that tells `equivalent_to_chain` from `holds_over_chain`.
pub(super) const REVERSIBLE: &str = "IAO_isReversiblePropertyChain";

/// The tag that stands for a property.
pub(super) fn tag_of(iri: &str) -> Option<&str> {
    let known = PROPERTIES.iter().find(|(_, namespace, local)| iri.strip_prefix(namespace) == Some(local));
    known.map(|(tag, ..)| *tag).or_else(|| iri.strip_prefix(OBO_IN_OWL))
}

pub(super) fn string(text: &str) -> Term {
    Term::Literal(Literal::typed(text, vocabulary::STRING))
}

/// A truth value if the tag is a flag, and otherwise text.
fn plain_value(tag: &str, text: &str) -> Term {
    let is_flag = tag.starts_with("is_") || tag == "builtin";
    match ["true", "false"].into_iter().find(|value| is_flag && value.eq_ignore_ascii_case(text)) {
        Some(value) => Term::Literal(Literal::typed(value, vocabulary::BOOLEAN)),
        None => string(text),
    }
}

fn synonym_property(scope: &str) -> Option<&'static str> {
    SCOPES.iter().find(|(own, _)| own.eq_ignore_ascii_case(scope)).map(|(_, property)| *property)
}

impl Translator<'_, '_, '_> {
    pub(super) fn header_annotations(&mut self, clause: &Clause) -> Result<Vec<Term>, String> {
        let parts = clause.parts();
        let ("subsetdef" | "synonymtypedef", [Part::Word(id), Part::Quoted(description), rest @ ..]) =
            (clause.tag, &parts[..])
        else {
            return self.annotation(clause).map(|(nested, pair)| vec![K::Annotation.of(pair).annotated(nested)]);
        };
        let (parent, describing_tag) =
            if clause.tag == "subsetdef" { ("SubsetProperty", "comment") } else { ("SynonymTypeProperty", "name") };
        let subject = self.name(id);
        let mut axioms = vec![
            K::SubAnnotationPropertyOf.of([subject.clone(), self.property(parent)]),
            K::AnnotationAssertion.of([self.property(describing_tag), subject.clone(), string(description)]),
        ];
        axioms.extend(subject.name().map(|name| K::Declaration.of([Term::Entity(Kind::AnnotationProperty, name)])));
        if let [Part::Word(scope), ..] = rest
            && let Some(scope) = synonym_property(scope)
        {
            axioms.push(K::AnnotationAssertion.of([self.property("hasScope"), subject, self.property(scope)]));
        }
        Ok(axioms)
    }

    pub(super) fn default_namespace(&mut self, subject: &Term, stanza: &Stanza) -> Option<Term> {
        let namespace =
            self.identifiers.default_namespace.as_ref().filter(|_| stanza.all("namespace").next().is_none())?;
        Some(K::AnnotationAssertion.of([self.property("namespace"), subject.clone(), string(namespace)]))
    }

    pub(super) fn assertion(&mut self, subject: &Term, clause: &Clause) -> Result<Vec<Term>, String> {
        let (nested, [property, value]) = self.annotation(clause)?;
        let kind = value_kind(&value);
        let is_fact = matches!(clause.tag, "property_value" | "relationship")
            && matches!(clause.parts().first(), Some(Part::Word(id)) if self.identifiers.kind(id) == Some(kind));
        let keyword = match kind {
            Kind::Role if is_fact => K::ObjectPropertyAssertion,
            _ if is_fact => K::DataPropertyAssertion,
            _ => K::AnnotationAssertion,
        };
        let about = subject.name().filter(|_| is_fact).map_or_else(|| subject.clone(), Term::Name);
        let mut axioms = vec![keyword.of([property, about, value.clone()]).annotated(nested)];
        match (clause.tag, subject) {
            ("id", _) if self.identifiers.is_shorthand(&clause.text()) => {
                axioms.push(K::AnnotationAssertion.of([self.property("shorthand"), subject.clone(), value]));
            }
            ("alt_id", &Term::Entity(kind, name)) => axioms.extend(self.merger(&clause.text(), kind, name)),
            _ => {}
        }
        Ok(axioms)
    }

    /// An alternative id is that of an obsolete entity, which was merged into the one of the stanza.
    fn merger(&mut self, id: &str, kind: Kind, survivor: Name) -> Vec<Term> {
        let Some(old) = is_word(id).then(|| self.name(id).name()).flatten().filter(|&old| old != survivor) else {
            return Vec::new();
        };
        let [reason, merged] = MERGED.map(|local| Term::Name(self.reading.run.joined(FOUNDRY, local)));
        let pairs = [
            (self.property("is_obsolete"), plain_value("is_obsolete", "true")),
            (self.property("replaced_by"), Term::Name(survivor)),
            (reason, merged),
        ];
        let assertions = pairs.map(|(property, value)| K::AnnotationAssertion.of([property, Term::Name(old), value]));
        assertions.into_iter().chain([K::Declaration.of([Term::Entity(kind, old)])]).collect()
    }

    /// The annotations on the clause, then its property and value.
    fn annotation(&mut self, clause: &Clause) -> Result<(Vec<Term>, [Term; 2]), String> {
        let mut nested = self.qualifier_annotations(clause);
        let has_parts = clause.raw.starts_with('"') || matches!(clause.tag, "property_value" | "relationship");
        let parts =
            if has_parts && !matches!(clause.tag, "name" | "comment" | "remark") { clause.parts() } else { Vec::new() };
        let pair = match (clause.tag, &parts[..]) {
            ("", _) => return Err("a line that is not `tag: value`".to_owned()),
            ("property_value" | "relationship", [Part::Word(property), rest @ ..]) => match rest {
                [Part::Word(id)] => [self.name(property), self.name(id)],
                [Part::Quoted(text)] => [self.name(property), string(text)],
                [Part::Quoted(text) | Part::Word(text), Part::Word(datatype)] => {
                    [self.name(property), Term::Literal(term::literal(text, self.name(datatype).name(), None))]
                }
                _ => return Err(format!("a `{}` without one value", clause.tag)),
            },
            (tag, [Part::Quoted(text), rest @ ..]) => [self.property_of_quoted(tag, rest, &mut nested)?, string(text)],
            ("xref" | "xref_analog" | "xref_unknown", _) => {
                let (id, description) = clause.reference();
                nested.extend(description.map(|text| K::Annotation.of([self.property("name"), string(&text)])));
                [self.property("xref"), string(&id)]
            }
            ("subset", _) => [self.property("subset"), self.name(&clause.text())],
            (tag, _) => [self.property(tag), plain_value(tag, &clause.text())],
        };
        Ok((nested, pair))
    }

    /// The property of a definition or synonym, given what follows its text. The rest of that goes to `nested`.
    fn property_of_quoted(&mut self, tag: &str, rest: &[Part], nested: &mut Vec<Term>) -> Result<Term, String> {
        let scope = tag.strip_suffix("_synonym").and_then(synonym_property);
        let mut property = scope.unwrap_or(if tag == "synonym" { "hasRelatedSynonym" } else { tag });
        for part in rest {
            match part {
                Part::Word(word) if let Some(scope) = synonym_property(word) => property = scope,
                Part::Word(id) => nested.push(K::Annotation.of([self.property("hasSynonymType"), self.name(id)])),
                Part::References(references) => nested.extend(references.iter().map(|it| self.reference(it))),
                Part::Quoted(_) => return Err(format!("a `{tag}` with an unescaped quote")),
            }
        }
        Ok(self.property(property))
    }

    fn reference(&mut self, (id, description): &Reference) -> Term {
        let label = description.as_ref().map(|text| K::Annotation.of([self.property("name"), string(text)]));
        K::Annotation.of([self.property("xref"), string(id)]).annotated(label)
    }

    pub(super) fn qualifier_annotations(&mut self, clause: &Clause) -> Vec<Term> {
        let qualifiers = clause.qualifiers().into_iter().filter(|(key, _)| !is_logical_qualifier(key));
        let annotations = qualifiers.map(|(key, value)| {
            K::Annotation.of([if key.contains(':') { self.name(&key) } else { self.property(&key) }, string(&value)])
        });
        annotations.collect()
    }

    fn property(&mut self, tag: &str) -> Term {
        let known = PROPERTIES.iter().find(|(own, ..)| *own == tag);
        let (namespace, local) = known.map_or((OBO_IN_OWL, tag), |&(_, namespace, local)| (namespace, local));
        Term::Name(self.reading.run.joined(namespace, local))
    }
}
