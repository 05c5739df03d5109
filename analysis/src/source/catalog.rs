//! The `catalog-v001.xml` files in which Protégé and ROBOT map IRIs to local files.

use std::path::{Path, PathBuf};

use dlsp_reasoner::Order;
use percent_encoding::percent_decode_str;
use quick_xml::events::Event;

use crate::output::FileId;

pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// A chain of `nextCatalog` entries ends after this many catalogs.
const MOST_CATALOGS: usize = 100;

/// The `uri` and `rewriteURI` entries of a catalog, and then those of the catalogs that it names as next.
#[derive(Default)]
pub(super) struct Catalog(Vec<Entries>);

#[derive(Default)]
struct Entries {
    exact: Vec<Entry>,
    /// The longest start first.
    rewrites: Vec<Entry>,
}

struct Entry {
    from: String,
    to: String,
    /// The folder that `to` is relative to, by the `xml:base` in force. None if that is not on this machine.
    base: Option<PathBuf>,
}

impl Catalog {
    /// A missing catalog has no entries, and a damaged one has those before the damage.
    pub(super) fn of_folder(folder: &Path) -> Self {
        let (mut catalog, mut pending, mut seen) = (Self::default(), vec![folder.join(FILE_NAME)], Vec::new());
        while let Some(path) = pending.pop().filter(|_| seen.len() < MOST_CATALOGS) {
            let id = FileId::from_path(&path);
            if !seen.contains(&id) && path.is_file() {
                let (entries, next) = Entries::read(&path);
                catalog.0.push(entries);
                pending.extend(next.into_iter().rev());
                seen.push(id);
            }
        }
        catalog
    }

    /// The first local file that it gives for an IRI and that exists.
    pub(super) fn lookup(&self, iri: &str) -> Option<PathBuf> {
        self.0.iter().find_map(|Entries { exact, rewrites }| {
            let alike = exact.iter().filter(|it| it.from != iri && bare(&it.from) == bare(iri));
            let named = exact.iter().filter(|it| it.from == iri).chain(alike).map(|it| (it, ""));
            let rewritten = rewrites.iter().filter_map(|it| Some((it, iri.strip_prefix(&it.from)?)));
            named
                .chain(rewritten)
                .find_map(|(entry, rest)| resolve(entry.base.as_deref(), &format!("{}{rest}", entry.to)))
        })
    }
}

impl Entries {
    /// With the catalogs that come next.
    fn read(path: &Path) -> (Self, Vec<PathBuf>) {
        let (mut entries, mut next) = (Self::default(), Vec::new());
        let text = dlsp_owl::Text::load(path).map(|text| text.content).unwrap_or_default();
        let mut reader = quick_xml::Reader::from_str(&text);
        let mut bases = vec![path.parent().map(Path::to_owned)];
        while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
            let (Event::Start(element) | Event::Empty(element)) = &event else {
                bases.truncate((bases.len() - usize::from(matches!(event, Event::End(_)))).max(1));
                continue;
            };
            let attribute = |name: &str| {
                let value = element.try_get_attribute(name).ok()??;
                Some(quick_xml::escape::unescape(&value.value).ok()?.into_owned())
            };
            let outer = bases.last().cloned().flatten();
            let base = attribute("xml:base").map_or(outer.clone(), |base| rebased(outer.as_deref(), &base));
            let entry = |from, to| Some(Entry { from: attribute(from)?, to: attribute(to)?, base: base.clone() });
            match element.local_name().as_ref() {
                "uri" => entries.exact.extend(entry("name", "uri")),
                "rewriteURI" => entries.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                "nextCatalog" => next.extend(attribute("catalog").and_then(|it| resolve(base.as_deref(), &it))),
                _ => {}
            }
            if matches!(event, Event::Start(_)) {
                bases.push(base);
            }
        }
        entries.rewrites.order_by_key(|entry| std::cmp::Reverse(entry.from.len()));
        (entries, next)
    }
}

/// The folder of an `xml:base`. What follows its last slash names a file, and so does not count.
fn rebased(outer: Option<&Path>, base: &str) -> Option<PathBuf> {
    let folder = &base[..base.rfind(['/', '\\']).map_or(0, |at| at + 1)];
    candidates(outer, folder).find(|path| path.is_dir())
}

fn resolve(base: Option<&Path>, reference: &str) -> Option<PathBuf> {
    candidates(base, reference).find(|path| path.is_file())
}

/// Files often import `…/a#` or `…/a/` for the ontology `…/a`.
pub(super) fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

/// The file of a relative reference or a `file:` IRI. None for any other scheme, and for a file on another host.
pub(super) fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    resolve(Some(folder), reference)
}

/// What a reference may stand for: catalogs that people write themselves leave `%` as it is.
fn candidates(base: Option<&Path>, reference: &str) -> impl Iterator<Item = PathBuf> {
    let place = match reference.split_once(':') {
        Some(("file", rest)) => {
            let rest = rest.strip_prefix("//localhost").unwrap_or(rest);
            let rest = rest.strip_prefix("//").filter(|rest| rest.starts_with('/')).unwrap_or(rest);
            // In `file:///C:/a` the slash before the drive is no part of the path.
            let path =
                rest.strip_prefix('/').filter(|rest| cfg!(windows) && rest.get(1..2) == Some(":")).unwrap_or(rest);
            base.or(Path::new(path).has_root().then_some(Path::new(""))).zip(Some(path))
        }
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => None,
        _ => base.zip(Some(reference)),
    };
    let both =
        |(base, path): (&Path, &str)| [join(base, &percent_decode_str(path).decode_utf8_lossy()), join(base, path)];
    place.into_iter().flat_map(both).flatten()
}

/// None for a path that begins with two slashes, which Windows would open over the network.
pub(super) fn join(folder: &Path, path: &str) -> Option<PathBuf> {
    let path = path.replace('\\', "/");
    (!path.starts_with("//")).then(|| folder.join(path))
}
