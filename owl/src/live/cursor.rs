//! Names as they are typed and written at a place of a text.

use dlsp_reasoner::Name;

use super::{Cursor, Edit, Form, LiveDocument, Mention};
use crate::editing::Site;
use crate::span::Span;

impl LiveDocument {
    /// The unit that an offset is in or after. Before the first, an empty one.
    fn site_from(&self, offset: usize) -> Site<'_> {
        self.unit_from(offset).map_or_else(
            || {
                let (text, scope) = (self.slice(0..offset), &*self.version.scope);
                Site { text, origin: 0, unit: Span::default(), scope, setup: &self.version.setup }
            },
            |at| self.site(at),
        )
    }

    /// What can be completed at an offset. None in a comment or a string.
    pub fn cursor(&self, offset: usize) -> Option<Cursor> {
        let offset = self.version.floor(offset);
        let site = self.site_from(offset);
        let cursor = self.format().editor().cursor(&site, offset - site.origin)?;
        let moved = |range: std::ops::Range<usize>| site.origin + range.start..site.origin + range.end;
        Some(Cursor { typed: moved(cursor.typed), replaced: moved(cursor.replaced), ..cursor })
    }

    /// Gives the text that stands for an IRI at an offset, if there is one of that form.
    pub fn speller(&self, offset: usize, form: Form) -> impl Fn(&str) -> Option<String> {
        let (site, editor) = (self.site_from(offset), self.format().editor());
        move |iri| editor.spell(&site, iri, form)
    }

    /// The form in which a mention is written.
    pub fn form_of(&self, mention: &Mention) -> Form {
        let site = self.site_from(mention.range.start);
        self.format().editor().form(&site, Span::from(mention.range.clone()).within(site.origin))
    }

    /// The IRI of a name that a user gives in place of a mention, in this file's syntax. A bare word replaces the
    /// last part of the old IRI. None if its prefix is not declared.
    pub fn expand(&self, typed: &str, mention: &Mention, old: &str) -> Option<String> {
        let site = self.site_from(mention.range.start);
        match typed.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            Some(iri) => Some(crate::prefixes::resolve(iri, &site.scope.base).into_owned()),
            None => self.format().editor().expand(&site, typed, old),
        }
    }

    /// The edits that make a mention one of another IRI, or why that cannot be written there. The two tags of an
    /// element give the same edits.
    pub fn respell(&self, mention: &Mention, iri: &str) -> Result<Vec<Edit>, String> {
        let site = self.site_from(mention.range.start);
        let span = Span::from(mention.range.clone()).within(site.origin);
        Ok(site.place(self.format().editor().respell(&site, span, iri)?))
    }

    /// The name that a unit is about, where it stands first in it.
    pub fn subject_of(&self, unit: std::ops::Range<usize>) -> Option<Name> {
        self.statements_in(unit.clone()).find(|it| it.range().start >= unit.start)?.statement.subject()
    }
}
