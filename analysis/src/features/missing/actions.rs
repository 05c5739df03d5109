//! Additions as quick fixes, each written where its subject is defined and in that file's syntax.

use std::ops::Range;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept, Name};

use super::candidate::{Cause, Piece};
use super::english::listed;
use super::{Addition, Diligence};
use crate::ontology::snapshot::{Amendment, Reply, Snapshot};

use crate::output::{ActionKind, Code, CodeAction, FileId, StatementId};
use crate::reasoning::session::Session;
use crate::source::resolve::{Query, entities_of};

/// Editors ask for actions whenever the cursor moves, so the answer must come soon.
const IN_A_MENU: Diligence =
    Diligence { limit: None, patience: Some(Duration::from_secs(3)), haste: Some(Duration::from_millis(700)) };
/// In characters.
const LONGEST_QUOTATION: usize = 100;

/// The quick fixes for what does not follow.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AdditionActions {
    /// The likeliest first.
    pub actions: Vec<CodeAction>,
    pub is_cut_short: bool,
}

impl Snapshot {
    /// Whether [`Session::addition_actions`] has a goal here, and would not have to wait for the reasoner.
    pub fn lacks_something(&self, range: &Range<usize>) -> bool {
        self.is_current() && self.wanted_claim(range).is_some()
    }

    /// What a finding or a question at the range says does not follow, with the code under which its fixes are filed.
    fn wanted_claim(&self, range: &Range<usize>) -> Option<(Code, Axiom)> {
        let mut findings = self.findings_at(range).into_iter().filter(|it| it.code.has_wanted_claim());
        findings
            .find_map(|it| Some((it.code, it.claim?)))
            .or_else(|| Some((Code::ExpectFailed, self.denied_at(range)?)))
    }

    /// The axiom of an `ask` statement that is answered no.
    pub(crate) fn denied_at(&self, range: &Range<usize>) -> Option<Axiom> {
        let &statement = self.statements_in(range.clone()).first()?;
        match (self.results().replies.get(&statement)?, self.meaning(statement)?.question()?) {
            (Ok(Reply::Follows(false)), Query::Axiom(axiom)) => Some(axiom),
            _ => None,
        }
    }

    /// The file for a new axiom about a name, and the statement to put it near. An imported OWL file is taken as given,
    /// unless this file has only tests, and so exists to test it.
    fn home_of(&self, name: Name) -> Option<(FileId, StatementId)> {
        let definition = self.definition(name)?;
        let file = definition.location.file;
        let is_under_test = || {
            let is_packed = file.path().is_none_or(|path| path.extension().is_some_and(|it| it == "gz"));
            let has_axioms = || self.statements().any(|(id, it)| !it.axioms().is_empty() && self.is_own(id));
            !is_packed && self.imports().iter().any(|(_, it)| it.as_ref() == Some(&file)) && !has_axioms()
        };
        (self.is_amendable(definition.statement) || is_under_test()).then_some((file, definition.statement))
    }

    /// The one statement that gives a concept all that a new definition would, and so can become that definition.
    fn inclusion_behind(&self, Piece { axiom, cause, .. }: &Piece) -> Option<StatementId> {
        let (Cause::Definition, Axiom::EquivalentConcepts(sides)) = (cause, axiom) else { return None };
        let says_it = |stated: &Axiom| match stated {
            Axiom::SubConcept(sub, sup) => *sub == sides[0] && sup.conjuncts().eq(sides[1].conjuncts()),
            _ => false,
        };
        let mut statements = self.statements_mentioning(Concept::as_name(&sides[0])?);
        statements.find(|(_, it)| matches!(it.axioms(), [only] if says_it(only))).map(|(statement, _)| statement)
    }

    fn addition_action(&self, addition: &Addition, code: Code, range: &Range<usize>) -> Option<CodeAction> {
        let subject = |piece: &Piece| match piece.axiom {
            Axiom::ConceptAssertion(_, it) | Axiom::RoleAssertion(_, it, _) => Some(it.name()),
            _ => entities_of(&piece.axiom).first().map(|entity| entity.name),
        };
        let pieces = &addition.candidate.pieces;
        let homes: Vec<_> = pieces.iter().map(|piece| self.home_of(subject(piece)?)).collect();
        let here = self.statements_in(range.clone()).first().copied();
        let write_in = |file: &FileId, may_replace: bool| {
            let (mut amendments, mut steps) = (Vec::new(), Vec::new());
            for (piece, home) in pieces.iter().zip(&homes) {
                let quoted = quoted(&self.display_axiom(&piece.axiom));
                let is_there = |&it: &StatementId| may_replace && self.locate(it).is_some_and(|it| it.file == *file);
                if let Some(inclusion) = self.inclusion_behind(piece).filter(is_there) {
                    amendments.push(Amendment::Replace(inclusion, piece.axiom.clone().into()));
                    steps.push(format!("define {quoted}"));
                } else {
                    let near = home.as_ref().filter(|(home, _)| home == file).map(|&(_, statement)| statement);
                    amendments.push(Amendment::axiom(piece.axiom.clone(), near.or(here)));
                    let is_continued = steps.last().is_some_and(|last: &String| !last.starts_with("define"));
                    steps.push(if is_continued { quoted } else { format!("add {quoted}") });
                }
            }
            Some((self.focused_on(file)?.amend(&amendments)?, listed(steps, "and")))
        };
        let home = homes.iter().flatten().map(|(file, _)| file).next().unwrap_or(self.file());
        let (edits, mut title) =
            write_in(home, true).or_else(|| write_in(home, false)).or_else(|| write_in(self.file(), false))?;
        title[..1].make_ascii_uppercase();
        let place = self.if_distant(&edits.first()?.location, range.start);
        let extent = addition.extent().map(|extent| format!("; implies {extent}")).unwrap_or_default();
        let title = format!("{title}{place} ({}{extent})", addition.causes().join(", "));
        Some(CodeAction { title, kind: ActionKind::Fix(code), edits })
    }
}

/// A long axiom loses its middle, since the additions for one goal mostly differ at the end.
fn quoted(axiom: &str) -> String {
    let mut letters: Vec<char> = axiom.chars().collect();
    if letters.len() > LONGEST_QUOTATION {
        letters.splice(LONGEST_QUOTATION / 3..letters.len() - 2 * LONGEST_QUOTATION / 3, ['…']);
    }
    format!("`{}`", String::from_iter(letters))
}

impl Session {
    /// For a failed `expect`, a lost subsumption or an `ask` answered no at the range.
    pub fn addition_actions(&mut self, range: &Range<usize>) -> AdditionActions {
        let Some((code, goal)) = self.snapshot.wanted_claim(range) else { return AdditionActions::default() };
        let found = self.additions(&goal, IN_A_MENU).unwrap_or_default();
        let actions = found.additions.iter().filter_map(|it| self.snapshot.addition_action(it, code, range)).collect();
        AdditionActions { actions, is_cut_short: found.interrupt.is_some() }
    }
}
