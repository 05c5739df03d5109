//! The triples that files state, by OWL's mapping to RDF.

use dlsp_owl::{Document, Format};
use dlsp_reasoner::Names;
use oxrdf::Triple;
use oxttl::NTriplesParser;

use crate::features::convert::ConvertError;
use crate::features::textbook::NoReport;
use crate::ontology::snapshot::Snapshot;
use crate::reasoning::session::Session;
use crate::source::resolve::PREDECLARED;
use crate::source::settings::Options;

/// Those of this file, or of all in its import closure.
pub(super) fn triples(snapshot: &Snapshot, has_imports: bool) -> Result<Vec<Triple>, NoReport> {
    let mut triples = of_this_file(snapshot)?;
    for file in snapshot.closure.files().filter(|file| has_imports && file.id != *snapshot.file()) {
        triples.extend(match (file.source.to_owl(), file.id.path()) {
            (Some(document), _) => of_document(document, snapshot.names())?,
            (None, None) => continue,
            (None, Some(path)) => {
                let session = Session::load(path, &Options::default()).map_err(|it| NoReport::Refused(it.message))?;
                of_this_file(&session.snapshot)?
            }
        });
    }
    Ok(triples)
}

fn of_this_file(snapshot: &Snapshot) -> Result<Vec<Triple>, NoReport> {
    let (document, names) = snapshot.stated_document().map_err(|error| match error {
        ConvertError::Undecided(interrupt) => NoReport::Undecided(interrupt),
        ConvertError::Refused(error) => NoReport::Refused(format!(
            "what {} states cannot be read, since line {} has an error",
            snapshot.file().short_name(),
            error.line.unwrap_or(0) + 1
        )),
    })?;
    of_document(document, &names)
}

fn of_document(document: Document, names: &Names) -> Result<Vec<Triple>, NoReport> {
    let (text, _) = dlsp_owl::write(document, Format::NTriples, names).map_err(|it| NoReport::Refused(it.message))?;
    let triples = NTriplesParser::new().lenient().for_slice(text.as_bytes()).collect::<Result<_, _>>();
    triples.map_err(|error| NoReport::Refused(format!("the ontology has no form in RDF: {error}")))
}

/// Each prefix that this file can use, with its namespace.
pub(super) fn prefixes(snapshot: &Snapshot) -> Vec<(&str, &str)> {
    let own = snapshot
        .scope(snapshot.file())
        .into_iter()
        .flat_map(|scope| scope.prefixes().chain(scope.namespace("").map(|namespace| ("", namespace))));
    PREDECLARED.into_iter().chain(own).collect()
}
