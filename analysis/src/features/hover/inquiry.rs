//! The hovers that take the reasoner to fill: on a concept expression, a test, a question, a rule or the header.

use std::ops::Range;
use std::time::Duration;

use dlsp_reasoner::{Axiom, Concept, Interrupt, Name};
use dlsp_syntax::ast::StatementKind;

use super::LISTED;
use crate::features::model::{Extent, USUAL_SIZE};
use crate::features::textbook::NoReport;
use crate::limits::MAX_RELATED;
use crate::ontology::snapshot::{Caveat, Classified, Snapshot};
use crate::output::phrases::and_more;
use crate::output::{Block, Inline, Item, Page, Text};
use crate::reasoning::session::Session;
use crate::source::resolve::{Meaning, Query};

const VIOLATIONS_IN_A_HOVER: usize = 3;
/// Nobody keeps the pointer still for longer.
const HOVER_TIME: Duration = Duration::from_secs(5);

/// A hover that takes the reasoner to fill.
#[derive(Clone, Debug)]
pub struct Inquiry {
    pub range: Range<usize>,
    /// None for the ontology's header.
    query: Option<Query>,
    /// Set, in place of `query`, for a conjunctive query or a rule.
    clause: Option<Meaning>,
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
        let is_clause = |it: &&Meaning| matches!(it, Meaning::Query(..)) || it.axioms().iter().any(|it| it.is_rule());
        if let Some(clause) = self.meaning(statement).filter(is_clause).filter(|_| expression.is_none()) {
            return Some(Inquiry { range, query: None, clause: Some(clause.clone()) });
        }
        let (range, query) = match (expression, self.meaning(statement)?.question()) {
            (Some((concept, location)), _) => (location.range, Some(Query::Concept(concept))),
            (None, Some(question)) => (range, Some(question)),
            (None, None) => {
                matches!(self.syntax(statement)?.1.kind(), StatementKind::Ontology { .. }).then_some((range, None))?
            }
        };
        Some(Inquiry { range, query, clause: None })
    }
}

impl Session {
    /// Gives up after a few seconds, and the page then says so.
    pub fn answer(&mut self, inquiry: &Inquiry) -> Page {
        self.budget = self.budget.clone().with_timeout(HOVER_TIME);
        let (subject, body) = match &inquiry.query {
            None if let Some(clause) = &inquiry.clause => return self.answer_clause(clause),
            None => return self.info(VIOLATIONS_IN_A_HOVER).page(),
            Some(Query::Axiom(axiom)) => (self.snapshot.display_axiom(axiom), self.answer_axiom(axiom)),
            Some(Query::Concept(concept)) => (self.snapshot.display_concept(concept), self.answer_concept(concept)),
        };
        let mut page = Page(vec![Block::Code(subject)]);
        page.0.extend(self.caveats(inquiry.query.as_ref()).iter().map(Caveat::block));
        page.0.extend(body.unwrap_or_else(|why| vec![Block::Paragraph(Text::new(NoReport::from(why).sentence()))]));
        page
    }

    /// The answers of a query, or of the body of a rule.
    fn answer_clause(&mut self, clause: &Meaning) -> Page {
        let atoms = match clause {
            Meaning::Query(_, atoms) => atoms.to_vec(),
            _ => clause.axioms().iter().filter_map(|it| it.as_rule()).flat_map(|rule| rule.body).collect(),
        };
        let mut page = Page(vec![Block::Code(self.snapshot.display_atoms(&atoms))]);
        page.0.extend(self.caveats(clause.asked_names().as_ref()).iter().map(Caveat::block));
        let answers = self.reasoner.answers(&atoms, &self.budget);
        page.0.extend(self.snapshot.answers_in_full(&answers, LISTED));
        page
    }

    /// A yes with its justification, or a no with what is missing and a counter-model. The answer stands even if those
    /// take too long.
    fn answer_axiom(&mut self, axiom: &Axiom) -> Result<Vec<Block>, Interrupt> {
        let verdict = |word: &str, rest: &str| Block::Paragraph(Text::new(Inline::Strong(word.into())).then(rest));
        if !self.reasoner.entails(axiom, &self.budget).decided()? {
            let missing = self.what_is_missing(axiom).map(|sentence| format!(" {sentence}")).unwrap_or_default();
            return Ok(match self.picture(&Query::Axiom(axiom.clone()), Extent::Reduced, USUAL_SIZE) {
                Ok(Some(picture)) => {
                    [vec![verdict("No.", &format!("{missing} A counter-model:"))], picture.page().0].concat()
                }
                _ => vec![verdict("No.", &missing)],
            });
        }
        if self.snapshot.results().is_inconsistent {
            return Ok(vec![verdict("Yes,", " as does everything: the ontology is inconsistent.")]);
        }
        Ok(match self.justify(axiom) {
            Ok(Some(statements)) if statements.is_empty() => vec![verdict("Yes,", " by logic alone.")],
            Ok(Some(statements)) => {
                let citations = statements.iter().take(MAX_RELATED).filter_map(|&it| self.snapshot.cite(it));
                let mut reasons: Vec<Item> = citations.map(|citation| Text::new(citation.code()).into()).collect();
                if statements.len() > MAX_RELATED {
                    reasons.push(Text::new(format!("and {} more", statements.len() - MAX_RELATED)).into());
                }
                vec![verdict("Yes,", " because:"), Block::Bullets(reasons)]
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
            let (shown, rest) = (self.snapshot.first_by_name(names, LISTED), and_more(names.len(), LISTED));
            let links = shown.into_iter().map(|name| self.snapshot.link(name));
            Item::from(Text::new(Inline::Strong(format!("{heading}:"))).then(" ").then_all(links, ", ").then(rest))
        };
        blocks.push(Block::Bullets(
            classified.lists().into_iter().filter(|(_, _, names)| !names.is_empty()).map(item).collect(),
        ));
        Ok(blocks)
    }
}
