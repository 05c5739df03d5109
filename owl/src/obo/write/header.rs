//! The header of an OBO file, but for its `owl-axioms`.

use dlsp_reasoner::{Name, Names, vocabulary};
use rustc_hash::FxHashMap;

use super::Frame;
use super::catalogue::Catalogue;
use crate::obo::VERSION_IRI;
use crate::obo::annotations::{SCOPES, tag_of};
use crate::obo::escapes::{quoted, unquoted};
use crate::obo::identifiers::{FOUNDRY, OBO_IN_OWL, is_word};
use crate::obo::phrases::{Line, Phrasing};
use crate::obo::tags::Section;
use crate::{Content, Document, Value};

/// The texts of the ontology's annotations with a tag.
pub(super) fn values<'a>(document: &'a Document, tag: &'a str, names: &'a Names) -> impl Iterator<Item = &'a str> {
    let tagged = document.annotations.iter().filter(move |it| tag_of(names.iri(it.property)) == Some(tag));
    tagged.filter_map(|it| if let Value::Literal(literal) = &it.value { Some(&*literal.lexical) } else { None })
}

/// The value of `ontology`.
pub(super) fn ontology(document: &Document) -> Option<&str> {
    let iri = document.header.iri.as_deref()?;
    let short = iri.strip_prefix(FOUNDRY).and_then(|it| it.strip_suffix(".owl"));
    Some(short.filter(|it| is_word(it) && !it.contains(':')).unwrap_or(iri))
}

pub(super) fn frame(document: &Document, catalogue: &Catalogue, phrasing: &Phrasing) -> Frame {
    let mut frame = Frame { section: Section::Header, lines: Vec::new() };
    let (name, mut lines) = (ontology(document), version(document));
    for it in &document.annotations {
        let is_version = tag_of(phrasing.names.iri(it.property)) == Some("data-version") && it.annotations.is_empty();
        lines.extend(match &it.value {
            // With no short name to make an IRI of, that is how the tag is read.
            Value::Literal(text)
                if is_version
                    && catalogue.is_from_obo
                    && name.is_none_or(|it| it.contains(':'))
                    && document.header.version.is_none() =>
            {
                Some(Line::new("data-version", unquoted(&text.lexical)))
            }
            value => phrasing.annotation(Section::Header, it.property, value, &it.annotations),
        });
    }
    lines.push(Line::new("format-version", "1.4"));
    lines.extend(name.map(|name| Line::new("ontology", unquoted(name))));
    lines.extend(document.header.imports.iter().map(|import| Line::new("import", unquoted(&import.iri))));
    lines.into_iter().chain(definitions(document, phrasing)).for_each(|line| frame.add(vec![line], None, false));
    frame.sort(None);
    frame
}

/// `data-version` stands for an IRI of one pattern. Any other is given in full beside it.
fn version(document: &Document) -> Vec<Line> {
    let Some((name, iri)) = ontology(document).zip(document.header.version.as_deref()) else { return Vec::new() };
    let (start, end) = (format!("{FOUNDRY}{name}/"), format!("/{name}.owl"));
    if let Some(version) = iri.strip_prefix(&start).and_then(|it| it.strip_suffix(&end)).filter(|it| !it.is_empty()) {
        return vec![Line::new("data-version", unquoted(&version.replace("%20", " ")))];
    }
    let short = iri.strip_prefix(FOUNDRY).filter(|_| !name.contains(':'));
    let exact = Line::new("property_value", format!("{VERSION_IRI} {}", unquoted(iri).replace(' ', "\\W")));
    short.map(|it| Line::new("data-version", unquoted(it))).into_iter().chain([exact]).collect()
}

/// Those of subsets and of synonym types.
fn definitions(document: &Document, phrasing: &Phrasing) -> Vec<Line> {
    let local = |name: Name| phrasing.names.iri(name).strip_prefix(OBO_IN_OWL);
    let defined = document.statements.iter().filter_map(|statement| match statement.content {
        Content::SubAnnotationProperty(name, parent) => match local(parent)? {
            "SubsetProperty" => Some((name, "subsetdef", vocabulary::COMMENT)),
            "SynonymTypeProperty" => Some((name, "synonymtypedef", vocabulary::LABEL)),
            _ => None,
        },
        _ => None,
    });
    let defined: Vec<_> = defined.collect();
    let mut about: FxHashMap<_, Vec<_>> = defined.iter().map(|&(name, ..)| (name, Vec::new())).collect();
    for statement in &document.statements {
        if let Content::Annotation { subject, property, value } = &statement.content {
            about.entry(*subject).and_modify(|pairs| pairs.push((*property, value)));
        }
    }
    let lines = defined.into_iter().filter_map(|(name, tag, describing)| {
        let description = about[&name].iter().find_map(|pair| match pair {
            (property, Value::Literal(text)) if *property == describing => Some(&*text.lexical),
            _ => None,
        });
        let scope = about[&name].iter().find_map(|pair| match *pair {
            (property, &Value::Name(scope)) if local(property) == Some("hasScope") && tag == "synonymtypedef" => {
                SCOPES.iter().find(|(_, own)| local(scope) == Some(own)).map(|(word, _)| format!(" {word}"))
            }
            _ => None,
        });
        let (id, description) = ((phrasing.id)(name)?, quoted(description.unwrap_or_default()));
        Some(Line::new(tag, format!("{id} {description}{}", scope.unwrap_or_default())))
    });
    lines.collect()
}
