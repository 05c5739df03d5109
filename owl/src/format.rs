//! The formats: telling them apart, and writing a document in one of them.

use dlsp_reasoner::Names;

use crate::problem::Problems;
use crate::{Document, Error, Problem, functional, manchester, owl_xml, rdf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    RdfXml,
    Turtle,
    NTriples,
    OwlXml,
    Functional,
    Manchester,
    Obo,
}

impl Format {
    /// Goes by content alone. `None` means that the text is in no OWL format.
    pub fn detect(text: &str) -> Option<Self> {
        let lines = text.split(['\n', '\r']).map(str::trim);
        let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
        let first = lines.next()?;
        let word = first.split(|it: char| it.is_whitespace() || "(<".contains(it)).next()?;
        let next = first[word.len()..].trim_start();
        match word {
            "Prefix" | "Ontology" | "Namespace" if next.is_empty() || next.starts_with('(') => Some(Self::Functional),
            "@prefix" | "@base" | "PREFIX" | "BASE" => Some(Self::Turtle),
            "format-version:" | "data-version:" | "ontology:" | "date:" | "default-namespace:" => Some(Self::Obo),
            "[Term]" | "[Typedef]" | "[Instance]" => Some(Self::Obo),
            _ if first.starts_with("format-version:") => Some(Self::Obo),
            _ if manchester::opens_frame(word) || word.starts_with("Prefix:") => Some(Self::Manchester),
            "" if let Some(format) = Self::detect_xml(text.trim_start()) => Some(format),
            // Turtle and `.dl` can both open with `prefix`, so the first statement after those decides.
            _ => {
                let is_directive =
                    |line: &&str| ["prefix ", "base "].iter().any(|it| line.to_lowercase().starts_with(it));
                let mut statements = [first].into_iter().chain(lines).skip_while(is_directive);
                Self::detect_triples(statements.next()?, statements.next(), is_directive(&first))
            }
        }
    }

    /// Any XML that is not OWL/XML goes to the RDF/XML reader, which says what is wrong with it.
    fn detect_xml(text: &str) -> Option<Self> {
        let tag = text.strip_prefix('<')?.split('>').next()?;
        let is_xml = tag.starts_with(['?', '!']) || tag.contains("xmlns") && tag.contains(char::is_whitespace);
        let is_xml = is_xml || tag.starts_with("html") || tag == "Ontology";
        is_xml.then(|| if owl_xml::is_owl_xml(text) { Self::OwlXml } else { Self::RdfXml })
    }

    fn detect_triples(first: &str, second: Option<&str>, has_prefixes: bool) -> Option<Self> {
        let subject = first.split_whitespace().next()?;
        let is_node =
            subject.starts_with(['<', '[']) || subject.starts_with("_:") || has_prefixes && subject.contains(':');
        let line = if first == subject { second? } else { first };
        let ends_with =
            |marks: &[char]| line.ends_with(marks) || line.split(" #").next().is_some_and(|it| it.ends_with(marks));
        let is_plain = !has_prefixes && ends_with(&['.']);
        (is_node && ends_with(&['.', ';', ',', '['])).then_some(if is_plain { Self::NTriples } else { Self::Turtle })
    }

    /// The format that is written to a file with this extension.
    pub fn for_extension(extension: &str) -> Option<Self> {
        match extension {
            "owl" | "rdf" | "xml" => Some(Self::RdfXml),
            "ttl" => Some(Self::Turtle),
            "nt" => Some(Self::NTriples),
            "owx" => Some(Self::OwlXml),
            "ofn" => Some(Self::Functional),
            "omn" => Some(Self::Manchester),
            _ => None,
        }
    }
}

/// The document as text, with what the format could not hold as it is. The statements keep their order, so
/// [`Document::arrange`] it first. RDF and the Manchester syntax rely on declarations, and get any that are missing.
pub fn write(mut document: Document, format: Format, names: &Names) -> Result<(String, Vec<Problem>), Error> {
    if !matches!(format, Format::Functional | Format::OwlXml) && document.declare_missing(names, |_| false) {
        document.arrange(names);
    }
    let mut problems = Problems::default();
    let text = match format {
        Format::Functional => functional::write(&document, names),
        Format::OwlXml => owl_xml::write(&document, names)?,
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::write(&document, format, names, &mut problems)?,
        Format::Manchester => manchester::write(&document, names, &mut problems),
        Format::Obo => return Err(Error::new("OBO is read but not written")),
    };
    Ok((text, problems.into_list()))
}
