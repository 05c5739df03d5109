//! Axioms and questions that papers put in another order or in words, and what no spelling can express.

use super::site::{Guess, Site, folded};
use crate::SyntaxError;
use crate::lexer::Token::*;
use crate::parser::code;

pub(super) fn translate(site: Site<'_>) -> Vec<Guess> {
    let recognisers = [
        entailment,
        question,
        negated_sign,
        transitive_closure,
        domain_or_range,
        negated_assertion,
        role_adjective,
        triple,
    ];
    is_a(site).into_iter().flatten().chain(recognisers.iter().filter_map(|recognise| recognise(site))).collect()
}

/// `K ⊨ A ⊑ B`, and `A ⊑_T B`.
fn entailment(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    if site.is_test() {
        return None;
    }
    if at > 2
        && matches!(site.token(at - 2), Sub | Equivalent)
        && site.touches(at - 1)
        && site.word(at - 1).starts_with('_')
        && !matches!(site.word(at - 1), "_def" | "_df")
    {
        let message = "what follows from the ontology is tested with `expect`".into();
        let test = format!("expect {} {}", site.text(0..at - 1), site.text(at..site.len()));
        return Some(site.rewrite(0..site.len(), message, &[test]).underlining(site.span(at - 2..at)).doubtful());
    }
    let signs = [
        ("⊨", "expect"),
        ("⊧", "expect"),
        ("|=", "expect"),
        ("⊢", "expect"),
        ("⊭", "forbid"),
        ("⊬", "forbid"),
        ("6|=", "forbid"),
    ];
    let spelled = |at| signs.iter().find_map(|(sign, keyword)| Some((at, site.after(at, sign)?, keyword)));
    let (at, past, keyword) = (0..site.len()).find_map(spelled)?;
    let is_ontology = |it: usize| {
        matches!(site.token(it), Word | Comma | OpenParenthesis | CloseParenthesis | OpenAngle | CloseAngle | Or)
    };
    let message = format!("{} is written `{keyword}`, which tests the whole ontology", code(site.text(at..past)));
    let opening = format!("{keyword}{}", if site.touches(past) { " " } else { "" });
    (0..at)
        .all(is_ontology)
        .then(|| site.rewrite(0..past, message, &[opening]).underlining(site.span(at..past)).safe_if(at > 0))
}

/// `A ⊑ B ?`.
fn question(site: Site<'_>) -> Option<Guess> {
    let at = Some(site.failure.at).filter(|&at| site.word(at) == "?" && at + 1 == site.len() && site.expects(End))?;
    let question = format!("ask {}", site.text(usize::from(site.is_test())..at));
    let message = "a question starts with `ask`, and has no `?`".into();
    let is_written_test = site.history.steps == 0 && matches!(site.token(0), Expect | Forbid);
    Some(site.rewrite(0..at + 1, message, &[question]).underlining(site.span(at..at + 1)).safe_if(!is_written_test))
}

/// `A ⋢ B` and `a ∉ C`.
fn negated_sign(site: Site<'_>) -> Option<Guess> {
    let signs = [
        ("⋢", "⊑"),
        ("⊈", "⊑"),
        ("⊑\u{338}", "⊑"),
        ("6⊑", "⊑"),
        ("6v", "⊑"),
        ("⋣", "⊒"),
        ("≢", "≡"),
        ("∉", ":"),
        ("∈\u{338}", ":"),
    ];
    let spelled = |at| signs.iter().find_map(|(sign, plain)| Some((at, site.after(at, sign)?, *plain)));
    let (at, past, plain) = (site.failure.at.saturating_sub(1)..=site.failure.at).find_map(spelled)?;
    let end = site.last_before_stop().filter(|&last| last >= past)? + 1;
    let (left, right, sign) = (site.text(0..at), site.text(past..end), code(site.text(at..past)));
    let guess = if plain == ":" {
        let negated = if end == past + 1 { format!("{left} : ¬{right}") } else { format!("{left} : ¬({right})") };
        site.rewrite(0..end, format!("{sign} is written as an assertion with `¬`"), &[negated])
    } else {
        let message = format!("no axiom says {sign}; `forbid` tests that something does not follow");
        site.rewrite(0..end, message, &[format!("forbid {left} {plain} {right}")]).doubtful()
    };
    Some(guess.underlining(site.span(at..past)))
}

fn after_closure_sign(site: Site<'_>, at: usize) -> Option<usize> {
    ["⁺", "^+", "+"].iter().find_map(|sign| site.after(at, sign)).filter(|_| site.touches(at))
}

/// `r⁺ ⊑ r`.
fn transitive_closure(site: Site<'_>) -> Option<Guess> {
    let sign = after_closure_sign(site, 1)?;
    let is_own = matches!(site.token(sign), Sub | LessOrEqual | Equivalent) && site.word(sign + 1) == site.word(0);
    let axiom = format!("transitive {}", site.word(0));
    is_own.then(|| site.rewrite(0..sign + 2, format!("this is written {}", code(&axiom)), &[axiom]))
}

/// `domain(r) = A`.
fn domain_or_range(site: Site<'_>) -> Option<Guess> {
    let keyword = match &*folded(site.word(0)) {
        "domain" | "dom" => "domain",
        "range" | "ran" | "rng" => "range",
        _ => return None,
    };
    let is_applied = site.token(1) == OpenParenthesis && site.token(3) == CloseParenthesis;
    let message = format!("a {keyword} is written `{keyword} r : C`");
    (is_applied && matches!(site.token(4), Equal | Sub | LessOrEqual | Colon))
        .then(|| site.rewrite(0..5, message, &[format!("{keyword} {} :", site.word(2))]))
}

/// `¬(r(a, b))` and `¬(a, b) : r`.
fn negated_assertion(site: Site<'_>) -> Option<Guess> {
    let (past, axiom) = match site.lexed.tokens {
        [Not, OpenParenthesis, _, OpenParenthesis, _, CloseParenthesis, CloseParenthesis, ..] => {
            (7, site.text(2..6).into())
        }
        [Not, OpenParenthesis, _, OpenParenthesis, _, Comma, _, CloseParenthesis, CloseParenthesis, ..] => {
            (9, site.text(2..8).into())
        }
        [Not, OpenParenthesis, _, Comma, _, CloseParenthesis, Colon | In, _, ..] => {
            (8, [site.word(7), site.text(1..6)].concat())
        }
        _ => return None,
    };
    let axiom = format!("¬{axiom}");
    Some(site.rewrite(0..past, format!("a negative assertion is written {}", code(&axiom)), &[axiom]))
}

/// `r is transitive`.
fn role_adjective(site: Site<'_>) -> Option<Guess> {
    let at = 1 + usize::from(site.word(1) == "is");
    let property = super::role_property(site.word(at)).filter(|it| *it == site.word(at) && site.is_name(0))?;
    let axiom = format!("{property} {}", site.word(0));
    Some(site.rewrite(0..at + 1, format!("this is written {}", code(&axiom)), &[axiom]))
}

/// `A is a B` is said of concepts and of individuals.
fn is_a(site: Site<'_>) -> Option<[Guess; 2]> {
    let at = site.failure.at;
    let past = match (&*folded(site.word(at)), site.word(at + 1)) {
        ("is", "a" | "an") if at + 2 < site.len() => at + 2,
        ("isa", _) => at + 1,
        _ => return None,
    };
    let message = "\"is a\" is written `⊑` after a concept, and `:` after an individual";
    let mut signs = [if site.lexed.text.is_ascii() { "<=" } else { "⊑" }, ":"];
    if site.word(at.checked_sub(1)?).starts_with(char::is_lowercase) {
        signs.reverse();
    }
    Some(signs.map(|sign| Guess::new(site.span(at..past), message, sign).doubtful()))
}

/// `a R b`.
fn triple(site: Site<'_>) -> Option<Guess> {
    let is_individual = |at: usize| site.word(at).starts_with(char::is_lowercase);
    let is_alone = site.len() == 3 || site.len() == 4 && site.token(3) == Dot;
    let (subject, role, object) = (site.word(0), site.word(1), site.word(2));
    let is_operator = matches!(
        &*folded(role),
        "<>" | "rdfs:subclassof"
            | "rdfs:subpropertyof"
            | "v"
            | "w"
            | "is"
            | "isa"
            | "a"
            | "in"
            | "implies"
            | "subclassof"
            | "subpropertyof"
            | "subsumes"
    ) || super::frames::is_section(role);
    (is_alone && (0..3).all(|at| site.is_name(at)) && is_individual(0) && is_individual(2) && !is_operator).then(|| {
        let message = "a role assertion is written `r(a, b)`".into();
        site.rewrite(0..3, message, &[format!("{role}({subject}, {object})")]).doubtful()
    })
}

/// An error without a fix, since none would be right.
pub(super) fn beyond_the_language(site: Site<'_>) -> Option<SyntaxError> {
    let at = site.failure.at;
    let is_starred = site.touches(at) && ["*", "∗", "^*"].iter().any(|sign| site.after(at, sign).is_some());
    let has_variable =
        |it: usize| matches!(site.word(it + 1), "x" | "y" | "z") && matches!(site.token(it), ForAll | Exists);
    let message = match site.word(at) {
        _ if is_starred || after_closure_sign(site, at).is_some() => {
            "OWL 2 has no closure of a role; a `transitive` role above it comes nearest"
        }
        _ if has_variable(0) && site.lexed.tokens.contains(&OpenParenthesis) => {
            "axioms have no variables: `∀x (A(x) → B(x))` is written `A ⊑ B`"
        }
        "→" | "⇒" | "⊃" if site.expects(End) || site.expects(CloseParenthesis) => {
            "there is no implication inside a statement: as a concept `C → D` is `¬C ⊔ D`, and as an axiom `C ⊑ D`"
        }
        "⊃" => "`⊃` is an implication in some books and a superset in others; write `⊑` or `⊒`",
        "∖" | "\\" | "-" | "−" if site.expects(And) && !site.touches(at) && !site.touches(at + 1) => {
            "a difference of concepts is written `C ⊓ ¬D`"
        }
        "×" => "OWL 2 has no product of concepts; give the role a `domain` and a `range`",
        _ => return None,
    };
    (at < site.len()).then(|| SyntaxError::new(site.span(at..at + 1), message.into(), Vec::new()))
}
