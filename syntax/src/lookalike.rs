//! Finds text that parses, and that a textbook may mean otherwise: `Trans(r)` asserts that an individual `r` is a
//! `Trans`. Whether that is so depends on the other uses of the names, which is for the caller to judge.

use unicode_normalization::UnicodeNormalization;

use crate::ast::{Axiom, AxiomKind, Expr, ExprKind, Kind, Name, Value};
use crate::parser::code;
use crate::slips::{folded, is_section, role_property};
use crate::{Fix, Span, Statement, StatementKind, lexer};

/// A part of a statement, with what it is read as and what may be meant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lookalike {
    pub span: Span,
    pub doubt: Doubt,
    pub message: String,
    pub fix: Option<Fix>,
}

/// What decides whether it is meant as it is read. A span is that of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A word for a kind of axiom is the name in an assertion. The statement's other names are its operands.
    Keyword(Span, Operands),
    /// `A = B` or `A ≠ B`.
    ComparedAsIndividuals,
    /// `a ≡ b`.
    ComparedAsConcepts,
    /// A name such as `Top`.
    Constant(Span),
    /// A name that holds notation, such as `<a,b>` or `r·C`.
    Notation(Span),
    /// A name that ends in `-1`.
    Inverse(Span),
}

/// What the axiom that a keyword stands for is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operands {
    /// The first is a role.
    Role,
    ConceptsOrRoles,
    Anything,
}

pub(crate) fn find(statement: Statement<'_>) -> Vec<Lookalike> {
    use StatementKind::*;
    let mut found = Vec::new();
    match statement.kind() {
        Axiom(axiom) | Expect(axiom) | Forbid(axiom) | Ask(axiom) if axiom.forced_kind().is_none() => {
            found.extend(whole_axiom(statement, axiom));
        }
        AskAbout(_) => {}
        _ => return found,
    }
    found.extend(
        statement
            .names()
            .filter_map(|name| constant(name).or_else(|| typeset_letters(name)).or_else(|| flat_inverse(name))),
    );
    if statement.text().contains('·') {
        found.extend(statement.expressions().filter_map(raised_dot));
    }
    found
}

fn lookalike(span: Span, doubt: Doubt, message: String, right: Option<String>) -> Lookalike {
    let fix = right.map(|replacement| Fix { title: format!("Write {}", code(&replacement)), span, replacement });
    Lookalike { span, doubt, message, fix }
}

/// The kind that a Manchester frame or an OWL declaration names.
pub(crate) fn frame_kind(word: &str) -> Option<Kind> {
    Some(match word {
        "Class" => Kind::Concept,
        "ObjectProperty" => Kind::Role,
        "DataProperty" => Kind::Attribute,
        "Individual" | "NamedIndividual" => Kind::Individual,
        "Datatype" => Kind::Datatype,
        "AnnotationProperty" => Kind::AnnotationProperty,
        _ => return None,
    })
}

fn whole_axiom(statement: Statement<'_>, axiom: Axiom<'_>) -> Option<Lookalike> {
    let written = &statement.text()[axiom.span().range()];
    let is_infix = |first: Span| first.start == axiom.span().start;
    let keyword = |word: Name<'_>, operands, reading: String, right: Option<String>| {
        let advice = right
            .as_ref()
            .map_or("Manchester syntax needs its frame".into(), |it| format!("the axiom is written {}", code(it)));
        lookalike(
            axiom.span(),
            Doubt::Keyword(word.span(), operands),
            format!("this says that {reading}; {advice}"),
            right,
        )
    };
    let compared = |names: Vec<&str>, doubt, reading: &str, sign: Option<&str>| {
        lookalike(axiom.span(), doubt, reading.into(), sign.map(|sign| names.join(sign)))
    };
    let mut found = match axiom.kind() {
        AxiomKind::Instance { individual, concept } => {
            let (subject, predicate) = (individual.text(), &statement.text()[concept.span().range()]);
            let reading = || format!("an individual {} is in a concept {}", code(subject), code(predicate));
            let has_colon = written.strip_prefix(subject).is_some_and(|rest| rest.starts_with(':'));
            if let Some(pair) = pair(individual, predicate, axiom) {
                pair
            } else if let Some(kind) = frame_kind(subject).filter(|_| has_colon && concept.as_name().is_some()) {
                keyword(individual, Operands::Anything, reading(), Some(format!("{} {predicate}", kind.keyword())))
            } else if has_colon && subject.starts_with(char::is_uppercase) && is_section(subject) {
                keyword(individual, Operands::Anything, reading(), None)
            } else if let Some(property) = has_colon.then(|| role_property(subject)).flatten() {
                keyword(individual, Operands::Role, reading(), Some(format!("{property} {predicate}")))
            } else {
                let property = role_property(predicate)?;
                keyword(concept.as_name()?, Operands::Role, reading(), Some(format!("{property} {subject}")))
            }
        }
        AxiomKind::Relation { role, subject, object: Value::Name(object), is_negated: false } => {
            let (word, first, second) = (role.as_name()?, subject.text(), object.text());
            let (operands, right) = binary_axiom(word.text(), first, second)?;
            let reading =
                format!("a role {} links the individuals {} and {}", code(word.text()), code(first), code(second));
            keyword(word, operands, reading, Some(right))
        }
        AxiomKind::Same(names) if is_infix(names.clone().next()?.span()) => {
            let reading = "`=` says that individuals are the same; between concepts or roles write `≡`";
            compared(names.map(Name::text).collect(), Doubt::ComparedAsIndividuals, reading, Some(" ≡ "))
        }
        AxiomKind::Different(names) if is_infix(names.clone().next()?.span()) => {
            let reading = "`≠` says that individuals differ, and nothing of concepts or roles; for these use `disjoint` or `forbid`";
            compared(Vec::new(), Doubt::ComparedAsIndividuals, reading, None)
        }
        AxiomKind::Equivalent(operands) if operands.len() > 1 => {
            let names = operands.map(|it| it.as_name().map(Name::text)).collect::<Option<_>>()?;
            let reading = "this makes concepts equivalent, and says nothing of individuals; between these write `=`";
            compared(names, Doubt::ComparedAsConcepts, reading, Some(" = "))
        }
        _ => return None,
    };
    found.fix.take_if(|_| lexer::tokens(written).any(|(token, _)| token == lexer::Token::Comment));
    Some(found)
}

fn binary_axiom(word: &str, first: &str, second: &str) -> Option<(Operands, String)> {
    use Operands::*;
    Some(match &*folded(word) {
        "dis" | "disj" | "disjoint" | "disjointwith" | "disjointclasses" => {
            (ConceptsOrRoles, format!("disjoint {first}, {second}"))
        }
        "equiv" | "equivalent" | "equivalentto" | "equivalentclasses" => {
            (ConceptsOrRoles, format!("{first} ≡ {second}"))
        }
        "subclassof" | "subclass" | "subconcept" | "subconceptof" => (ConceptsOrRoles, format!("{first} ⊑ {second}")),
        "subpropertyof" | "subobjectpropertyof" | "subrole" | "subroleof" => (Role, format!("role {first} ⊑ {second}")),
        "inv" | "inverses" | "inverseof" | "inverseobjectproperties" => (Role, format!("inverses {first}, {second}")),
        "dom" | "domain" | "objectpropertydomain" => (Role, format!("domain {first} : {second}")),
        "ran" | "range" | "objectpropertyrange" => (Role, format!("range {first} : {second}")),
        "sameas" | "sameindividual" => (Anything, format!("{first} = {second}")),
        "differentfrom" | "differentindividuals" => (Anything, format!("{first} ≠ {second}")),
        _ => return None,
    })
}

/// `<a,b> : R`, whose pair is an IRI.
fn pair(individual: Name<'_>, role: &str, axiom: Axiom<'_>) -> Option<Lookalike> {
    let (first, second) = individual.text().strip_prefix('<')?.strip_suffix('>')?.split_once(',')?;
    if first.contains(':') || !lexer::is_one_name(first) || lexer::only_token(second).is_none() {
        return None;
    }
    let message =
        format!("{} is read as the IRI of one individual; a pair is written in parentheses", code(individual.text()));
    Some(lookalike(
        axiom.span(),
        Doubt::Notation(individual.span()),
        message,
        Some(format!("({first}, {second}) : {role}")),
    ))
}

fn constant(name: Name<'_>) -> Option<Lookalike> {
    let (meaning, right) = match name.text() {
        "Top" | "TOP" | "top" | "T" | "THING" => ("everything", "⊤"),
        "Bottom" | "BOTTOM" | "bottom" | "Bot" | "BOT" | "bot" | "NOTHING" | "nothing" => ("nothing", "⊥"),
        _ => return None,
    };
    let message = format!(
        "`{}` is a name like any other; the concept of {meaning} is `{right}`. If the name is meant, declare it",
        name.text()
    );
    Some(lookalike(name.span(), Doubt::Constant(name.span()), message, Some(right.into())))
}

/// `r⁻¹` from a PDF.
fn flat_inverse(name: Name<'_>) -> Option<Lookalike> {
    let role = name.text().strip_suffix("-1").filter(|role| lexer::is_word(role))?;
    let message = format!("{} is a role of its own; an inverse is written with `⁻`", code(name.text()));
    Some(lookalike(name.span(), Doubt::Inverse(name.span()), message, Some(format!("{role}⁻"))))
}

/// The italic letters and the ligatures of a PDF are other characters than those typed.
fn typeset_letters(name: Name<'_>) -> Option<Lookalike> {
    let is_typeset = |it: char| matches!(it, '\u{1D400}'..='\u{1D49B}' | '\u{1D5A0}'..='\u{1D6A3}' | 'ℎ' | 'ﬀ'..='ﬆ');
    let word =
        Some(name.text()).filter(|word| !word.is_ascii() && word.contains(is_typeset) && lexer::is_word(word))?;
    let plain = |it: char| if is_typeset(it) { it.nfkc().collect() } else { String::from(it) };
    let plain: String = word.chars().map(plain).collect();
    let message = format!("{} has typeset letters, so it is another name than {}", code(word), code(&plain));
    let right = Some(plain).filter(|plain| lexer::is_one_name(plain));
    Some(lookalike(name.span(), Doubt::Notation(name.span()), message, right))
}

/// `∃r·C`, in which the raised dot is a letter of the role.
fn raised_dot(expression: Expr<'_>) -> Option<Lookalike> {
    let (ExprKind::Exists { role, filler: None } | ExprKind::Count { role, filler: None, .. }) = expression.kind()
    else {
        return None;
    };
    let name = role.as_name().filter(|name| name.span().end == expression.span().end && lexer::is_word(name.text()))?;
    let (role, filler) = name.text().split_once('·').filter(|(_, filler)| filler.starts_with(char::is_uppercase))?;
    let message = format!("{} is read as one role; a role and its concept have a `.` between them", code(name.text()));
    Some(lookalike(name.span(), Doubt::Notation(name.span()), message, Some(format!("{role}.{filler}"))))
}
