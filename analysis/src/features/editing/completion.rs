//! Completion of names that fit at the cursor, by name, label or synonym, and of keywords and symbols.

use std::borrow::Cow;
use std::ops::Range;

use dlsp_reasoner::{Entity, Kind, Name, Order, vocabulary};
use dlsp_syntax::{Symbol, spell};

use super::matching::{Match, Pattern, Quality, keep_best};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{noun, on_one_line};
use crate::source::Prompt;
use crate::source::resolve::{OBO, Scope, built_in_kind};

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
    namespace: Cow<'a, str>,
    pattern: Pattern,
}

impl Snapshot {
    /// None where nothing is completed, as in a comment.
    pub fn completions(&self, offset: usize) -> Option<Completions> {
        let is = |offset, kind| self.occurrence_at(offset).is_some_and(|it| self.has_kind(it.name, kind));
        let file = self.own_file();
        let prompt = file.prompt(offset, is)?;
        let typed = file.source.slice(prompt.typed.clone());
        let items = match typed.strip_prefix('\\').filter(|_| prompt.has_labels_and_commands) {
            Some(command) => latex_symbols(command),
            None if let Some(items) = self.clause_completions(&prompt, &typed) => items,
            None => {
                let mut items = self.fitting_names(&prompt, &Search::new(&typed, &file.header.scope));
                items.extend(keywords_and_symbols(&prompt, &typed));
                items
            }
        };
        Some(Completions { replaced: prompt.replaced, items })
    }

    fn fitting_names(&self, prompt: &Prompt<'_>, search: &Search<'_>) -> Vec<Completion> {
        let kinds = &prompt.kinds;
        if kinds.is_empty() {
            return Vec::new();
        }
        // The half-typed word is a name too, but no help.
        let here = self.occurrence_at(prompt.typed.end).map(|occurrence| occurrence.name);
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
        ranked.into_iter().filter_map(|(.., found)| self.name_completion(found, search, prompt)).collect()
    }

    fn searched(&self, entity: Entity, search: &Search<'_>) -> Option<Match<'_>> {
        let iri = self.names().iri(entity.name);
        match search.lead {
            "'" | "‘" => {
                let label = self.label(entity.name).and_then(|label| Match::new(entity, label, &search.pattern));
                label.into_iter().chain(self.synonym_matched(entity, &search.pattern)).min()
            }
            "<" => Match::new(entity, iri, &search.pattern),
            _ => iri.starts_with(&*search.namespace).then(|| self.matched(entity, &search.pattern))?,
        }
    }

    fn name_completion(&self, found: Match<'_>, search: &Search<'_>, prompt: &Prompt<'_>) -> Option<Completion> {
        let Entity { kind, name } = found.entity;
        let (spelling, label) = (self.spelling(self.file(), name), self.label(name));
        let is_by_label = label == Some(found.text) && (search.is_quoted() || found.text != self.local_name(name));
        let is_quoted = search.is_quoted() && prompt.has_labels_and_commands;
        let text = match label.filter(|label| is_quoted && self.is_only_bearer(name, label)) {
            Some(label) => spell::label(label),
            None => (prompt.spell)(self.names().iri(name))?,
        };
        // The list shows a name as the file would have it, unless that is a whole IRI.
        let spelling = if is_quoted || text.contains(['/', '<']) { spelling } else { text.clone() };
        let (title, other) = match label.map(on_one_line) {
            label if found.is_synonym => {
                (format!("{} → {}", on_one_line(found.text), label.as_ref().unwrap_or(&spelling)), spelling)
            }
            Some(label) if is_by_label => (label, spelling),
            label => (spelling, label.unwrap_or_default()),
        };
        Some(Completion {
            kind: CompletionKind::Entity(kind),
            text: match prompt.comment_mark.zip(label).filter(|_| kind == Kind::Concept) {
                Some((mark, label)) => [&text, mark, &on_one_line(label)].concat(),
                None => text,
            },
            title,
            detail: if other.is_empty() { noun(kind).into() } else { format!("{other} ({})", noun(kind)) },
            filter: [search.lead, found.text].concat(),
            is_deprecated: self.is_deprecated(name),
        })
    }

    fn is_only_bearer(&self, name: Name, label: &str) -> bool {
        self.closure.labels().resolve(label) == Some(name)
    }
}

impl<'a> Search<'a> {
    fn new(typed: &'a str, scope: &'a Scope) -> Self {
        let quote = ["'", "‘", "<", "`"].into_iter().find(|quote| typed.starts_with(quote));
        let prefixed = typed.split_once(':').and_then(|(prefix, rest)| {
            // An OBO id needs no declared prefix.
            let obo = || rest.bytes().all(|it| it.is_ascii_digit()).then(|| format!("{OBO}{prefix}_").into());
            Some((&typed[..=prefix.len()], scope.namespace(prefix).map(Cow::from).or_else(obo)?))
        });
        // In XML an IRI is written out, or starts with `#` or an entity.
        let reference = typed.rfind(['#', '/', ';']).filter(|_| typed.starts_with(['#', '&']) || typed.contains("://"));
        let reference =
            reference.map(|end| (&typed[..=end], if typed.contains("://") { &typed[..=end] } else { "" }.into()));
        let (lead, namespace) = quote.map(|quote| (quote, "".into())).or(reference).or(prefixed).unwrap_or_default();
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
    found.order_by_key(|(is_longer, _)| *is_longer);
    found.into_iter().map(|(_, completion)| completion).collect()
}

fn keywords_and_symbols(prompt: &Prompt<'_>, typed: &str) -> Vec<Completion> {
    let pattern = Pattern::new(typed);
    let fits = |word: &&str| pattern.quality(word).is_some_and(|quality| quality <= Quality::Start);
    let keywords = prompt.keywords.iter().map(String::as_str).filter(fits).map(|keyword| Completion {
        kind: CompletionKind::Keyword,
        text: keyword.into(),
        title: keyword.into(),
        detail: String::new(),
        filter: keyword.into(),
        is_deprecated: false,
    });
    let symbols = prompt.symbols.iter().filter_map(|symbol| {
        let word = symbol.latex.iter().copied().chain(symbol.ascii).find(fits)?;
        Some(symbol_completion(symbol, symbol.latex[0], word.into()))
    });
    keywords.chain(symbols).collect()
}
