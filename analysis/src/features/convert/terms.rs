//! A list of terms as projects keep one: an IRI, id or label on each line, and comments.

use std::path::Path;

use dlsp_reasoner::Name;
use rustc_hash::FxHashMap;

use super::{ConvertError, refusal};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{counted, shorten};
use crate::output::{FileId, LoadError};
use crate::source::resolve::{CUSTOMARY, OBO};
use crate::source::saving::read_text;

/// Looking for the nearest name reads them all, so only this many of the missing terms get one.
const MOST_GUESSES: usize = 10;

/// The names that the list gives. Each line that gives none, or several, gets a warning.
pub(super) fn read(list: &Path, snapshot: &Snapshot, warnings: &mut Vec<String>) -> Result<Vec<Name>, ConvertError> {
    let file = FileId::from_path(list);
    let text = read_text(list).map_err(|error| ConvertError::Refused(LoadError::new(&file, error)))?;
    let finder = Finder::new(snapshot);
    let (mut names, mut missing) = (Vec::new(), Vec::new());
    for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).map(str::trim).zip(1..) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let (found, term) = (finder.on_line(line), shorten(without_comment(line).into()));
        let place = format!("{}:{number}", list.display());
        match found.len() {
            0 => {
                let may_guess = missing.len() < MOST_GUESSES && !term.contains(':');
                let nearest = may_guess.then(|| snapshot.nearest(&term, None)).flatten().filter(|it| it.is_close);
                let guess = nearest.map(|it| format!("; the nearest that it has is {}", snapshot.display(it.name)));
                warnings.push(format!("{place}: the ontology has no {term}{}", guess.unwrap_or_default()));
                missing.push(term);
            }
            1 => {}
            count => warnings.push(format!("{place}: {term} stands for {count} entities, and all are taken")),
        }
        names.extend(found);
    }
    match missing.first() {
        _ if !names.is_empty() => Ok(names),
        None => Err(refusal(&file, "it lists no terms")),
        Some(first) => {
            let terms = counted(missing.len(), "term");
            Err(refusal(&file, &format!("the ontology has nothing that it lists ({terms}, from {first} on)")))
        }
    }
}

/// A `#` starts a comment only after a blank, since IRIs have one.
fn without_comment(line: &str) -> &str {
    let start = line.match_indices('#').map(|(at, _)| at).find(|&at| line[..at].ends_with(char::is_whitespace));
    line[..start.unwrap_or(line.len())].trim_end()
}

struct Finder<'a> {
    snapshot: &'a Snapshot,
    /// Relations by what an OBO file calls them.
    shorthands: FxHashMap<String, Name>,
}

impl<'a> Finder<'a> {
    fn new(snapshot: &'a Snapshot) -> Self {
        let shorthands = snapshot.entities().filter_map(|it| Some((snapshot.shorthand(it.name)?.into(), it.name)));
        Self { snapshot, shorthands: shorthands.collect() }
    }

    /// A label may have a `#` in it, and an id may have its label after it.
    fn on_line(&self, line: &str) -> Vec<Name> {
        let comments = line.rmatch_indices('#').map(|(at, _)| &line[..at]);
        let comments = comments.filter(|before| before.ends_with(char::is_whitespace)).map(str::trim_end);
        let id = line.split_whitespace().next().filter(|word| word.contains(':'));
        let readings = [line].into_iter().chain(comments).map(|it| self.term(it)).chain(id.map(|it| self.by_id(it)));
        let mut found = readings.into_iter().find(|found| !found.is_empty()).unwrap_or_default();
        found.sort_unstable();
        found.dedup();
        found
    }

    fn term(&self, text: &str) -> Vec<Name> {
        let labels = self.snapshot.closure.labels();
        let mut found = self.by_id(text);
        if found.is_empty() || !text.contains(':') {
            found.extend(labels.named(text));
        }
        let quoted = ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
        if let Some(label) = quoted.filter(|_| found.is_empty()) {
            found.extend(labels.named(&label.replace("\\'", "'")));
        }
        found
    }

    fn by_id(&self, text: &str) -> Vec<Name> {
        let (snapshot, closure) = (self.snapshot, &self.snapshot.closure);
        let known = |iri: &str| snapshot.names().get(iri).filter(|&name| !closure.evidence(name).is_empty());
        let text = text.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(text);
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        let in_namespace = |namespace: &str| known(&[namespace, local].concat());
        let by_prefix = || {
            // The default prefix of an import says nothing to one who reads the root.
            let files = closure.files().take(if prefix.is_empty() { 1 } else { usize::MAX });
            let customary = CUSTOMARY.iter().filter(|it| it.0 == prefix).map(|it| it.1);
            files.filter_map(|file| file.header.scope.namespace(prefix)).chain(customary).find_map(in_namespace)
        };
        let exact = known(text).or_else(by_prefix).or_else(|| in_namespace(&format!("{OBO}{prefix}_")));
        if let Some(name) = exact.or_else(|| self.shorthands.get(text).copied()) {
            return vec![name];
        }
        // Not every ontology with OBO ids has OBO's namespace.
        let local = if prefix.is_empty() { local.to_owned() } else { format!("{prefix}_{local}") };
        closure.namesakes(&local).collect()
    }
}
