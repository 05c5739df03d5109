//! Dots, commas, colons and brackets that are missing, needless or of another kind.

use super::site::{Guess, Reach, Site};
use crate::lexer::Token::*;
use crate::lexer::is_word;
use crate::parser::code;

pub(super) fn correct(site: Site<'_>) -> Vec<Guess> {
    let recognisers = [
        comment,
        other_dot,
        prefixed_for_assertion,
        angled_pair,
        square_group,
        full_width,
        misplaced_dot,
        equation_number,
        needless_token,
        missing_dot,
        parenthesised_axiom,
        missing_comma,
    ];
    recognisers.iter().filter_map(|recognise| recognise(site)).collect()
}

/// The sign of another language's comment at a token.
pub(super) fn comment_sign(site: Site<'_>, at: usize) -> Option<&'static str> {
    let line = site.rest(at).split(['\n', '\r']).next()?.trim_end();
    let is_sign = |sign: &&str| match *sign {
        "/*" => line.starts_with(sign) && line.find("*/") == Some(line.len() - 2),
        "--" => line.starts_with(sign) && !line.starts_with("-->"),
        // Elsewhere it separates statements.
        ";" => line.starts_with(sign) && (at == 0 || line.starts_with(";;")),
        _ => line.starts_with(sign),
    };
    ["//", "%", "--", "/*", ";"].into_iter().find(is_sign).filter(|sign| !site.touches(at) || *sign == "//")
}

fn comment(site: Site<'_>) -> Option<Guess> {
    let at = Some(site.failure.at).filter(|&at| at > 0)?;
    let (sign, start) = (comment_sign(site, at)?, site.start(at));
    let message = format!("a comment starts with `#`, not `{sign}`");
    Some(Guess::new((start..start + sign.len()).into(), message, "#").reaching(Reach::Whole))
}

/// `∀r:C` and `∀r·C`, in which the role and the concept are one token, and the same with spaces.
fn other_dot(site: Site<'_>) -> Option<Guess> {
    const MESSAGE: &str = "a role and its concept have a `.` between them";
    let at = site.failure.at;
    let role = at.checked_sub(1).filter(|_| site.expects(Dot))?;
    let word = site.word(role);
    let is_bare = word.starts_with(char::is_alphabetic) && !word.contains('`');
    let is_missing_dot = site.is_name(at) || site.token(at) == OpenParenthesis;
    let inner = word.match_indices(['·', ':']).next().filter(|(_, sign)| is_bare && (*sign == "·" || !is_missing_dot));
    if matches!(site.word(at), ":" | "·" | "⋅" | "∙" | "•" | "․") {
        return Some(Guess::new(site.span(at..at + 1), MESSAGE, "."));
    }
    let (offset, sign) = inner.filter(|_| site.token(at) != Dot)?;
    let start = site.start(role) + offset;
    let is_concept = !word[offset + sign.len()..].starts_with(char::is_lowercase);
    Some(Guess::new((start..start + sign.len()).into(), MESSAGE, ".").safe_if(is_concept))
}

fn prefixed_for_assertion(site: Site<'_>) -> Option<Guess> {
    let at = (0..site.failure.at).find(|&at| site.is_name(at))?;
    let (prefix, local) = site.word(at).split_once(':').filter(|(prefix, _)| is_word(prefix) && *prefix != "_")?;
    let message = format!(
        "{} is read as one name with the prefix {}; if there is no such prefix, put spaces around the colon",
        code(site.word(at)),
        code(&format!("{prefix}:"))
    );
    Some(Guess::new(site.span(at..at + 1), message, format!("{prefix} : {local}")))
}

/// `<a, b> : r`, and `r⟨a, b⟩`.
fn angled_pair(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    if let Some(pair) =
        site.word(at).strip_prefix('<').and_then(|it| it.strip_suffix('>')).filter(|it| it.contains(','))
    {
        return Some(Guess::new(site.span(at..at + 1), "a pair is written in parentheses", format!("({pair})")));
    }
    let is_pair = matches!(site.word(at), "<" | "‹" | "⟨" | "[") && matches!(site.word(at + 4), ">" | "›" | "⟩" | "]");
    let message = "a pair is written in parentheses";
    (is_pair && site.token(at + 2) == Comma)
        .then(|| Guess::new(site.span(at..at + 5), message, format!("({})", site.text(at + 1..at + 4))))
}

/// `∃r.[A ⊓ B]`.
fn square_group(site: Site<'_>) -> Option<Guess> {
    let open = Some(site.failure.at).filter(|&at| site.token(at) == OpenBracket && site.expects(Exists))?;
    let close = site.closer(open)?;
    let inside = &site.lexed.text[site.end(open)..site.start(close)];
    let guess = Guess::new(site.span(open..open + 1), "a group is written in parentheses", format!("({inside})"));
    Some(guess.titled("Use parentheses").editing(site.start(open)..site.end(close)).reaching(Reach::Whole))
}

/// What an East Asian keyboard gives for ASCII signs.
fn full_width(site: Site<'_>) -> Option<Guess> {
    let at = site.failure.at;
    let wide = site.word(at).parse().ok().filter(|it| ('！'..='～').contains(it) && site.token(at) == Unknown)?;
    let plain = char::from_u32(u32::from(wide) - u32::from('！') + u32::from('!'))?.to_string();
    let message = format!("{} is a full-width {}", code(site.word(at)), code(&plain));
    Some(Guess::new(site.span(at..at + 1), message, plain).reaching(Reach::Whole))
}

/// `≥2.r.C`, and `(≥2 r).C`.
fn misplaced_dot(site: Site<'_>) -> Option<Guess> {
    let at = Some(site.failure.at).filter(|&at| at > 0 && site.token(at) == Dot)?;
    let message = "the `.` of a restriction comes directly after its role";
    match site.lexed.tokens[..at] {
        [.., Integer] if site.expects(Inverse) && !site.expects(Exists) => {
            Some(Guess::new(site.span(at..at + 1), message, " ").titled("Remove the `.`"))
        }
        [.., OpenParenthesis, AtLeast | AtMost | LessOrEqual | Equal, Integer, _, CloseParenthesis]
            if site.touches(at + 1) =>
        {
            Some(Guess::new(site.span(at - 5..at + 1), message, [site.text(at - 4..at - 1), "."].concat()))
        }
        _ => None,
    }
}

fn equation_number(site: Site<'_>) -> Option<Guess> {
    let open = (site.failure.at.saturating_sub(1)..=site.failure.at).find(|&at| site.token(at) == OpenParenthesis)?;
    let is_number = matches!(site.token(open + 1), Integer | Decimal) && site.token(open + 2) == CloseParenthesis;
    let is_last = open + 3 == site.len() || site.starts_line(open + 3);
    let message = "a statement has no number; it can stay as a comment";
    (is_number && is_last && open > 0 && !site.touches(open)).then(|| {
        Guess::new(site.span(open..open + 3), message, format!("# {}", site.text(open..open + 3)))
            .reaching(Reach::Whole)
    })
}

fn missing_dot(site: Site<'_>) -> Option<Guess> {
    let at = Some(site.failure.at).filter(|&at| site.expects(Dot) && at < site.len())?;
    // In `∃r ≥2 C` the number is about `r`.
    if matches!(site.token(at), Dot | AtLeast | AtMost | LessOrEqual | Equal | Greater | Less) {
        return None;
    }
    let end = site.end(at - 1);
    let message = format!("missing `.` between the role {} and its concept", code(site.word(at - 1)));
    // `∃has child` is rather a name with a space, and `∃r -B` may be `∃r⁻.B`.
    let is_concept = !site.word(at).starts_with(char::is_lowercase) && site.token(at) != Unknown;
    let guess = Guess::new(site.span(at..at + 1), message, ".").titled("Add the `.`").safe_if(is_concept);
    Some(guess.editing(end..if site.starts_line(at) { end } else { site.start(at) }))
}

fn missing_comma(site: Site<'_>) -> Option<Guess> {
    let at = Some(site.failure.at).filter(|&at| site.expects(Comma) && at < site.len() && !site.touches(at))?;
    // `Word(A B)` is an axiom in functional syntax, and no assertion.
    if site.token(1) == OpenParenthesis && site.word(0).starts_with(char::is_uppercase) && site.word(0).len() > 1 {
        return None;
    }
    let end = site.end(at - 1);
    let guess = Guess::new(site.span(at..at + 1), format!("missing `,` before {}", code(site.word(at))), ",");
    Some(guess.titled("Add the `,`").editing(end..end).doubtful())
}

fn needless_token(site: Site<'_>) -> Option<Guess> {
    let last = site.len() - 1;
    let at = site.failure.at.min(last);
    let (word, ends_line) = (site.word(at), at == last || site.starts_line(at + 1));
    let (message, is_safe) = match word {
        // After `disjoint A, B,` a member may be missing.
        ";" | "," if ends_line => (format!("a statement ends with its line, not with `{word}`"), site.expects(End)),
        "." if ends_line && site.expects(End) => {
            ("a statement ends with its line, and takes one `.` at most".into(), true)
        }
        "." if site.failure.at > last && site.expects(Exists) => ("expected a concept after `.`".into(), false),
        ":" if site.touches(at + 1) && site.is_name(at + 1) && !site.expects(Dot) => {
            ("a name in the default namespace is written without `:`".into(), !site.history.has_font_codes)
        }
        "}" if at == last && site.expects(End) && site.history.steps == 0 && !site.touches(at) => {
            ("this `}` closes nothing".into(), false)
        }
        _ => return None,
    };
    let guess = Guess::new(site.span(at..at + 1), message, "").titled(format!("Remove the `{word}`"));
    let follows_code = at > 0 && ends_line && !site.starts_line(at);
    let guess = if follows_code { guess.editing(site.end(at - 1)..site.end(at)) } else { guess };
    Some(guess.safe_if(is_safe).reaching(if word == "." && !is_safe { Reach::Only } else { Reach::Whole }))
}

pub(super) fn parenthesised_operands(site: Site<'_>) -> Option<Guess> {
    let last = site.last_before_stop()?;
    let is_keyword = matches!(site.token(0), Disjoint | Different | Expect | Forbid | Ask);
    if !(is_keyword && site.token(1) == OpenParenthesis && site.token(last) == CloseParenthesis) {
        return None;
    }
    let inside = &site.lexed.text[site.end(1)..site.start(last)];
    let message = format!("what follows {} is written without parentheses", code(site.word(0)));
    let guess = Guess::new(site.span(0..last + 1), message, format!("{} {inside}", site.word(0)));
    Some(guess.titled("Remove the parentheses").reaching(Reach::Whole))
}

/// `(A ⊑ B)`, as Brachman and Levesque write every axiom.
fn parenthesised_axiom(site: Site<'_>) -> Option<Guess> {
    let last = site.last_before_stop()?;
    let is_wrapped = site.token(0) == OpenParenthesis && site.closer(0) == Some(last);
    let message = "an axiom is written without parentheses around it";
    (is_wrapped && last > 3).then(|| site.rewrite(0..last + 1, message.into(), &[site.text(1..last).into()]))
}
