//! `kind-conflict`: a name with two kinds that OWL 2 keeps apart.

use dlsp_reasoner::{Kind, Name, Order};

use crate::ontology::closure::Use;
use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::phrases::a_kind;
use crate::output::{Code, Diagnostic, Related};
use crate::source::resolve::Usage;

impl Snapshot {
    pub(super) fn kind_conflicts(&self) -> impl Iterator<Item = Diagnostic> {
        self.closure.conflicts.iter().filter_map(|&name| self.kind_conflict(name))
    }

    /// Blames the kind that is not declared, or else is used less, or else comes later.
    fn kind_conflict(&self, name: Name) -> Option<Diagnostic> {
        let evidence = self.closure.evidence(name);
        let is_read_by_guess = |it: &Use| self.closure.numbered(it.key.file).conventions().declares_names;
        if self.may_be_in_missing_import(name) && self.closure.uses(name).iter().any(is_read_by_guess) {
            return None;
        }
        let mut sides = evidence.conflict()?.map(|kind| (kind, self.uses_as(name, kind)));
        sides.order_by_key(|(kind, (count, first))| {
            let place = first.as_ref().map(|it| (it.location.file == *self.file(), it.location.range.start));
            std::cmp::Reverse((evidence.has(Usage::Declared(*kind)), *count, std::cmp::Reverse(place)))
        });
        let [(right, (_, established)), (wrong, (_, blamed))] = sides;
        let location = blamed?.location;
        // In Turtle, one word is the subject of all that its statement says.
        let elsewhere = established.as_ref().filter(|it| it.location != location);
        let (shown, here, there) = (self.display(name), a_kind(wrong), a_kind(right));
        let message = if established.is_some() && elsewhere.is_none() {
            format!("this statement makes {shown} {here} and {there}; one name cannot be both")
        } else {
            format!("{shown} is {here} here, but {there} elsewhere; one name cannot be both")
        };
        let related = elsewhere.map(|it| Related { location: it.location.clone(), message: format!("{there} here") });
        let mut diagnostic = Diagnostic::new(Code::KindConflict, location, message);
        diagnostic.keys.push(self.key_of([name]));
        diagnostic.triggers.extend(established.map(|it| it.statement));
        diagnostic.related.extend(related);
        Some(diagnostic)
    }

    /// How many statements surely have the name as this kind, and the first of them.
    fn uses_as(&self, name: Name, kind: Kind) -> (usize, Option<Occurrence>) {
        let is_sure = |usage| usage == Usage::Declared(kind) || usage == Usage::Used(kind);
        let keys = self.closure.uses(name).iter().filter(|it| is_sure(it.usage)).map(|it| it.key);
        let first = keys.clone().min_by_key(|&key| self.closure.position(key));
        (keys.count(), first.and_then(|key| self.occurrences(key, |it| it.name == name && is_sure(it.usage)).next()))
    }
}
