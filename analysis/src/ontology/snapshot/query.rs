//! Reads an axiom or concept that stands in no file, such as an argument of the command.

use dlsp_reasoner::{Name, vocabulary};
use dlsp_syntax::Document;
use dlsp_syntax::ast::{self, NameForm};

use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::{Evidence, Fault, Meaning, Mention, OBO, Query, Resolver, note_usages, obo_iri};

impl Snapshot {
    /// Reads an axiom or concept as if it stood in this file. New names go into this snapshot's table.
    pub fn parse_query(&mut self, text: &str) -> Result<Query, String> {
        self.parse_question(text)?.question().ok_or_else(|| "give one axiom or concept, without variables".into())
    }

    /// As [`Self::parse_query`], but also takes a conjunctive query.
    pub fn parse_question(&mut self, text: &str) -> Result<Meaning, String> {
        let document = Document::new(&format!("ask {}", text.trim()));
        let statement = match document.statements().collect::<Vec<_>>()[..] {
            [statement] => statement,
            _ => return Err("give one axiom or concept".into()),
        };
        if let Some(error) = statement.error() {
            return Err(error.message.clone());
        }
        let mut mentions = Vec::new();
        for written in statement.names() {
            let name = self.resolve_in_query(&written.form());
            mentions.push(Mention::new(Some(name.ok_or_else(|| self.unknown_in_query(written))?)));
        }
        note_usages(statement, &mut mentions, &self.names);
        // The file settles the kinds of its own names, and the query only those of the others.
        let mut kinds = self.closure.kinds.clone();
        for mention in mentions.iter().filter(|mention| self.closure.evidence(mention.name).is_empty()) {
            *kinds.get_mut(mention.name.index()) |=
                Evidence::of(mention.usage) | Evidence::innate(mention.name, &self.names);
        }
        match Resolver::new(statement, &mentions, &self.names, &kinds).meaning() {
            Ok(meaning) if meaning.is_test() => Ok(meaning),
            Err(Fault::Misplaced(misplaced)) => Err(misplaced.message),
            _ => Err("give one axiom or concept".into()),
        }
    }

    fn resolve_in_query(&mut self, form: &NameForm<'_>) -> Option<Name> {
        if let NameForm::Label(text) = form {
            return self.closure.labels().resolve(text);
        }
        let mut buffer = String::new();
        let expanded = self.own_file().header.scope.expand(form, &mut buffer).map(|iri| self.names.intern(iri));
        let known = |name: &Name| !self.closure.evidence(*name).is_empty();
        let other = match form {
            _ if expanded.filter(known).is_some() => return expanded,
            NameForm::Local(local) => self.by_short_name(local),
            // Not every id space numbers its terms.
            NameForm::Prefixed { prefix, local } => self.names.get(&format!("{OBO}{prefix}_{local}")).filter(known),
            _ => None,
        };
        other.or(expanded).or_else(|| Some(self.names.intern(&obo_iri(form)?)))
    }

    /// Published ontologies seldom have their names in the default namespace.
    fn by_short_name(&self, local: &str) -> Option<Name> {
        match self.closure.namesakes(local).collect::<Vec<_>>()[..] {
            [] => self.entities().map(|it| it.name).find(|&name| self.shorthand(name).is_some_and(|it| it == local)),
            [only] => (!vocabulary::is_built_in(only)).then_some(only),
            _ => None,
        }
    }

    fn unknown_in_query(&self, written: ast::Name<'_>) -> String {
        let message = self.unknown_name(self.own_file(), written).message;
        let nearest = match written.form() {
            NameForm::Label(label) if self.closure.labels().named(&label).next().is_none() => {
                self.nearest(&label, None)
            }
            _ => None,
        };
        nearest.map_or(message.clone(), |it| format!("{message}; the nearest is {}", self.display(it.name)))
    }
}
