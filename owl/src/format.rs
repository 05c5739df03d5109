//! The formats, and telling them apart.

use crate::{manchester, obo, owl_xml, rdf};

/// A syntax that OWL files come in.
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
    /// Only read. Any JSON is detected as this, and its reader says what else it is.
    JsonLd,
    /// Only read.
    TriG,
    /// The JSON of OBO Graphs. Only written.
    OboGraphs,
}

impl Format {
    /// Goes by content alone. `None` means that the text is in no OWL format.
    pub fn detect(text: &str) -> Option<Self> {
        match Self::detect_by_first_line(text) {
            None | Some(Self::Turtle | Self::NTriples) if rdf::starts_as_json(text) => Some(Self::JsonLd),
            None | Some(Self::Turtle | Self::NTriples) if rdf::starts_as_trig(text) => Some(Self::TriG),
            format => format,
        }
    }

    fn detect_by_first_line(text: &str) -> Option<Self> {
        let lines = text.split(['\n', '\r']).map(str::trim);
        let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
        let first = lines.next()?;
        let word = first.split(|it: char| it.is_whitespace() || "(<".contains(it)).next()?;
        let next = first[word.len()..].trim_start();
        match word {
            "Prefix" | "Ontology" | "Namespace" if next.is_empty() || next.starts_with('(') => Some(Self::Functional),
            "@base" | "PREFIX" | "BASE" => Some(Self::Turtle),
            _ if word.starts_with("@prefix") => Some(Self::Turtle),
            _ if obo::opens_file(word) => Some(Self::Obo),
            _ if manchester::opens_frame(word) || word.starts_with("Prefix:") => Some(Self::Manchester),
            "" if let Some(format) = Self::detect_xml(text.trim_start()) => Some(format),
            _ => Self::detect_triples(text, [first].into_iter().chain(lines)),
        }
    }

    /// Any XML that is not OWL/XML goes to the RDF/XML reader, which says what is wrong with it.
    fn detect_xml(text: &str) -> Option<Self> {
        let tag = text.strip_prefix('<')?.split('>').next()?;
        let is_xml = tag.starts_with(['?', '!']) || tag.contains("xmlns") && tag.contains(char::is_whitespace);
        let is_xml = is_xml || tag.starts_with("html") || tag == "Ontology";
        is_xml.then(|| if owl_xml::is_owl_xml(text) { Self::OwlXml } else { Self::RdfXml })
    }

    /// Turtle and `.dl` can both open with `prefix`, so the first statement after those decides.
    fn detect_triples<'t>(text: &str, lines: impl Iterator<Item = &'t str>) -> Option<Self> {
        let is_directive = |line: &&str| {
            let word = line.split_whitespace().next().unwrap_or_default();
            word.eq_ignore_ascii_case("prefix") || word.eq_ignore_ascii_case("base")
        };
        let mut lines = lines.peekable();
        let has_prefixes = lines.peek().is_some_and(is_directive);
        let mut statements = lines.skip_while(is_directive);
        let first = statements.next()?;
        let subject = first.split_whitespace().next()?;
        if !(subject.starts_with(['<', '[']) || subject.starts_with("_:") || has_prefixes && subject.contains(':')) {
            return None;
        }
        // The end of the line tells even in a file with a mistake, which then gets the parser's message.
        let line = if first == subject { statements.next()? } else { first };
        let ends_with =
            |marks: &[char]| line.ends_with(marks) || line.split(" #").next().is_some_and(|it| it.ends_with(marks));
        if !has_prefixes && ends_with(&['.']) {
            return Some(Self::NTriples);
        }
        (ends_with(&['.', ';', ',', '[']) || rdf::starts_as_turtle(text)).then_some(Self::Turtle)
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
            "obo" => Some(Self::Obo),
            "json" => Some(Self::OboGraphs),
            _ => None,
        }
    }
}

/// Whether a text is an ontology, and not other RDF or XML. It need not be well formed.
pub fn is_ontology(text: &str) -> bool {
    const SIGNS: [&str; 8] = [
        ":Ontology",
        "#Ontology",
        ":Class",
        "#Class",
        "subClassOf",
        "ObjectProperty",
        "DatatypeProperty",
        "subPropertyOf",
    ];
    // SHACL shapes borrow the header of an ontology, and speak of its vocabulary.
    let has_shapes = || text.contains("ns/shacl#") && ["NodeShape", "PropertyShape"].iter().any(|it| text.contains(it));
    let is_declaration =
        |code: &str| ["a owl:Class", "type owl:Class", "<owl:Class"].iter().any(|it| code.contains(it));
    // Their queries are strings, and may ask for classes.
    let declares = || text.split('"').step_by(2).any(is_declaration);
    match Format::detect(text) {
        Some(format) if format.is_rdf() => {
            SIGNS.iter().any(|sign| text.contains(sign)) && (!has_shapes() || declares())
        }
        format => format.is_some(),
    }
}
