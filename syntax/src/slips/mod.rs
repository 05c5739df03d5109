//! Recognises slips and other notations in a broken statement, to name the cause and offer the fix.
//!
//! Each guess is one replacement. Guesses are tried in order and chained, with backtracking, until the text parses:
//! `A -> -B;` takes three. The fix is the whole chain, and it is safe if no guess in it had a second reading.

mod frames;
mod latex;
mod layout;
mod names;
mod operators;
mod punctuation;
mod sentences;
mod site;
mod terms;
mod vocabulary;

use crate::document::split;
use crate::lines::is_line_end;
use crate::parser::{Batch, Failure, Lexed, StatementParser, code};
use crate::{Fix, Span, SyntaxError};
pub(crate) use frames::is_section;
pub(crate) use site::folded;
use site::{Guess, History, Reach, Site};
pub(crate) use vocabulary::role_property;

/// In the order in which they are tried.
const RECOGNISERS: &[fn(Site<'_>) -> Vec<Guess>] = &[
    |site| Vec::from_iter(layout::heading(site)),
    |site| Vec::from_iter(latex::translate(site)),
    layout::list_marker,
    |site| Vec::from_iter(layout::set_of_axioms(site)),
    |site| Vec::from_iter(layout::indented_statement(site).filter(|guess| guess.reach == Reach::Alone)),
    |site| Vec::from_iter(punctuation::parenthesised_operands(site)),
    terms::translate,
    sentences::translate,
    operators::respell,
    |site| Vec::from_iter(frames::translate(site)),
    punctuation::correct,
    |site| Vec::from_iter(layout::indented_statement(site).filter(|guess| guess.reach != Reach::Alone)),
    |site| Vec::from_iter(layout::several_on_a_line(site)),
    |site| Vec::from_iter(layout::chain_of_inclusions(site)),
    names::correct,
];

/// The search may parse this many bytes, and the statement a few times more. Setting up a parse counts as some bytes.
const BUDGET: usize = 200_000;
const BUDGET_PER_BYTE: usize = 8;
const PARSE_COST: usize = 500;
const LONGEST_CHAIN: usize = 100;

pub(crate) fn recognise(lexed: Lexed<'_>, failure: Failure) -> Option<SyntaxError> {
    if failure.is_too_deep || lexed.tokens.is_empty() {
        return None;
    }
    let site = Site { lexed, failure, history: History::of(lexed) };
    let mut search = Search { budget: BUDGET + BUDGET_PER_BYTE * lexed.text.len() };
    let mut error: Option<SyntaxError> = None;
    for guess in guesses(site) {
        // Further guesses count only as other readings of the same piece.
        if error.as_ref().is_some_and(|error| error.has_safe_fix || error.span != guess.span) {
            break;
        }
        let Some(mended) = search.follow(site, &guess).filter(|it| keeps_its_place(site, &it.text)) else { continue };
        let fix = if mended.steps == 1 { guess.fix } else { difference(lexed.text, &mended.text) };
        let first =
            || SyntaxError { has_safe_fix: mended.is_safe, ..SyntaxError::new(guess.span, guess.message, vec![]) };
        error.get_or_insert_with(first).fixes.push(fix);
    }
    error.or_else(|| sentences::beyond_the_language(site)).or_else(|| first_step(site)).or_else(|| latex::notice(site))
}

fn guesses(site: Site<'_>) -> impl Iterator<Item = Guess> {
    RECOGNISERS.iter().flat_map(move |recognise| recognise(site))
}

/// A guess that is right even though the statement has another fault.
fn first_step(site: Site<'_>) -> Option<SyntaxError> {
    let helps = |guess: &Guess| match guess.reach {
        Reach::Alone => true,
        Reach::Operator => guess.is_safe && gets_past(site, &guess.fix) && takes_an_operand(site, &guess.fix),
        _ => false,
    };
    guesses(site).find(helps).map(|guess| SyntaxError::new(guess.span, guess.message, vec![guess.fix]))
}

struct Mended {
    text: String,
    steps: usize,
    is_safe: bool,
}

struct Search {
    budget: usize,
}

impl Search {
    fn spend(&mut self, text: &str) -> Option<()> {
        self.budget = self.budget.saturating_sub(PARSE_COST + text.len());
        (self.budget > 0).then_some(())
    }

    /// The text after this guess and as many more as it takes. It may be several statements, or none.
    fn follow(&mut self, site: Site<'_>, guess: &Guess) -> Option<Mended> {
        self.spend(site.lexed.text)?;
        let is_local = matches!(guess.reach, Reach::Operator | Reach::Local);
        if site.history.steps == LONGEST_CHAIN || (is_local && !gets_past(site, &guess.fix)) {
            return None;
        }
        let (text, history) = (applied(site.lexed.text, &guess.fix), site.history.after(guess));
        let (mut mended, mut copied) = (Mended { text: String::new(), steps: 1, is_safe: guess.is_safe }, 0);
        for extent in split::statements(&text) {
            let part = self.mend(&text[extent.range.clone()], history)?;
            mended.text.extend([&text[copied..extent.range.start], &part.text]);
            mended.steps += part.steps;
            mended.is_safe &= part.is_safe;
            copied = extent.range.end;
        }
        mended.text.push_str(&text[copied..]);
        (guess.reach != Reach::Only || (site.history.steps == 0 && mended.steps == 1)).then_some(mended)
    }

    fn mend(&mut self, statement: &str, history: History) -> Option<Mended> {
        self.spend(statement)?;
        let batch = Batch::of(statement);
        let lexed = batch.get(0);
        let Some(failure) = StatementParser::new().failure(lexed) else {
            return Some(Mended { text: statement.into(), steps: 0, is_safe: true });
        };
        let site = (!lexed.tokens.is_empty() && !failure.is_too_deep).then_some(Site { lexed, failure, history })?;
        guesses(site).find_map(|guess| self.follow(site, &guess))
    }
}

fn applied(text: &str, fix: &Fix) -> String {
    [&text[..fix.span.start as usize], &fix.replacement, &text[fix.span.end as usize..]].concat()
}

/// The offset at which a statement fails, if it does.
fn failure_offset(text: &str) -> Option<usize> {
    let batch = Batch::of(text);
    let lexed = batch.get(0);
    let failure = StatementParser::new().failure(lexed)?;
    Some(lexed.spans.get(failure.at).map_or(text.len(), |span| span.start as usize))
}

/// Whether the parser takes the replacement, and then fails no sooner than it did.
fn gets_past(site: Site<'_>, fix: &Fix) -> bool {
    let (text, fixed) = (site.lexed.text, applied(site.lexed.text, fix));
    failure_offset(&fixed).is_none_or(|offset| {
        offset >= fix.span.start as usize + fix.replacement.trim_end().len()
            && fixed.len() - offset <= text.len() - site.start(site.failure.at)
    })
}

/// Whether the parser also takes what follows the replacement.
fn takes_an_operand(site: Site<'_>, fix: &Fix) -> bool {
    let (fixed, after) = (applied(site.lexed.text, fix), site.lexed.text[fix.span.end as usize..].trim_start());
    after.is_empty() || failure_offset(&fixed).is_none_or(|offset| offset > fixed.len() - after.len())
}

/// Whether the statements of the new text parse, and stand at the old margin. At another they could join a neighbour.
fn keeps_its_place(site: Site<'_>, text: &str) -> bool {
    let margin = crate::lines::Indentation::of(site.margin()).columns;
    let is_sound = |it: &split::Extent| it.indentation == margin && failure_offset(&text[it.range.clone()]).is_none();
    split::statements(text).iter().all(is_sound)
}

/// One replacement that covers all that differs. It never cuts a CRLF in two.
fn difference(old: &str, new: &str) -> Fix {
    let same = |(left, right): &(char, char)| left == right;
    let bytes = |(character, _): (char, char)| character.len_utf8();
    let start: usize = old.chars().zip(new.chars()).take_while(same).map(bytes).sum();
    let start = old[..start].trim_end_matches('\r').len();
    let kept: usize = old[start..].chars().rev().zip(new[start..].chars().rev()).take_while(same).map(bytes).sum();
    let kept = old[old.len() - kept..].trim_start_matches('\n').len();
    let span = Span::from(start..old.len() - kept);
    Fix { title: rewrite_title(new), span, replacement: new[start..new.len() - kept].into() }
}

fn rewrite_title(text: &str) -> String {
    let lines = text.split(is_line_end).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    match split::statements(text).len() {
        0 => "Make it a comment".into(),
        1 => format!("Write {}", code(&lines.collect::<Vec<_>>().join(" "))),
        count => format!("Write it as {count} statements"),
    }
}
