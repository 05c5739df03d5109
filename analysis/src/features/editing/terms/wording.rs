//! The properties and the language tags with which an ontology labels and defines its concepts.

use dlsp_reasoner::{Literal, Name, vocabulary};

use super::naming::commonest;
use crate::ontology::snapshot::{DEFINITIONS, Snapshot};

const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";
const DESCRIPTIONS: [&str; 2] = ["http://purl.org/dc/terms/description", "http://purl.org/dc/elements/1.1/description"];
const OBO_ID: &str = "http://www.geneontology.org/formats/oboInOwl#id";

/// So many concepts tell the habits of a file.
const SAMPLE: usize = 500;

/// One kind of annotation as a file writes it.
pub(super) struct Habit {
    pub(super) property: Name,
    language: Option<String>,
}

impl Habit {
    pub(super) fn literal(&self, text: &str) -> Literal {
        self.language
            .as_deref()
            .map_or_else(|| Literal::typed(text, vocabulary::STRING), |tag| Literal::tagged(text, tag))
    }
}

impl Snapshot {
    /// How these concepts are labelled, and how defined.
    pub(super) fn habits(&mut self, concepts: &[Name]) -> [Habit; 2] {
        let fallback = match self.names.get(OBO_ID) {
            Some(id) if !self.closure.uses(id).is_empty() => self.names.intern(DEFINITIONS[0]),
            _ => vocabulary::COMMENT,
        };
        let sample = concepts.iter().step_by(concepts.len().div_ceil(SAMPLE).max(1));
        let notes: Vec<_> = sample.flat_map(|&name| self.closure.notes(name)).collect();
        let habit = |properties: &[Name]| {
            let property = commonest(notes.iter().map(|it| it.property).filter(|it| properties.contains(it)))?;
            let tags = notes.iter().filter(|it| it.property == property).map(|it| it.language);
            // Among several languages, the user writes in the one that is preferred.
            let preferred = tags.clone().flatten().find(|tag| tag.eq_ignore_ascii_case(&self.settings.language));
            let language = commonest(tags)?.map(|usual| preferred.unwrap_or(usual).to_owned());
            Some(Habit { property, language })
        };
        let known = |iris: &[&str]| Vec::from_iter(iris.iter().filter_map(|iri| self.names.get(iri)));
        let label = habit(&[&[vocabulary::LABEL], &known(&[PREFERRED_LABEL])[..]].concat());
        let label = label.unwrap_or(Habit { property: vocabulary::LABEL, language: None });
        let definition = habit(&known(&DEFINITIONS)).or_else(|| habit(&known(&DESCRIPTIONS)));
        let definition = definition.or_else(|| habit(&[fallback]));
        let definition = definition.unwrap_or(Habit { property: fallback, language: label.language.clone() });
        [label, definition]
    }
}
