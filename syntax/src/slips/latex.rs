//! Turns LaTeX source into the symbols that it prints.

use super::site::{Guess, Reach, Site};
use crate::lexer::{self, Token};
use crate::lines::is_line_end;
use crate::parser::code;
use crate::{Span, Symbol, SyntaxError};

/// Commands besides those of [`Symbol::ALL`]. Some print a sign that a later guess replaces.
const PRINTED: &[(&[&str], &str)] = &[
    (&["triangleq", "coloneqq", "coloneq", "defeq", "eqdef", "Leftrightarrow", "leftrightarrow", "iff"], "≡"),
    (&["sqsubset", "subset"], "⊏"),
    (&["sqsupset"], "⊐"),
    (&["nsqsubseteq", "nsubseteq"], "⋢"),
    (&["to", "rightarrow", "Rightarrow", "implies"], "→"),
    (&["notin"], "∉"),
    (&["approx"], "≈"),
    (&["models", "vDash", "vdash"], "⊨"),
    (&["nvDash", "nmodels"], "⊭"),
    (&["perp", "emptyset", "varnothing"], "⊥"),
    (&["nexists"], "¬∃"),
    (&["colon"], ":"),
    (&["cdot", "ldotp", "centerdot"], "."),
    (&["prime"], "′"),
    (&["lbrace", "{"], "{"),
    (&["rbrace", "}"], "}"),
    (&["_"], "_"),
    (&[",", ";", ":", " ", "quad", "qquad", "enspace", "thinspace"], " "),
    (&["!", "(", ")", "[", "]", "-", "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr"], ""),
    (&["item", "displaystyle", "nonumber", "notag", "noindent", "xspace"], ""),
];

/// Commands that print their argument.
const FONTS: &[&str] = &[
    "mathsf",
    "mathit",
    "mathrm",
    "mathtt",
    "mathbf",
    "mathcal",
    "mathbin",
    "mathrel",
    "mathord",
    "mathop",
    "text",
    "textsf",
    "textit",
    "textrm",
    "texttt",
    "textbf",
    "textsc",
    "textsl",
    "textnormal",
    "emph",
    "mbox",
    "operatorname",
    "ensuremath",
];
const SWITCHES: &[&str] = &["sf", "it", "rm", "tt", "bf", "sc", "cal", "em"];
/// Commands whose argument is no part of the formula.
const SILENT: &[&str] = &["label", "tag", "begin", "end", "hspace", "vspace"];
const DEEPEST: usize = 64;

/// The first thing that only LaTeX has.
fn first_trace(site: Site<'_>) -> Option<Span> {
    (0..site.len()).find_map(|at| {
        let (rest, start) = (site.rest(at), site.start(at));
        let length = match site.word(at) {
            // `\/` and `/\` are ASCII for `⊔` and `⊓`, and `A \ B` is a difference.
            "\\" if rest[1..].starts_with(['/', ' ']) || site.touches(at) && site.word(at - 1) == "/" => return None,
            "\\" => 1 + command(&rest[1..]).len(),
            "$" => 1,
            "^" if rest.starts_with("^{") => 2,
            word if word.ends_with('_') && site.token(at + 1) == Token::OpenBrace && site.touches(at + 1) => {
                word.len() + 1
            }
            _ => return None,
        };
        Some((start..start + length).into())
    })
}

/// The name of the command that the text after a backslash starts with.
fn command(text: &str) -> &str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let sign = text.chars().next().filter(|it| !is_line_end(*it)).map_or(0, char::len_utf8);
    &text[..if letters > 0 { letters } else { sign }]
}

fn printed(site: Site<'_>) -> Result<Printer, String> {
    let source = &site.lexed.text[site.start(0)..];
    let is_typeset = source.contains('$') || source.contains("\\math") || source.contains("\\text");
    let mut printer = Printer { output: String::new(), is_typeset, is_safe: true };
    // The search for the end of each unclosed brace reads all the rest.
    let unclosed = source.match_indices(['{', '}']).filter(|(at, _)| !source[..*at].ends_with('\\'));
    if unclosed.fold(0_usize, |open, (_, it)| if it == "{" { open + 1 } else { open.saturating_sub(1) }) > DEEPEST {
        return Err("{".into());
    }
    printer.print(source, 0)?;
    Ok(printer)
}

pub(super) fn translate(site: Site<'_>) -> Option<Guess> {
    let (span, Printer { output, is_safe, .. }) = (first_trace(site)?, printed(site).ok()?);
    let written = &site.lexed.text[span.range()];
    let message = match written.strip_prefix('\\').and_then(Symbol::from_latex) {
        Some(symbol) => format!("{} is LaTeX: {} is written {}", code(written), symbol.meaning, code(symbol.unicode)),
        None => format!("{} is LaTeX, which is written here as it is printed", code(written)),
    };
    let whole = [&site.lexed.text[..site.start(0)], output.trim()].concat();
    let fix = (whole != site.lexed.text).then(|| super::difference(site.lexed.text, &whole))?;
    let reach = if is_safe && !output.trim().is_empty() { Reach::Alone } else { Reach::Whole };
    Some(Guess { span, message, fix, reach, is_safe })
}

/// For LaTeX that cannot be translated.
pub(super) fn notice(site: Site<'_>) -> Option<SyntaxError> {
    let (span, unknown) = (first_trace(site)?, printed(site).err()?);
    let message = format!("this is LaTeX, and {} is not known; write the symbols that it prints", code(&unknown));
    unknown.ends_with(char::is_alphabetic).then(|| SyntaxError::new(span, message, Vec::new()))
}

/// The argument that a text starts with, and the text after it.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ');
    let Some(inside) = text.strip_prefix('{') else {
        let length = text.strip_prefix('\\').map_or(text.chars().next()?.len_utf8(), |it| 1 + command(it).len());
        return Some(text.split_at(length));
    };
    let mut depth = 1;
    let (end, _) =
        inside.match_indices(['{', '}']).filter(|(at, _)| !inside[..*at].ends_with('\\')).find(|(_, brace)| {
            depth += if *brace == "{" { 1 } else { -1 };
            depth == 0
        })?;
    Some((&inside[..end], &inside[end + 1..]))
}

struct Printer {
    output: String,
    /// Whether it is taken from a document, and not typed with a few commands for symbols.
    is_typeset: bool,
    is_safe: bool,
}

/// A failure gives what was not understood.
impl Printer {
    fn print(&mut self, mut rest: &str, depth: usize) -> Result<(), String> {
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            rest = match first {
                _ if depth > DEEPEST => return Err("{".into()),
                '\\' => self.command(after, depth)?,
                '^' | '_' => self.script(first, after, depth)?,
                '{' => self.group(rest, depth)?,
                '$' => after,
                '%' => {
                    let (comment, after) = after.split_at(after.find(is_line_end).unwrap_or(after.len()));
                    self.output.extend(["#", comment]);
                    after
                }
                '&' => self.alignment(after),
                // Before a name it may be a negation.
                '~' if self.output.ends_with(' ') && after.starts_with(char::is_alphabetic) => {
                    self.is_safe = false;
                    self.put("~", after)
                }
                ' ' | '~' => self.put(" ", after),
                '\n' | '\r' => {
                    let (blank, after) = rest.split_at(rest.len() - rest.trim_start().len());
                    self.output.truncate(self.output.trim_end_matches(' ').len());
                    self.output.push_str(blank);
                    after
                }
                '\'' if self.output.ends_with(|it: char| it.is_alphanumeric() || it == '\'') => self.put("'", after),
                '"' | '\'' | '`' | '#' | '<' | '“' | '‘' => {
                    let end = lexer::tokens(rest).next().map_or(rest.len(), |(_, span)| span.end as usize);
                    self.output.push_str(&rest[..end]);
                    &rest[end..]
                }
                _ => self.put(&rest[..first.len_utf8()], after),
            };
        }
        Ok(())
    }

    /// Prints a piece, but no second space and none after a prefix operator. Hands `rest` back.
    fn put<'a>(&mut self, piece: &str, rest: &'a str) -> &'a str {
        let is_needless = piece == " " && self.output.ends_with([' ', '\n', '\r', '\t', '∃', '∀', '¬', '⟨', '(']);
        self.output.push_str(if is_needless { "" } else { piece });
        rest
    }

    fn part(&mut self, source: &str, depth: usize) -> Result<String, String> {
        let outer = std::mem::take(&mut self.output);
        self.print(source, depth + 1)?;
        Ok(std::mem::replace(&mut self.output, outer).trim().into())
    }

    fn command<'a>(&mut self, text: &'a str, depth: usize) -> Result<&'a str, String> {
        let name = command(text);
        let (rest, unknown) = (&text[name.len()..], || format!("\\{name}"));
        let sign = PRINTED.iter().find(|(names, _)| names.contains(&name)).map(|(_, sign)| *sign);
        if let Some(sign) = sign.or_else(|| Some(Symbol::from_latex(name)?.unicode)) {
            return Ok(self.put(sign, rest));
        }
        if name == "\\" {
            let rest = rest.strip_prefix('[').and_then(|it| it.split_once(']')).map_or(rest, |(_, after)| after);
            let next = rest.trim_start_matches([' ', '\t', '$']);
            let ends_line = next.is_empty() || next.starts_with(['\n', '\r', '%', '#']);
            return Ok(self.put(if ends_line { "" } else { ";" }, rest));
        }
        if SWITCHES.contains(&name) {
            return Ok(rest.trim_start_matches(' '));
        }
        let (first, rest) = argument(rest).ok_or_else(unknown)?;
        let (printed, rest) = match name {
            _ if SILENT.contains(&name) => return Ok(rest),
            _ if FONTS.contains(&name) => (self.part(first, depth)?, rest),
            "not" => {
                let negations = [("⊑", "⋢"), ("≡", "≢"), ("=", "≠"), ("≈", "≠"), ("∈", "∉"), ("⊨", "⊭")];
                let plain = self.part(first, depth)?;
                (negations.iter().find(|(it, _)| *it == plain).ok_or_else(unknown)?.1.into(), rest)
            }
            "dot" if first == "=" => ("≡".into(), rest),
            "stackrel" | "overset" if first.contains("def") || matches!(first, "." | "\\cdot" | "\\Delta") => {
                ("≡".into(), argument(rest).filter(|(base, _)| matches!(*base, "=" | "\\equiv")).ok_or_else(unknown)?.1)
            }
            _ => return Err(unknown()),
        };
        Ok(self.put(&printed, rest))
    }

    fn script<'a>(&mut self, sign: char, text: &'a str, depth: usize) -> Result<&'a str, String> {
        let has_argument = sign == '^' || self.output.ends_with(['≥', '≤']) || text.starts_with(['{', '\\']);
        let Some((inside, rest)) = argument(text).filter(|_| has_argument) else {
            return Ok(self.put(sign.encode_utf8(&mut [0; 4]), text));
        };
        let inside = self.part(inside, depth)?;
        Ok(match (sign, &*inside) {
            ('^', "-") => self.put("⁻", text.strip_prefix("-1").unwrap_or(rest)),
            ('^', "-1") => self.put("⁻", rest),
            ('^', "+") => self.put("⁺", rest),
            ('^', "′" | "′′" | "*") => self.put(&inside, rest),
            // The bound of `∃^{≥2}`, or the number of `≥_{2}`.
            _ if self.output.ends_with(['∃', '≥', '≤']) && !inside.starts_with(char::is_alphabetic) => {
                self.put(&(inside + " "), rest)
            }
            ('_', _) if lexer::is_local_part(&inside) => self.put(&format!("_{inside}"), rest),
            _ => return Err(format!("{sign}{inside}")),
        })
    }

    /// Braces only group in LaTeX, but in this language `{a}` is a concept.
    fn group<'a>(&mut self, text: &'a str, depth: usize) -> Result<&'a str, String> {
        let Some((inside, rest)) = argument(text) else { return Ok(self.put("{", &text[1..])) };
        let printed = self.part(inside, depth)?;
        let is_switched = inside.trim_start().strip_prefix('\\').is_some_and(|it| SWITCHES.contains(&command(it)));
        let is_signs =
            !printed.contains(char::is_alphabetic) && !printed.starts_with(|it: char| it.is_ascii_digit() || it == '"');
        if is_switched || is_signs || self.output.ends_with(['∃', '∀', '≥', '≤']) {
            return Ok(self.put(&printed, rest));
        }
        self.is_safe &= !self.is_typeset && !printed.starts_with(char::is_uppercase);
        Ok(self.put(&format!("{{{printed}}}"), rest))
    }

    /// Next to an operator `&` aligns, and elsewhere it ends a column.
    fn alignment<'a>(&mut self, rest: &'a str) -> &'a str {
        let next = rest.trim_start_matches([' ', '$', '~']);
        let is_operator = |it: char| "⊑⊒≡=:∈⊓⊔".contains(it);
        let upcoming =
            next.strip_prefix('\\').and_then(|it| Symbol::from_latex(command(it))).map_or(next, |it| it.unicode);
        let before = self.output.trim_end_matches([' ', '\t']);
        let aligns = before.is_empty()
            || before.ends_with(|it| is_operator(it) || is_line_end(it))
            || upcoming.starts_with(is_operator)
            || next.is_empty()
            || next.starts_with(['&', '\n', '\r'])
            || next.starts_with("\\\\");
        self.put(if aligns { "" } else { ";" }, rest)
    }
}
