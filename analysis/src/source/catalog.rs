//! The `catalog-v001.xml` files in which Protégé and ROBOT map IRIs to local files.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use quick_xml::events::Event;

pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// The `uri` and `rewriteURI` entries of one catalog.
#[derive(Default)]
pub(super) struct Catalog {
    folder: PathBuf,
    exact: Vec<(String, String)>,
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    /// A missing catalog has no entries, and a damaged one has those before the damage.
    pub(super) fn of_folder(folder: &Path) -> Self {
        let mut catalog = Self { folder: folder.into(), ..Self::default() };
        let path = folder.join(FILE_NAME);
        let Some(text) = path.is_file().then(|| dlsp_owl::Text::load(&path).ok()).flatten() else { return catalog };
        let mut reader = quick_xml::Reader::from_str(&text.content);
        while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
            let (Event::Start(element) | Event::Empty(element)) = event else { continue };
            let attribute = |name: &str| {
                let value = element.try_get_attribute(name).ok()??;
                Some(quick_xml::escape::unescape(&value.value).ok()?.into_owned())
            };
            match element.local_name().as_ref() {
                "uri" => catalog.exact.extend(attribute("name").zip(attribute("uri"))),
                "rewriteURI" => catalog.rewrites.extend(attribute("uriStartString").zip(attribute("rewritePrefix"))),
                _ => {}
            }
        }
        catalog
    }

    /// The first local file that it gives for an IRI and that exists.
    pub(super) fn lookup(&self, iri: &str) -> Option<PathBuf> {
        let exact = self.exact.iter().filter(|(name, _)| bare(name) == bare(iri)).map(|(_, to)| to.clone());
        let rewritten =
            self.rewrites.iter().filter_map(|(start, to)| Some(format!("{to}{}", iri.strip_prefix(start)?)));
        exact.chain(rewritten).find_map(|reference| local_path(&self.folder, &reference))
    }
}

/// Files often import `…/a#` or `…/a/` for the ontology `…/a`.
pub(super) fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

/// The file of a relative reference or a `file:` IRI. None for any other scheme, and for a file on another host.
pub(super) fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = match reference.split_once(':') {
        Some(("file", rest)) => {
            let rest = rest.strip_prefix("//localhost").unwrap_or(rest);
            let rest = rest.strip_prefix("//").filter(|rest| rest.starts_with('/')).unwrap_or(rest);
            // In `file:///C:/a` the slash before the drive is no part of the path.
            rest.strip_prefix('/').filter(|rest| cfg!(windows) && rest.get(1..2) == Some(":")).unwrap_or(rest)
        }
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => return None,
        _ => reference,
    };
    let decoded = percent_decode_str(path).decode_utf8_lossy();
    // Catalogs that people write themselves leave `%` as it is.
    [&*decoded, path].into_iter().filter_map(|path| join(folder, path)).find(|path| path.is_file())
}

/// None for a path that begins with two slashes, which Windows would open over the network.
pub(super) fn join(folder: &Path, path: &str) -> Option<PathBuf> {
    let path = path.replace('\\', "/");
    (!path.starts_with("//")).then(|| folder.join(path))
}
