//! Completion of names that fit at the cursor, by name or label, and of keywords and symbols.

use std::ops::Range;

use dlsp_reasoner::{Entity, Kind, Name, vocabulary};
use dlsp_syntax::{Cursor, Slot, Symbol, spell};

use super::matching::{Match, Pattern, Quality, keep_best};
use crate::Snapshot;
use crate::output::phrases::{noun, on_one_line};
use crate::source::resolve::{KINDS, Scope, built_in_kind, kind_of};

/// The editor asks again with each letter, so more names than this would only cost time.
const MOST_NAMES: usize = 200;

/// What an editor picks the icon by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Entity(Kind),
    Keyword,
    Symbol,
}

/// One entry of the list that an editor shows as the user types.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub kind: CompletionKind,
    /// What is inserted.
    pub text: String,
    /// What the list shows.
    pub title: String,
    pub detail: String,
    /// What the typed text was matched against. An editor that filters the list itself needs it.
    pub filter: String,
    pub is_deprecated: bool,
}

/// The best first. A longer typed text may give items that are not here.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    pub replaced: Range<usize>,
    pub items: Vec<Completion>,
}

/// How the typed text asks for a name.
struct Search<'a> {
    /// The opening quote or the prefix with its colon.
    lead: &'a str,
    /// The start of every IRI that can match.
    namespace: &'a str,
    pattern: Pattern,
}

impl Snapshot {
    /// None where nothing is completed, as in a comment.
    pub fn completions(&self, offset: usize) -> Option<Completions> {
        let (document, scope) = (self.own_document()?, self.scope(self.file())?);
        let cursor = document.cursor(offset, |prefix| prefix == "swrlb" || scope.namespace(prefix).is_some())?;
        let typed = document.slice(cursor.typed.clone());
        let items = match typed.strip_prefix('\\') {
            Some(command) => latex_symbols(command),
            None if let Some(items) = self.clause_completions(&cursor, &typed) => items,
            None => {
                let mut items = self.fitting_names(&cursor, &Search::new(&typed, scope));
                items.extend(keywords_and_symbols(&cursor, &typed));
                items
            }
        };
        Some(Completions { replaced: cursor.replaced, items })
    }

    /// The kinds that fit, the likeliest first.
    fn fitting_kinds(&self, cursor: &Cursor) -> Vec<Kind> {
        let is = |offset, kind| self.occurrence_at(offset).is_some_and(|it| self.has_kind(it.name, kind));
        // In ASCII a concept can start with its role, as `hasChild some Person` does.
        let concepts: &[Kind] =
            if cursor.is_ascii { &[Kind::Concept, Kind::Role, Kind::Attribute] } else { &[Kind::Concept] };
        match cursor.slot {
            Slot::Closed => Vec::new(),
            Slot::Subject => vec![Kind::Concept, Kind::Role, Kind::Attribute, Kind::Individual],
            Slot::FillerOf(property) if is(property, Kind::Attribute) => vec![Kind::Datatype],
            Slot::Like(first) if !is(first, Kind::Concept) => {
                let own: Vec<_> =
                    KINDS.into_iter().filter(|&kind| kind != Kind::Individual && is(first, kind)).collect();
                if own.is_empty() { vec![Kind::Concept, Kind::Role, Kind::Attribute] } else { own }
            }
            Slot::Concept | Slot::FillerOf(_) | Slot::Like(_) => concepts.to_vec(),
            Slot::Property => vec![Kind::Role, Kind::Attribute],
            Slot::Exactly(kind) => vec![kind_of(kind)],
            Slot::Any => KINDS.to_vec(),
        }
    }

    fn fitting_names(&self, cursor: &Cursor, search: &Search<'_>) -> Vec<Completion> {
        let kinds = self.fitting_kinds(cursor);
        if kinds.is_empty() {
            return Vec::new();
        }
        // The half-typed word is a name too, but no help.
        let here = self.occurrence_at(cursor.typed.end).map(|occurrence| occurrence.name);
        let half_typed = here.filter(|&name| self.statements_mentioning(name).nth(1).is_none());
        let built_in = self.names().iter().take_while(|&name| vocabulary::is_built_in(name));
        let built_in = built_in.filter_map(|name| Some(Entity { kind: built_in_kind(name)?, name }));
        let built_in = built_in.filter(|entity| entity.kind == Kind::Datatype || !search.namespace.is_empty());
        let own = self.entities().filter(|it| !vocabulary::is_built_in(it.name) && Some(it.name) != half_typed);
        let ranked = own.chain(built_in).filter_map(|entity| {
            let rank = kinds.iter().position(|&kind| kind == entity.kind)?;
            let found = self.searched(entity, search)?;
            Some((found.quality, rank, found))
        });
        let mut ranked: Vec<_> = ranked.collect();
        keep_best(&mut ranked, MOST_NAMES);
        ranked.into_iter().map(|(.., found)| self.name_completion(found, search)).collect()
    }

    fn searched(&self, entity: Entity, search: &Search<'_>) -> Option<Match<'_>> {
        let iri = self.names().iri(entity.name);
        match search.lead {
            "'" | "‘" => Match::new(entity, self.label(entity.name)?, &search.pattern),
            "<" => Match::new(entity, iri, &search.pattern),
            _ => iri.starts_with(search.namespace).then(|| self.matched(entity, &search.pattern))?,
        }
    }

    fn name_completion(&self, found: Match<'_>, search: &Search<'_>) -> Completion {
        let Entity { kind, name } = found.entity;
        let (spelling, label) = (self.spelling(self.file(), name), self.label(name));
        let is_by_label = label == Some(found.text) && (search.is_quoted() || found.text != self.local_name(name));
        let text = match search.lead {
            _ if search.is_quoted() && self.is_only_bearer(name, found.text) => spell::label(found.text),
            "<" => spell::iri(self.names().iri(name)),
            _ => spelling.clone(),
        };
        let (title, other) = match label.map(on_one_line) {
            Some(label) if is_by_label => (label, spelling),
            label => (spelling, label.unwrap_or_default()),
        };
        Completion {
            kind: CompletionKind::Entity(kind),
            text,
            title,
            detail: if other.is_empty() { noun(kind).into() } else { format!("{other} ({})", noun(kind)) },
            filter: [search.lead, found.text].concat(),
            is_deprecated: self.is_deprecated(name),
        }
    }

    fn is_only_bearer(&self, name: Name, label: &str) -> bool {
        self.closure.labels().resolve(label) == Some(name)
    }
}

impl<'a> Search<'a> {
    fn new(typed: &'a str, scope: &'a Scope) -> Self {
        let quote = ["'", "‘", "<", "`"].into_iter().find(|quote| typed.starts_with(quote));
        let prefixed =
            typed.split_once(':').and_then(|(prefix, _)| Some((&typed[..=prefix.len()], scope.namespace(prefix)?)));
        let (lead, namespace) = quote.map(|quote| (quote, "")).or(prefixed).unwrap_or_default();
        Self { lead, namespace, pattern: Pattern::new(typed[lead.len()..].trim_matches(['\'', '’', '>', '`'])) }
    }

    fn is_quoted(&self) -> bool {
        matches!(self.lead, "'" | "‘")
    }
}

fn symbol_completion(symbol: &Symbol, command: &str, filter: String) -> Completion {
    Completion {
        kind: CompletionKind::Symbol,
        text: symbol.unicode.into(),
        title: format!("{} \\{command}", symbol.unicode),
        detail: symbol.meaning.into(),
        filter,
        is_deprecated: false,
    }
}

/// Each word that stands for a symbol after a backslash, with that symbol.
pub fn abbreviations() -> impl Iterator<Item = (&'static str, &'static str)> {
    Symbol::ALL.iter().flat_map(|symbol| commands(symbol).map(|command| (command, symbol.unicode)))
}

/// Its LaTeX commands, and its ASCII spelling if that is a word: `\and` gives `⊓` too.
fn commands(symbol: &Symbol) -> impl Iterator<Item = &'static str> {
    symbol.latex.iter().copied().chain(symbol.ascii.filter(|ascii| spell::is_prefix(ascii)))
}

/// Each symbol with a command that starts as typed.
fn latex_symbols(typed: &str) -> Vec<Completion> {
    let found = Symbol::ALL.iter().filter_map(|symbol| {
        let fitting = || commands(symbol).filter(|command| command.starts_with(typed));
        let command = fitting().find(|&command| command == typed).or_else(|| fitting().next())?;
        Some((command != typed, symbol_completion(symbol, command, format!("\\{command}"))))
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by_key(|(is_longer, _)| *is_longer);
    found.into_iter().map(|(_, completion)| completion).collect()
}

fn keywords_and_symbols(cursor: &Cursor, typed: &str) -> Vec<Completion> {
    let pattern = Pattern::new(typed);
    let fits = |word: &&str| pattern.quality(word).is_some_and(|quality| quality <= Quality::Start);
    let keywords = cursor.keywords.iter().copied().filter(fits).map(|keyword| Completion {
        kind: CompletionKind::Keyword,
        text: keyword.into(),
        title: keyword.into(),
        detail: String::new(),
        filter: keyword.into(),
        is_deprecated: false,
    });
    let symbols = cursor.symbols.iter().filter_map(|symbol| {
        let word = symbol.latex.iter().copied().chain(symbol.ascii).find(fits)?;
        Some(symbol_completion(symbol, symbol.latex[0], word.into()))
    });
    keywords.chain(symbols).collect()
}
