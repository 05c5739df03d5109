//! Names as they are typed and written at a place of a source.

use std::ops::Range;

use dlsp_owl::live::{self, Form};
use dlsp_reasoner::{Kind, Name};
use dlsp_syntax::ast::NameForm;
use dlsp_syntax::{Cursor, Slot, StatementKind, Symbol, spell};

use super::resolve::{KINDS, kind_of};
use super::{Source, SourceFile};

/// What is being typed at a place, and what can stand there.
pub(crate) struct Prompt<'a> {
    pub(crate) typed: Range<usize>,
    pub(crate) replaced: Range<usize>,
    /// The likeliest first.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) keywords: Vec<String>,
    pub(crate) symbols: Vec<Symbol>,
    /// Whether a quoted label can stand for a name, and a backslash starts the name of a symbol.
    pub(crate) has_labels_and_commands: bool,
    /// What goes between a concept and its label, where the format has such a comment after it.
    pub(crate) comment_mark: Option<&'static str>,
    /// Writes an IRI as it can stand there, if it can.
    pub(crate) spell: Speller<'a>,
}

type Speller<'a> = Box<dyn Fn(&str) -> Option<String> + 'a>;

/// Bytes of a text, and what replaces them.
pub(crate) type Splice = (Range<usize>, String);

impl SourceFile {
    /// None where nothing is completed, as in a comment. `is` tells whether the name at an offset has a kind.
    pub(crate) fn prompt(&self, offset: usize, is: impl Fn(usize, Kind) -> bool) -> Option<Prompt<'_>> {
        let scope = &self.header.scope;
        match &self.source {
            Source::Dl(document) => {
                let cursor =
                    document.cursor(offset, |prefix| prefix == "swrlb" || scope.namespace(prefix).is_some())?;
                let is_iri = document.slice(cursor.typed.clone()).starts_with('<');
                Some(Prompt {
                    kinds: fitting_kinds(&cursor, is),
                    keywords: cursor.keywords.iter().map(|&keyword| keyword.into()).collect(),
                    symbols: cursor.symbols,
                    has_labels_and_commands: true,
                    comment_mark: None,
                    spell: Box::new(move |iri| Some(if is_iri { spell::iri(iri) } else { scope.abbreviate(iri) })),
                    typed: cursor.typed,
                    replaced: cursor.replaced,
                })
            }
            Source::Owl(owl) => {
                let live::Cursor { typed, replaced, kinds, form, keywords, comment_mark, .. } =
                    owl.live.cursor(offset)?;
                let (kinds, spell) = (kinds.into(), Box::new(owl.live.speller(offset, form)));
                Some(Prompt {
                    typed,
                    replaced,
                    kinds,
                    keywords,
                    symbols: Vec::new(),
                    has_labels_and_commands: false,
                    comment_mark,
                    spell,
                })
            }
        }
    }

    /// The name in a range, whose IRI this is, as the text for a user to change.
    pub(crate) fn name_to_edit(&self, name: Name, range: Range<usize>, iri: &str) -> String {
        let written = self.source.slice(range.clone());
        let is_reference =
            self.source.live().is_some_and(|it| it.form_of(&live::Mention { name, range }) == Form::Reference);
        if is_reference && !written.starts_with('#') { iri.to_owned() } else { written.into_owned() }
    }

    /// The IRI that a user's text stands for in place of the name in a range, whose IRI is `old`.
    pub(crate) fn expand(&self, typed: &str, name: Name, range: Range<usize>, old: &str) -> Result<String, String> {
        let undeclared = || format!("The prefix of {typed} is not declared.");
        if typed.is_empty() {
            return Err("The new name is empty.".into());
        }
        if let Some(live) = self.source.live() {
            let iri = live.expand(typed, &live::Mention { name, range }, old).ok_or_else(undeclared)?;
            return match typed.chars().find(|&it| it.is_whitespace() || "\"'{}|\\^`".contains(it)) {
                Some(character) => Err(format!("A name cannot have {character:?} in it.")),
                None => Ok(iri),
            };
        }
        // Text that is no name is taken for a local one.
        match NameForm::parse(typed).unwrap_or(NameForm::Local(typed.into())) {
            NameForm::Label(_) => {
                Err("A label cannot be the new name. To change a label, rename from a quoted use of it.".into())
            }
            NameForm::Local(local) if local.is_empty() => Err("The new name is empty.".into()),
            form => self.header.scope.expand(&form, &mut String::new()).map(Into::into).ok_or_else(undeclared),
        }
    }

    /// Writes another IRI in place of the name in a range, in the same form if it can. The error says why it cannot be
    /// written there.
    pub(crate) fn respell(&self, range: Range<usize>, iri: &str) -> Result<Vec<Splice>, String> {
        let Some(live) = self.source.live() else {
            let is_iri = matches!(NameForm::parse(&self.source.slice(range.clone())), Some(NameForm::Iri(_)));
            return Ok(vec![(range, if is_iri { spell::iri(iri) } else { self.header.scope.abbreviate(iri) })]);
        };
        let mention = live.mentions_in(range.clone()).find(|it| it.range == range).ok_or("no name is written there")?;
        Ok(live.respell(&mention, iri)?.into_iter().map(|edit| (edit.range, edit.text)).collect())
    }
}

impl Source {
    /// Writes another IRI in the rules that are given as strings, whose names have no place of their own.
    pub(crate) fn respell_in_rules(&self, old: &str, new: &str) -> Vec<Splice> {
        let (old, quoted) = (format!("<{old}>"), spell::string(&format!("<{new}>")));
        let statements = self.document().into_iter().flat_map(|document| document.statements());
        let mut splices = Vec::new();
        for rule in statements.filter(|it| matches!(it.kind(), StatementKind::Rule(_)) && it.clause().is_none()) {
            let names: Vec<_> = rule.names().map(|name| name.span().start as usize).collect();
            for (at, _) in rule.text().match_indices(&old).filter(|(at, _)| !names.contains(at)) {
                splices.push((rule.locate((at..at + old.len()).into()), quoted[1..quoted.len() - 1].to_owned()));
            }
        }
        splices
    }

    /// Where a range has a text as a whole value: between quotes or tags, or after the tag of an OBO line.
    pub(crate) fn find_text(&self, range: Range<usize>, text: &str) -> Option<usize> {
        let written = self.slice(range.clone());
        let is_whole = |&at: &usize| {
            let (before, after) = (&written[..at], &written[at + text.len()..]);
            let ends = |closers: &[char]| after.is_empty() || after.starts_with(closers);
            before.ends_with(['"', '\'']) && ends(&['"', '\''])
                || before.ends_with('>') && ends(&['<'])
                || before.trim_end().ends_with(':') && ends(&[' ', '\t', '\r', '\n'])
        };
        written.match_indices(text).map(|(at, _)| at).filter(is_whole).last().map(|at| range.start + at)
    }
}

fn fitting_kinds(cursor: &Cursor, is: impl Fn(usize, Kind) -> bool) -> Vec<Kind> {
    // In ASCII a concept can start with its role, as `hasChild some Person` does.
    let concepts: &[Kind] =
        if cursor.is_ascii { &[Kind::Concept, Kind::Role, Kind::Attribute] } else { &[Kind::Concept] };
    match cursor.slot {
        Slot::Closed => Vec::new(),
        Slot::Subject => vec![Kind::Concept, Kind::Role, Kind::Attribute, Kind::Individual],
        Slot::FillerOf(property) if is(property, Kind::Attribute) => vec![Kind::Datatype],
        Slot::Like(first) if !is(first, Kind::Concept) => {
            let own: Vec<_> = KINDS.into_iter().filter(|&kind| kind != Kind::Individual && is(first, kind)).collect();
            if own.is_empty() { vec![Kind::Concept, Kind::Role, Kind::Attribute] } else { own }
        }
        Slot::Concept | Slot::FillerOf(_) | Slot::Like(_) => concepts.to_vec(),
        Slot::Property => vec![Kind::Role, Kind::Attribute],
        Slot::Exactly(kind) => vec![kind_of(kind)],
        Slot::Any => KINDS.to_vec(),
    }
}
