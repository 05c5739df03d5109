//! The answers of a conjunctive query, in a few words and as a table.

use dlsp_reasoner::{Answers, Argument, Order};

use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{and_more, counted, shorten, why_unknown};
use crate::output::{Block, Inline, Text};

const ROWS_IN_SHORT: usize = 3;

impl Snapshot {
    /// The first rows by name, and how many more there are.
    pub(crate) fn answers_in_short(&self, answers: &Answers) -> String {
        let row = |row: &Vec<Argument>| {
            let cells = row.iter().map(|it| shorten(self.display_argument(it))).collect::<Vec<_>>().join(", ");
            if row.len() == 1 { cells } else { format!("({cells})") }
        };
        let rows: Vec<String> = self.first_rows(answers, ROWS_IN_SHORT).into_iter().map(row).collect();
        let found = rows.join(", ") + &and_more(answers.rows.len(), ROWS_IN_SHORT);
        match answers.interrupt {
            None if rows.is_empty() => "no answers".into(),
            None => found,
            Some(interrupt) if rows.is_empty() => format!("unknown: {}", why_unknown(interrupt)),
            Some(interrupt) => format!("{found}; there may be more: {}", why_unknown(interrupt)),
        }
    }

    /// A line that counts the answers, and a table of the first of them.
    pub fn answers_in_full(&self, answers: &Answers, most: usize) -> Vec<Block> {
        let count = match (answers.rows.len(), answers.interrupt) {
            _ if answers.is_inconsistent => "everything follows: the ontology is inconsistent".to_owned(),
            (0, None) => "no answers".to_owned(),
            (0, Some(_)) => "unknown".to_owned(),
            (count, None) => counted(count, "answer"),
            (count, Some(_)) => format!("at least {}", counted(count, "answer")),
        };
        let cell = |argument: &Argument| match argument {
            Argument::Individual(individual) => Text::new(self.link(individual.name())),
            _ => Text::new(Inline::code(self.display_argument(argument))),
        };
        let rows: Vec<Vec<Text>> =
            self.first_rows(answers, most).into_iter().map(|row| row.iter().map(cell).collect()).collect();
        let header = answers.variables.iter().map(|name| Text::new(format!("?{name}"))).collect();
        let mut blocks = vec![Block::Paragraph(Text::new(Inline::Strong(count)))];
        blocks.extend((!rows.is_empty() && !answers.variables.is_empty()).then_some(Block::Table { header, rows }));
        let rest = answers.rows.len().saturating_sub(most);
        blocks
            .extend((rest > 0).then(|| Block::Paragraph(Text::new(format!("and {rest} more; `dlsp ask` lists them")))));
        blocks
    }

    /// In the order of their individuals' names, which no edit elsewhere changes, and then of their values.
    pub(crate) fn first_rows<'a>(&self, answers: &'a Answers, most: usize) -> Vec<&'a Vec<Argument>> {
        let iri = |argument: &Argument| match argument {
            Argument::Individual(individual) => self.names().iri(individual.name()),
            _ => "",
        };
        let mut rows: Vec<_> = answers.rows.iter().collect();
        rows.order_by(|a, b| a.iter().map(iri).cmp(b.iter().map(iri)));
        rows.truncate(most);
        rows
    }
}
