//! Answers in the editor: short ones beside `ask` lines and definitions, and full ones on hover.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Budget, Concept, Interrupt, Kind, Name, Reasoner, vocabulary};
use dlsp_syntax::ast::StatementKind;
use rustc_hash::FxHashMap;

use crate::ide::on_one_line;
use crate::study::{NoReport, USUAL_SIZE, cited, why_unknown};
use crate::{Block, InlayHint, Inline, Item, Meaning, Page, Query, Session, Snapshot, StatementId, Text};

const NAMES_IN_A_HINT: usize = 3;
const NAMES_IN_A_HOVER: usize = 20;
const VIOLATIONS_IN_A_HOVER: usize = 3;
/// Nobody keeps the pointer still for longer.
const HOVER_TIME: Duration = Duration::from_secs(5);

pub(crate) type Replies = Arc<FxHashMap<StatementId, Result<Reply, Interrupt>>>;

#[derive(Debug)]
pub(crate) enum Reply {
    Follows(bool),
    Concept(Classified),
}

/// Where a concept sits. Each list has whole groups of equivalent names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classified {
    pub equivalents: Vec<Name>,
    pub parents: Vec<Name>,
    pub children: Vec<Name>,
    pub instances: Vec<Name>,
}

impl Classified {
    pub fn of(concept: &Concept, reasoner: &mut Reasoner, budget: &Budget) -> Result<Self, Interrupt> {
        let placement = reasoner.place(concept, budget)?;
        let taxonomy = reasoner.classify(budget).taxonomy;
        let groups =
            |leaders: Vec<Name>| leaders.into_iter().flat_map(|leader| taxonomy.group(leader)).copied().collect();
        Ok(Self {
            equivalents: placement.equivalents.into_iter().filter(|&name| Concept::Named(name) != *concept).collect(),
            parents: groups(placement.parents),
            children: groups(placement.children),
            instances: reasoner.instances(concept, budget)?,
        })
    }

    fn is_unsatisfiable(&self) -> bool {
        self.equivalents.contains(&vocabulary::NOTHING)
    }

    /// Each list with its heading, and the sign that stands for it in a hint.
    fn lists(&self) -> [(&'static str, &'static str, &[Name]); 4] {
        [
            ("Equivalent to", "≡", &self.equivalents),
            ("Parents", "⊑", &self.parents),
            ("Children", "⊒", &self.children),
            ("Instances", "∋", &self.instances),
        ]
    }
}

/// A hover that takes the reasoner to fill.
#[derive(Clone, Debug)]
pub struct Inquiry {
    pub range: Range<usize>,
    /// None for the ontology's header.
    query: Option<Query>,
}

impl Inquiry {
    /// What to show while the reasoner is busy, since a hover never waits for it.
    pub fn pending_page(&self) -> Page {
        Page(vec![Block::Paragraph(Text::new(Inline::Emphasis("The reasoner is still working on this text.".into())))])
    }
}

impl Snapshot {
    /// The header, concept expression, or `ask`, `expect` or `forbid` statement at an offset. Names have their own hover.
    pub fn inquiry_at(&self, offset: usize) -> Option<Inquiry> {
        let &statement = self.statements_in(offset..offset).first()?;
        let range = self.locate(statement).filter(|location| location.touches(&(offset..offset)))?.range;
        let expression = self.concept_at(offset..offset).filter(|(concept, _)| concept.as_name().is_none());
        let (range, query) = match (expression, self.meaning(statement)?) {
            (Some((concept, location)), _) => (location.range, Some(Query::Concept(concept))),
            (None, Meaning::Ask(query)) => (range, Some((**query).clone())),
            (None, Meaning::Expect(axiom) | Meaning::Forbid(axiom)) => (range, Some(Query::Axiom((**axiom).clone()))),
            (None, _) => {
                matches!(self.syntax(statement)?.1.kind(), StatementKind::Ontology { .. }).then_some((range, None))?
            }
        };
        Some(Inquiry { range, query })
    }

    /// For the ends of the statements in a range: the answer to an `ask`, or a definition's inferred parents.
    pub(crate) fn reasoning_hints(&self, range: Range<usize>) -> impl Iterator<Item = InlayHint> {
        let hint = |statement| {
            let text = match self.meaning(statement)? {
                Meaning::Ask(_) => self.short_answer(statement)?,
                _ => self.inferred_parents(statement)?,
            };
            Some(InlayHint { offset: self.locate(statement)?.range.end, text: format!("⇒ {}", on_one_line(&text)) })
        };
        self.statements_in(range).into_iter().filter_map(hint)
    }

    fn short_answer(&self, statement: StatementId) -> Option<String> {
        if self.results().is_inconsistent {
            return Some("the ontology is inconsistent".into());
        }
        Some(match self.results().replies.get(&statement)? {
            Err(interrupt) => format!("unknown: {}", why_unknown(*interrupt)),
            Ok(Reply::Follows(true)) => "yes".into(),
            Ok(Reply::Follows(false)) => "no".into(),
            Ok(Reply::Concept(classified)) if classified.is_unsatisfiable() => "unsatisfiable".into(),
            Ok(Reply::Concept(classified)) => {
                let lists = classified.lists().into_iter().filter(|(_, _, names)| !names.is_empty());
                lists.map(|(_, sign, names)| self.short_list(sign, names)).collect::<Vec<_>>().join("; ")
            }
        })
    }

    fn inferred_parents(&self, statement: StatementId) -> Option<String> {
        let subject =
            self.occurrences_in(statement).into_iter().next().filter(|it| it.kind == Some(Kind::Concept))?.name;
        let parents = self.taxonomy()?.parents(subject).iter().copied();
        let inferred: Vec<Name> = parents.filter(|&parent| self.is_inferred_edge(subject, parent)).collect();
        (!inferred.is_empty() && self.definition(subject)?.statement == statement)
            .then(|| format!("{} {}", self.display(subject), self.short_list("⊑", &inferred)))
    }

    fn short_list(&self, sign: &str, names: &[Name]) -> String {
        let (shown, rest) = self.first_by_name(names, NAMES_IN_A_HINT);
        format!("{sign} {}{rest}", shown.into_iter().map(|name| self.display(name)).collect::<Vec<_>>().join(", "))
    }

    /// The first few in alphabetical order, and words for the others.
    fn first_by_name(&self, names: &[Name], most: usize) -> (Vec<Name>, String) {
        let mut shown = names.to_vec();
        shown.sort_by_cached_key(|&name| self.display(name));
        shown.truncate(most);
        (shown, if names.len() > most { format!(" and {} more", names.len() - most) } else { String::new() })
    }
}

impl Session {
    pub fn answer(&mut self, inquiry: &Inquiry) -> Page {
        self.budget = self.budget.clone().with_timeout(HOVER_TIME);
        let (subject, body) = match &inquiry.query {
            None => return self.info(VIOLATIONS_IN_A_HOVER).page(),
            Some(Query::Axiom(axiom)) => (self.snapshot.display_axiom(axiom), self.answer_axiom(axiom)),
            Some(Query::Concept(concept)) => (self.snapshot.display_concept(concept), self.answer_concept(concept)),
        };
        let mut page = Page(vec![Block::Code(subject)]);
        page.0.extend(body.unwrap_or_else(|why| vec![Block::Paragraph(Text::new(NoReport::from(why).sentence()))]));
        if self.snapshot.is_partial() {
            page.paragraph(Text::new(Inline::Emphasis("An import is unresolved, so more may follow.".into())));
        }
        page
    }

    /// A yes with its justification, or a no with its counter-model. The answer stands even if those take too long.
    fn answer_axiom(&mut self, axiom: &Axiom) -> Result<Vec<Block>, Interrupt> {
        let verdict = |word: &str, rest: &str| Block::Paragraph(Text::new(Inline::Strong(word.into())).then(rest));
        if !self.reasoner.entails(axiom, &self.budget).decided()? {
            return Ok(match self.model(&Query::Axiom(axiom.clone()), USUAL_SIZE) {
                Ok(Some(picture)) => [vec![verdict("No.", " A counter-model:")], picture.page().0].concat(),
                _ => vec![verdict("No.", "")],
            });
        }
        if self.snapshot.results().is_inconsistent {
            return Ok(vec![verdict("Yes,", " as does everything: the ontology is inconsistent.")]);
        }
        Ok(match self.justify(axiom) {
            Ok(Some(statements)) if statements.is_empty() => vec![verdict("Yes,", " by logic alone.")],
            Ok(Some(statements)) => {
                let citations = statements.into_iter().filter_map(|statement| self.snapshot.cite(statement));
                vec![
                    verdict("Yes,", " because:"),
                    Block::Bullets(citations.map(|it| Text::new(cited(&it)).into()).collect()),
                ]
            }
            _ => vec![verdict("Yes.", "")],
        })
    }

    fn answer_concept(&mut self, concept: &Concept) -> Result<Vec<Block>, Interrupt> {
        let mut blocks = Vec::new();
        let classified = if self.snapshot.results().is_inconsistent {
            let caveat = "The ontology is inconsistent. This is from a consistent part of it.";
            blocks.push(Block::Paragraph(Text::new(Inline::Emphasis(caveat.into()))));
            Classified::of(concept, &mut self.reasoner.consistent_part(&self.budget)?.0, &self.budget)?
        } else {
            Classified::of(concept, &mut self.reasoner, &self.budget)?
        };
        if classified.is_unsatisfiable() {
            blocks.push(Block::Paragraph(
                Text::new(Inline::Strong("Unsatisfiable:".into())).then(" it can have no instance."),
            ));
            return Ok(blocks);
        }
        let item = |(heading, _, names): (&str, _, &[Name])| {
            let (shown, rest) = self.snapshot.first_by_name(names, NAMES_IN_A_HOVER);
            let links = shown.into_iter().map(|name| self.snapshot.link(name));
            Item::from(Text::new(Inline::Strong(format!("{heading}:"))).then(" ").then_all(links, ", ").then(rest))
        };
        blocks.push(Block::Bullets(
            classified.lists().into_iter().filter(|(_, _, names)| !names.is_empty()).map(item).collect(),
        ));
        Ok(blocks)
    }
}
