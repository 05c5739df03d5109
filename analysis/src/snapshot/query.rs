//! Reads an axiom or concept that stands in no file, such as an argument of the command.

use dlsp_reasoner::Name;
use dlsp_syntax::Document;
use dlsp_syntax::ast::NameForm;

use crate::resolve::{Evidence, Fault, Mention, Resolver, note_usages, split_iri};
use crate::{Meaning, Query, Snapshot};

impl Snapshot {
    /// Reads an axiom or concept as if it stood in this file. New names go into this snapshot's table.
    pub fn parse_query(&mut self, text: &str) -> Result<Query, String> {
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
            mentions
                .push(Mention::new(Some(name.ok_or_else(|| self.unknown_name(self.closure.root(), written).message)?)));
        }
        note_usages(statement, &mut mentions, &self.names);
        // The file settles the kinds of its own names, and the query only those of the others.
        let mut kinds = self.closure.kinds.clone();
        for mention in mentions.iter().filter(|mention| self.closure.evidence(mention.name).is_empty()) {
            *kinds.get_mut(mention.name.index()) |=
                Evidence::of(mention.usage) | Evidence::innate(mention.name, &self.names);
        }
        match Resolver::new(statement, &mentions, &self.names, &kinds).meaning() {
            Ok(Meaning::Ask(query)) => Ok(Query::clone(&query)),
            Err(Fault::Misplaced(misplaced)) => Err(misplaced.message),
            _ => Err("give one axiom or concept".into()),
        }
    }

    fn resolve_in_query(&mut self, form: &NameForm<'_>) -> Option<Name> {
        if let NameForm::Label(text) = form {
            return self.closure.labels().resolve(text);
        }
        let mut buffer = String::new();
        let name = self.names.intern(self.closure.root().header.scope.expand(form, &mut buffer)?);
        let is_known = |name| !self.closure.evidence(name).is_empty();
        let NameForm::Local(local) = form else { return Some(name) };
        if is_known(name) {
            return Some(name);
        }
        // Published ontologies seldom have their names in the default namespace.
        let mut namesakes = self.names.iter().filter(|&it| split_iri(self.names.iri(it)).1 == local && is_known(it));
        let only =
            namesakes.next().filter(|&it| namesakes.next().is_none() && !dlsp_reasoner::vocabulary::is_built_in(it));
        only.or(Some(name))
    }
}
