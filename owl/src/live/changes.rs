//! Adds, removes and replaces statements, by the smallest edits in the file's own syntax.
//!
//! Each format proposes edits, the smallest first. Each proposal is applied to a copy and read again, and the first
//! that has just the wanted effect is taken. So an edit is never wrong: where none works, there is none.

use std::collections::BTreeSet;
use std::ops::Range;

use dlsp_reasoner::{Axiom, Name, Names};
use rustc_hash::FxHashSet;

use super::effect::Effect;
use super::graph::UnitPosition;
use super::trial::Trial;
use super::{Edit, LiveDocument, Located, StatementId, for_each_name};
use crate::editing::{Group, Proposal, Site, Writing};
use crate::rdf::Tie;
use crate::span::Span;
use crate::term::normal::pieces;
use crate::{Content, Statement};

/// How many edits of one kind are tried.
const MOST_PROPOSALS: usize = 24;

/// In RDF, an axiom whose triple is taken out is still stated by the node that annotates it.
const MOST_CUTS: usize = 3;

/// What is to become of the statements of a text.
#[derive(Clone, Debug)]
pub enum Change {
    /// It goes into the frame of its subject where the format has frames, and otherwise after the offset `near`, or
    /// after the last statement about its subject, or at the end.
    Add {
        statement: Statement,
        near: Option<usize>,
    },
    Remove(StatementId),
    /// The annotations of the statement stay.
    Replace(StatementId, Content),
}

impl LiveDocument {
    /// Edits, in order and apart from each other, that make these changes and no other. None if the format cannot say
    /// what is wanted, or if it would change what other statements mean. `label` gives the text for the comments that
    /// a format has after its names.
    pub fn edits(
        &self,
        changes: &[Change],
        names: &Names,
        label: &dyn Fn(Name) -> Option<String>,
    ) -> Option<Vec<Edit>> {
        (!self.format().is_read_whole()).then_some(())?;
        let mut trial = Trial::new(self, names);
        for change in changes {
            self.is_possible(change, &trial, names).then_some(())?;
            trial = match change {
                Change::Add { statement, near } => trial.add(statement, near.map(|it| trial.follow(it)), label)?,
                // It may have gone with an earlier one that was written in the same place.
                Change::Remove(id) => trial.remove(*id)?,
                Change::Replace(id, content) => trial.replace(*id, content, label)?,
            };
        }
        Some(trial.into_edits(self))
    }

    /// A statement must be there to be changed. And in RDF, an anonymous individual can be referred to only if it has
    /// its label in the text.
    fn is_possible(&self, change: &Change, trial: &Trial, names: &Names) -> bool {
        let (setup, mut can_refer) = (&self.version.setup, true);
        let mut check = |name| {
            let label = names.iri(name).strip_prefix("_:").filter(|_| setup.format.is_rdf());
            can_refer &= label.is_none_or(|label| !setup.is_final && self.version.labels.get(label).is_some());
        };
        match change {
            Change::Add { statement, .. } => for_each_name(statement, &mut check),
            Change::Replace(_, content) => for_each_name(&content.clone().into(), &mut check),
            Change::Remove(_) => {}
        }
        let (Change::Remove(id) | Change::Replace(id, _)) = change else { return can_refer };
        let is_same = |own: Located<'_>| {
            trial
                .document
                .statement(*id)
                .is_none_or(|it| pieces(&it.statement.content, &trial.names) == pieces(&own.statement.content, names))
        };
        can_refer && self.statement(*id).is_some_and(is_same)
    }

    /// The last unit that starts at or before an offset.
    pub(super) fn unit_from(&self, offset: usize) -> Option<UnitPosition> {
        let blocks = self.version.blocks[..=self.version.block_at(offset)].iter().enumerate();
        blocks.rev().find_map(|(position, it)| Some((position, it.block.unit_from(offset - it.start)?)))
    }

    fn unit_range(&self, (position, unit): UnitPosition) -> Range<usize> {
        let placed = &self.version.blocks[position];
        placed.block.units[unit].after(placed.start)
    }

    /// A unit with the blanks and comments on both sides.
    pub(super) fn site(&self, at @ (position, _): UnitPosition) -> Site<'_> {
        let (unit, version) = (self.unit_range(at), &self.version);
        let before = unit.start.checked_sub(1).and_then(|offset| self.unit_from(offset));
        let origin = before.map_or(0, |before| self.unit_range(before).end);
        let later =
            version.blocks[position..].iter().flat_map(|it| it.block.units.iter().map(|unit| it.start + unit.start()));
        let end = later.into_iter().find(|&start| start >= unit.end).unwrap_or(version.len());
        let (text, scope) = (version.slice(origin..end), version.scope_after(position));
        Site { text, origin, unit: Span::from(unit).within(origin), scope, setup: &version.setup }
    }

    /// The statements that are written in a unit.
    fn statements_of(&self, at: UnitPosition) -> impl Iterator<Item = Located<'_>> {
        let unit = self.unit_range(at);
        self.statements_in(unit.clone()).filter(move |it| unit.start <= it.start && it.end <= unit.end)
    }

    /// Whether a unit is about a name. In RDF/XML the name of its type may come first.
    fn is_about(&self, at: UnitPosition, subject: Name) -> bool {
        self.mentions_in(self.unit_range(at)).take(2).any(|mention| mention.name == subject)
    }

    fn ties_of(&self, (position, unit): UnitPosition) -> &[Tie] {
        self.version.blocks[position].block.ties_of(unit)
    }

    /// The units that play a part for a node.
    fn units_at(&self, node: u32) -> Vec<(Tie, UnitPosition)> {
        let position = |id| self.version.blocks.iter().position(|placed| placed.block.id == id);
        self.version.ties.at(node).filter_map(|(tie, id)| Some((tie, (position(id)?, usize::from(tie.unit))))).collect()
    }

    /// The units that labelled blank nodes join to this one, directly or not.
    fn sharing_labels(&self, first: UnitPosition) -> BTreeSet<UnitPosition> {
        let (mut found, mut pending) = (BTreeSet::from([first]), vec![first]);
        while let Some(at) = pending.pop() {
            let labels = self.ties_of(at).iter().filter(|tie| tie.is_label());
            pending
                .extend(labels.flat_map(|tie| self.units_at(tie.node)).map(|it| it.1).filter(|&at| found.insert(at)));
        }
        found
    }

    fn cut_units(&self, units: impl IntoIterator<Item = UnitPosition>) -> Vec<Edit> {
        let sites = units.into_iter().map(|at| self.site(at));
        let mut cuts: Vec<_> = sites.flat_map(|site| site.place(vec![site.cut_unit()])).collect();
        cuts.sort_by_key(|cut| cut.range.start);
        // Neighbours may both claim the blanks between them.
        cuts.dedup_by(|next, cut| {
            let overlaps = next.range.start <= cut.range.end;
            cut.range.end = if overlaps { next.range.end } else { cut.range.end };
            overlaps
        });
        cuts
    }
}

impl Trial {
    /// The first proposal after which the text has changed as wanted.
    fn first(&self, proposals: impl IntoIterator<Item = Vec<Edit>>, wanted: &Effect) -> Option<Self> {
        let trials = proposals.into_iter().take(MOST_PROPOSALS).filter_map(|edits| self.after(edits));
        trials.into_iter().find(|next| next.has_effect(self, wanted))
    }

    fn add(&self, statement: &Statement, near: Option<usize>, label: &dyn Fn(Name) -> Option<String>) -> Option<Self> {
        let (document, subject, mut wanted) = (&self.document, statement.subject(), Effect::default());
        let editor = document.format().editor();
        wanted.count(&statement.content, 1, &self.names);
        let is_declaration =
            |it: &Statement| matches!(&it.content, Content::Axiom(it) if matches!(**it, Axiom::Declaration(_)));
        let near = near.and_then(|offset| document.unit_from(offset));
        let about = document.mentions_of(|name| Some(name) == subject);
        let mut about: Vec<_> = about.iter().filter_map(|mention| document.unit_from(mention.range.start)).collect();
        about.dedup();
        about.retain(|&at| subject.is_some_and(|subject| document.is_about(at, subject)));
        about.retain(|&at| document.statements_of(at).any(|it| it.statement.subject() == subject));
        let declaring = about.iter().filter(|&&at| document.statements_of(at).any(|it| is_declaration(it.statement)));
        let homes = near.iter().filter(|near| about.contains(near)).chain(declaring.take(2)).chain(about.first());
        let clauses = homes.flat_map(|&at| {
            let (site, writing) = (document.site(at), self.writing(at, label));
            editor.clause(&site, statement, &writing).map(|proposal| site.place(proposal))
        });

        let last = document.unit_from(document.version.len());
        let before_last = last.and_then(|last| document.unit_from(document.unit_range(last).start.checked_sub(1)?));
        let declarations = document.statements().rev().filter(|it| is_declaration(it.statement));
        let with_its_kind = declarations.take(usize::from(editor.lists_declarations() && is_declaration(statement)));
        let with_its_kind = with_its_kind.filter_map(|it| document.unit_from(it.start));
        let own = about.last().filter(|&&at| {
            !editor.lists_declarations() || document.statements_of(at).any(|it| !is_declaration(it.statement))
        });
        let anchors = with_its_kind
            .chain(near)
            .chain(own.copied())
            .chain(before_last.filter(|_| editor.has_closing()))
            .chain(last);
        let units = anchors.flat_map(|at| {
            let (site, writing) = (document.site(at), self.writing(at, label));
            editor.unit(&site, statement, &writing).map(|text| site.place(vec![site.after_unit(&text, &writing)]))
        });
        self.first(clauses.chain(units), &wanted)
    }

    fn writing<'a>(&'a self, at: UnitPosition, label: &'a dyn Fn(Name) -> Option<String>) -> Writing<'a> {
        let version = &self.document.version;
        let samples = version.blocks[at.0..].iter().chain(version.blocks[..at.0].iter().rev()).take(4);
        let units = samples.flat_map(|it| it.block.units.iter().map(|unit| unit.of(&it.block.text)));
        let (first, own) = (&*version.blocks[0].block.text, &version.blocks[at.0]);
        let own = own.block.units[at.1].of(&own.block.text);
        Writing::new(
            first,
            std::iter::once(own).chain(units).collect(),
            &self.names,
            &version.labels,
            &self.document.declared,
            label,
        )
    }

    fn remove(&self, id: StatementId) -> Option<Self> {
        let mut trial = self.clone();
        for _ in 0..MOST_CUTS {
            let Some(statement) = trial.document.statement(id) else { break };
            trial = trial.cut(statement, trial.document.unit_from(statement.start)?)?;
        }
        let is_gone = self.document.statement(id).is_none_or(|statement| {
            let effect = Effect::between(&self.document, &trial.document, &trial.names);
            pieces(&statement.statement.content, &self.names)
                .iter()
                .all(|it| effect.0.get(it).is_some_and(|&times| times < 0))
        });
        is_gone.then_some(trial)
    }

    /// Takes out the text of a statement, which may leave it stated elsewhere.
    fn cut(&self, statement: Located<'_>, at: UnitPosition) -> Option<Self> {
        let (document, site) = (&self.document, self.document.site(at));
        let described = document.ties_of(at).iter().filter(|tie| tie.is_label() && tie.is_subject()).map(|tie| {
            let units = document.units_at(tie.node).into_iter().filter(|(tie, _)| tie.is_subject());
            document.cut_units(units.map(|(_, at)| at))
        });
        let is_alone = document
            .statements_of(at)
            .all(|it| it.range() == statement.range() || it.statement.content == statement.statement.content);
        let (placed, unit) = (&document.version.blocks[at.0].block, document.version.blocks[at.0].block.units[at.1]);
        let has_header = placed.parts.heading.iter().any(|&(_, span)| unit.covers(span));
        let is_sound =
            !placed.parts.faults.iter().any(|it| unit.covers(it.span) && it.severity != super::Severity::Guess);
        let whole = (is_alone && is_sound && !has_header).then(|| document.cut_units([at]));
        let parts = document.format().editor().cuts(&site, Span::from(statement.range()).within(site.origin));
        // The annotations of an annotated node refer to that node.
        let tied = document.ties_of(at).iter().any(|tie| tie.is_label() && tie.is_subject());
        let tied = tied.then(|| document.cut_units(document.sharing_labels(at)));
        let proposals =
            described.chain(tied).chain(whole).chain(parts.into_iter().map(|proposal| site.place(proposal)));
        let own = pieces(&statement.statement.content, &self.names);
        let labels =
            || document.sharing_labels(at).into_iter().flat_map(|at| document.ties_of(at)).filter(|tie| tie.is_label());
        let labels: Vec<_> = labels().map(|tie| tie.node).collect();
        let trials = proposals.take(MOST_PROPOSALS).filter_map(|edits| self.after(edits));
        let mut trials = trials.map(|next| next.without_orphans(labels.clone()));
        trials.find(|next| {
            // What is written in the same place and says the same goes with it.
            let mut lost = Effect::between(document, &next.document, &next.names);
            lost.0.retain(|axiom, times| *times < 0 && own.contains(axiom));
            let is_elsewhere = next
                .document
                .statement(statement.id)
                .is_none_or(|it| next.document.slice(it.range()) != document.slice(statement.range()));
            is_elsewhere && next.has_effect(self, &lost)
        })
    }

    /// Takes out the units that describe these labelled blank nodes, as far as nothing refers to them any more.
    fn without_orphans(self, mut labels: Vec<u32>) -> Self {
        let (document, mut orphans) = (&self.document, BTreeSet::new());
        while let Some(label) = labels.pop() {
            let mut units = document.units_at(label);
            units.retain(|(_, at)| !orphans.contains(at));
            if units.iter().all(|&(tie, at)| tie.is_subject() && document.statements_of(at).next().is_none()) {
                for (_, at) in units {
                    orphans.insert(at);
                    labels.extend(document.ties_of(at).iter().filter(|tie| tie.is_label()).map(|tie| tie.node));
                }
            }
        }
        self.first([document.cut_units(orphans)], &Effect::default()).unwrap_or(self)
    }

    fn replace(&self, id: StatementId, content: &Content, label: &dyn Fn(Name) -> Option<String>) -> Option<Self> {
        let (document, mut wanted) = (&self.document, Effect::default());
        let old = document.statement(id)?;
        let new = Statement { content: content.clone(), ..old.statement.clone() };
        wanted.count(&old.statement.content, -1, &self.names);
        wanted.count(content, 1, &self.names);
        let (site, editor) = (document.site(document.unit_from(old.start)?), document.format().editor());
        let span = Span::from(old.range()).within(site.origin);

        // A member that can be the one to go has all the names that go.
        let mut lost = FxHashSet::default();
        for_each_name(old.statement, &mut |name| _ = lost.insert(name));
        for_each_name(&new, &mut |name| _ = lost.remove(&name));
        let written: Vec<_> = document.mentions_in(old.range()).filter(|it| lost.contains(&it.name)).collect();
        let has_them =
            |member: Span| written.iter().all(|it| member.covers(Span::from(it.range.clone()).within(site.origin)));
        let groups = editor.groups(&site, span);
        let drops = groups.iter().flat_map(|group: &Group| {
            (0..group.members.len()).filter(|&at| has_them(group.members[at])).filter_map(|at| site.drop(group, at))
        });
        let inclusions = [editor.as_inclusion(&site, span), editor.as_reverse_inclusion(&site, span)];
        let proposals = inclusions.into_iter().flatten().chain(drops);
        self.first(proposals.map(|proposal: Proposal| site.place(proposal)), &wanted).or_else(|| {
            // Writing it anew would lose the comments in it.
            (!editor.has_comment(&site, span)).then_some(())?;
            self.add(&new, Some(old.start), label)?.remove(id)
        })
    }
}
