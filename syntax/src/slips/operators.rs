//! Operators as other languages, plain text and PDF readers spell them.

use super::site::{Guess, Reach, Site, folded};
use crate::lexer::Token::*;
use crate::lexer::{is_space, is_word};
use crate::parser::code;
use crate::symbols::{self, Symbol};

const DEFINITIONS: &[&str] =
    &["=def", "=df", "=_def", "=_df", "=ᵈᵉᶠ", "≡def", "≡df", "≡_def", "≡_df", "::=", ":≡", "≐def"];
const ARROWS: &[&str] = &["-->", "==>", "->", "=>", "→", "⇒", "⟶", "⟹"];

/// The longer of two with the same start comes first.
const SIGNS: &[(&[&str], Symbol)] = &[
    (&["<->", "<=>", "<==>", "↔", "⇔", "⟷", "⟺", "===", "≣", "≅", ".=", "=.", "=\u{307}"], symbols::EQUIVALENT),
    (&["⊂", "⊏", "⊊", "⊑\u{307}", "≤", "⩽", "≼", "⪯", "⫅", "[=", "<:", "=<", "<"], symbols::SUB),
    (&["⊐", "⊋", "≥", "⩾", "=]", ":>"], symbols::SUPER),
    (&["&&", "&", "∧", "/\\", "⨅", "⋂", "∏", "Π", "П", "п"], symbols::AND),
    (&["||", "|", "∨", "\\/", "⨆", "⋃", "∐", "⨿"], symbols::OR),
    (&["!", "~", "∼", "￢", "⌐"], symbols::NOT),
    (&["^-1", "^-", "^−1", "^−", "^(-1)", "¯¹", "¯", "ˉ", "⁻1"], symbols::INVERSE),
    (&["Ǝ", "∄"], symbols::EXISTS),
    (&["Ɐ"], symbols::FOR_ALL),
    (&["⟙", "⊺", "┬", "⫟"], symbols::TOP),
    (&["⟂", "⟘", "┴", "∅", "_|_"], symbols::BOTTOM),
    (&["≧", "=>"], symbols::AT_LEAST),
    (&["≦", "=<"], symbols::AT_MOST),
    (&["≉", "<>", "/=", "=/=", "≈\u{338}", "6=", "6≈"], symbols::NOT_EQUAL),
    (&["○", "⚬", "°", "∙", "⊚"], symbols::COMPOSE),
    (&["∊", "ϵ", "ε", "є"], symbols::IN),
];

/// Words in any case. Those for whole axioms may have a colon after them.
const WORDS: &[(&[&str], Symbol)] = &[
    (&["equivalentto", "equiv", "iff"], symbols::EQUIVALENT),
    (
        &[
            "subclassof",
            "rdfs:subclassof",
            "rdfs:subpropertyof",
            "subpropertyof",
            "subsumedby",
            "implies",
            "sqsubseteq",
        ],
        symbols::SUB,
    ),
    (&["subsumes", "superclassof"], symbols::SUPER),
    (&["and", "that", "sqcap"], symbols::AND),
    (&["or", "sqcup"], symbols::OR),
    (&["not"], symbols::NOT),
    (&["in"], symbols::IN),
    (&["exists", "exist", "some"], symbols::EXISTS),
    (&["forall", "all", "only"], symbols::FOR_ALL),
    (&["atleast", "min"], symbols::AT_LEAST),
    (&["atmost", "max"], symbols::AT_MOST),
];

/// The words that follow a role, each with the one that this language has.
const AFTER_ROLE: &[(&[&str], &str)] = &[
    (&["some", "exists"], "some"),
    (&["only", "all", "forall"], "only"),
    (&["min", "atleast"], "min"),
    (&["max", "atmost"], "max"),
    (&["exactly"], "exactly"),
    (&["value", "hasvalue"], "value"),
    (&["self"], "Self"),
];

/// The characters at which TeX's symbol fonts keep these symbols.
const FONT_CODES: &[(&str, Symbol)] = &[
    ("v", symbols::SUB),
    ("w", symbols::SUPER),
    ("´", symbols::EQUIVALENT),
    ("u", symbols::AND),
    ("t", symbols::OR),
    ("9", symbols::EXISTS),
    ("8", symbols::FOR_ALL),
    (":", symbols::NOT),
    (">", symbols::TOP),
    ("?", symbols::BOTTOM),
    ("2", symbols::IN),
    ("6", symbols::AT_MOST),
];

/// A spelling of several tokens, or one that starts like a name, fails only after its first token.
pub(super) fn respell(site: Site<'_>) -> Vec<Guess> {
    let near = site.failure.at.saturating_sub(2)..site.len().min(site.failure.at + 1);
    let mut guesses = Vec::from_iter(definition(site));
    for at in near {
        guesses.extend(arrow(site, at).into_iter().flatten());
        guesses.extend(bound(site, at));
        guesses.extend(signs(site, at).chain(words(site, at)).chain(dash(site, at)));
        guesses.extend(letters(site, at));
    }
    guesses.extend(equals_for_equivalence(site));
    guesses
}

fn replacing(site: Site<'_>, tokens: std::ops::Range<usize>, meaning: &str, right: &str) -> Guess {
    let span = site.span(tokens.clone());
    let (before, after) = (&site.lexed.text[..span.start as usize], &site.lexed.text[span.end as usize..]);
    let pad = |next: Option<char>| {
        if is_word(right) && next.is_some_and(|it| !is_space(it) && !matches!(it, '(' | ')' | '.')) { " " } else { "" }
    };
    let padded = [pad(before.chars().next_back()), right, pad(after.chars().next())].concat();
    let message = format!("{} is not an operator here: {meaning} is written {}", code(site.text(tokens)), code(right));
    let gap = if matches!(right, "∃" | "∀" | "¬") { after.len() - after.trim_start_matches(' ').len() } else { 0 };
    Guess::new(span, message, padded).editing(span.start as usize..span.end as usize + gap).reaching(Reach::Operator)
}

/// In ASCII if the whole statement is.
fn with_symbol(site: Site<'_>, tokens: std::ops::Range<usize>, symbol: Symbol) -> Guess {
    let ascii = symbol.ascii.filter(|_| site.lexed.text.is_ascii() && !site.history.has_font_codes);
    replacing(site, tokens, symbol.meaning, ascii.unwrap_or(symbol.unicode))
}

fn signs(site: Site<'_>, at: usize) -> impl Iterator<Item = Guess> {
    let found = SIGNS.iter().filter_map(move |(all, symbol)| {
        let past = all.iter().find_map(|written| site.after(at, written))?;
        Some(match site.text(at..past) {
            "∄" => replacing(site, at..past, "a negated existential restriction", "¬∃"),
            // `R&D` may be a name.
            "&" => with_symbol(site, at..past, *symbol).safe_if(!(site.touches(at) && site.touches(past))),
            _ => with_symbol(site, at..past, *symbol),
        })
    });
    let is_equality = site.word(at) == "≈" && site.after(at, "≈\u{338}").is_none();
    found.chain(is_equality.then(|| replacing(site, at..at + 1, "equality of individuals", "=")))
}

fn words(site: Site<'_>, at: usize) -> impl Iterator<Item = Guess> {
    let word = folded(site.word(at));
    let is_followed = at + 1 < site.len();
    let after_role = AFTER_ROLE.iter().find(|(all, right)| all.contains(&&*word) && *right != site.word(at));
    // `Market Value Item` is rather a name with spaces.
    let is_title = site.word(at).starts_with(char::is_uppercase) && site.word(at).contains(char::is_lowercase);
    let after_role =
        after_role.map(|(_, right)| replacing(site, at..at + 1, "this restriction", right).safe_if(!is_title));
    let symbol = WORDS.iter().find(|(all, symbol)| all.contains(&&*word) && symbol.ascii != Some(site.word(at)));
    let symbol = symbol.filter(|_| is_followed).and_then(|(_, symbol)| {
        let has_colon = site.token(at + 1) == Colon && site.touches(at + 1) && !site.touches(at + 2);
        // In `A ⊑ some B` the role is missing, and `B` is none.
        let has_role = !site.word(at + 1).starts_with(char::is_uppercase)
            || matches!(site.token(at + 2), Dot | InverseMark | Word);
        (*symbol != symbols::EXISTS || has_role)
            .then(|| with_symbol(site, at..at + 1 + usize::from(has_colon), *symbol))
    });
    let exactly = (word == "exactly" && is_followed).then(|| replacing(site, at..at + 1, "an exact number", "="));
    after_role.into_iter().chain(symbol).chain(exactly)
}

fn definition(site: Site<'_>) -> Option<Guess> {
    let spelled = |at| DEFINITIONS.iter().find_map(|written| site.after(at, written)).map(|past| at..past);
    let tokens = (0..site.len().min(site.failure.at + 1)).find_map(spelled).filter(|it| it.end < site.len())?;
    Some(with_symbol(site, tokens, symbols::EQUIVALENT))
}

/// Brachman and Levesque write the assertion `joe : Person` as `joe → Person`. Others mean an inclusion.
fn arrow(site: Site<'_>, at: usize) -> Option<Vec<Guess>> {
    let past = ARROWS.iter().find_map(|written| site.after(at, written))?;
    let inclusion = with_symbol(site, at..past, symbols::SUB);
    let subject = site.word(at.checked_sub(1)?);
    let is_alone = at == 1 || site.is_test() && at == 2;
    if !(is_alone && is_word(subject) && subject.starts_with(char::is_lowercase)) {
        return Some(vec![inclusion]);
    }
    let message =
        format!("{} is not an operator: an assertion is written `:`, and inclusion `⊑`", code(site.text(at..past)));
    let colon = if site.touches(at) { " : " } else { ":" };
    let assertion = Guess::new(site.span(at..past), &message, colon).doubtful();
    let inclusion = Guess { message, ..inclusion.doubtful() };
    Some(if site.word(past).starts_with(char::is_lowercase) {
        vec![inclusion, assertion]
    } else {
        vec![assertion, inclusion]
    })
}

/// A dash is an inverse after a role, and a negation before a concept.
fn dash(site: Site<'_>, at: usize) -> Option<Guess> {
    let word = site.word(at);
    let has_one = matches!(word, "-1" | "−1");
    if at != site.failure.at || !(has_one || matches!(word, "-" | "−" | "–" | "‐" | "‑")) {
        return None;
    }
    if site.expects(InverseMark) || at > 0 && site.is_name(at - 1) {
        let role = site.word(at - 1);
        // `Half-` may be the start of a longer name.
        let is_cut = at + 1 == site.len() && role.starts_with(char::is_uppercase) && role.chars().count() > 1;
        let is_attached = site.touches(at) || word != "-" || site.token(at + 1) == Dot;
        let guess = with_symbol(site, at..at + 1, symbols::INVERSE).safe_if(!is_cut).reaching(Reach::Local);
        let is_between_names = site.is_name(at + 1) && site.touches(at + 1);
        return (is_attached && !is_between_names).then_some(guess);
    }
    (!has_one).then(|| with_symbol(site, at..at + 1, symbols::NOT).safe_if(at > 0 || site.touches(1)))
}

/// Letters and digits that stand for symbols.
fn letters(site: Site<'_>, at: usize) -> Vec<Guess> {
    let (word, has_codes) = (site.word(at), site.history.has_font_codes);
    let is_letter = matches!(word, "u" | "t" | "9" | "8");
    let code_of = FONT_CODES.iter().find(|(written, _)| *written == word && (has_codes || is_letter));
    let pasted = code_of.filter(|_| at == site.failure.at && (word != ">" || site.token(at + 1) != Integer));
    let pasted = pasted.map(|(_, symbol)| {
        let message = format!("{} may be a {} that was copied from a PDF", code(word), code(symbol.unicode));
        Guess { message, ..replacing(site, at..at + 1, symbol.meaning, symbol.unicode) }.safe_if(has_codes)
    });
    let by_shape = match word {
        "u" | "U" | "v" | "V" => Some(symbols::OR),
        "n" | "^" if !site.touches(at) => Some(symbols::AND),
        _ => None,
    };
    let by_shape = by_shape.filter(|_| at == site.failure.at && !has_codes);
    pasted.into_iter().chain(by_shape.map(|symbol| with_symbol(site, at..at + 1, symbol).doubtful())).collect()
}

/// Number restrictions as `≥₂`, `∃≥2`, `∃!` and `> 2`.
fn bound(site: Site<'_>, at: usize) -> Option<Guess> {
    let counting = |past: usize, right: String| replacing(site, at..past, "this number restriction", &right);
    let small_digit =
        |digit: char| ["₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"].iter().find_map(|all| all.chars().position(|it| it == digit));
    let number = || site.word(at + 1).parse::<u32>().ok();
    Some(match (site.token(at), site.token(at + 1)) {
        (Exists, AtLeast | AtMost | LessOrEqual | Equal) => counting(at + 2, site.word(at + 1).into()),
        (Exists, Unknown) if site.word(at + 1) == "!" => counting(at + 2, "=1 ".into()).doubtful(),
        (AtLeast | AtMost | Equal, Unknown) => {
            let digits: Vec<_> =
                (at + 1..site.len()).map_while(|it| small_digit(site.word(it).parse().ok()?)).collect();
            let number: String = digits.iter().map(usize::to_string).collect();
            (!digits.is_empty()).then(|| counting(at + 1 + digits.len(), [site.word(at), &number].concat()))?
        }
        // There `>` is the code of `⩾`.
        (Greater, Integer) if site.history.has_font_codes => counting(at + 2, format!("≥{}", number()?)).doubtful(),
        (Greater, Integer) => counting(at + 2, format!("≥{}", number()?.checked_add(1)?)),
        (Less, Integer) => counting(at + 2, format!("≤{}", number()?.checked_sub(1)?)),
        _ => return None,
    })
}

fn equals_for_equivalence(site: Site<'_>) -> Option<Guess> {
    let at = (0..=site.failure.at).find(|&at| site.token(at) == Equal && site.token(at + 1) != Integer)?;
    let right = if site.lexed.text.is_ascii() { "==" } else { "≡" };
    let message = format!("`=` says that two individuals are the same; concepts are defined with `{right}`");
    let is_of_names = (0..site.len()).all(|it| site.is_name(it) || matches!(site.word(it), "=" | "," | ";" | "."));
    let is_complete =
        site.expects(End) && matches!(site.word(site.failure.at), "," | ";" | "." | "?" | "%" | "/" | "(");
    (!is_of_names && !is_complete).then(|| Guess::new(site.span(at..at + 1), message, right).reaching(Reach::Operator))
}
