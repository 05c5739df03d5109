//! The lines of an OBO file: `tag: value {qualifiers} ! comment`, in stanzas.

use crate::span::{Span, line_end};

#[derive(Default)]
pub(super) struct Stanza<'t> {
    /// Empty for the header.
    pub(super) kind: &'t str,
    /// Its first line.
    pub(super) opening: Span,
    pub(super) span: Span,
    pub(super) clauses: Vec<Clause<'t>>,
    /// The line of a second `id`. The clauses from there on are about something else, and are not among `clauses`.
    pub(super) cut_at: Option<Span>,
}

impl Stanza<'_> {
    pub(super) fn all(&self, tag: &str) -> impl Iterator<Item = &Clause<'_>> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    pub(super) fn value(&self, tag: &str) -> Option<String> {
        self.all(tag).map(Clause::text).find(|text| !text.is_empty())
    }

    /// Whether it has a bearing on what the relations in other stanzas mean.
    pub(super) fn tells_of_relations(&self) -> bool {
        let has_values = || self.clauses.iter().any(|it| matches!(it.tag, "relationship" | "property_value"));
        self.kind == "Typedef" || self.kind == "Instance" && has_values()
    }

    fn cut_at_second_id(&mut self) {
        let Some(id) = self.value("id") else { return };
        let is_other_id = |clause: &Clause| clause.tag == "id" && !clause.raw.is_empty() && clause.text() != id;
        if let Some(position) = self.clauses.iter().position(is_other_id) {
            self.cut_at = Some(self.clauses[position].span);
            self.clauses.truncate(position);
        }
    }
}

pub(super) struct Clause<'t> {
    /// Empty for a line that has none.
    pub(super) tag: &'t str,
    /// All after the tag, as written.
    pub(super) raw: &'t str,
    /// Its line, without the blanks around it.
    pub(super) span: Span,
}

/// A word, a quoted string or a bracketed list of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Word(String),
    Quoted(String),
    References(Vec<Reference>),
}

/// A cross-reference with its description.
pub(super) type Reference = (String, Option<String>);

/// The lines from an offset on that are neither blank nor comments, without the blanks around them.
fn lines(text: &str, mut at: usize) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        loop {
            let start = text.len() - text[at..].trim_start().len();
            at = line_end(text, start);
            if !matches!(text.as_bytes().get(start)?, b'!' | b'#') {
                return Some((start..start + text[start..at].trim_end().len()).into());
            }
        }
    })
}

/// The stanza or the header that follows an offset, and where the next one starts.
pub(super) fn stanza(text: &str, at: usize) -> Option<(Stanza<'_>, usize)> {
    let (mut lines, opens) = (lines(text, at).peekable(), |line: &Span| line.of(text).starts_with('['));
    let opening = *lines.peek()?;
    let heading = lines.next_if(opens).map(|line| line.of(text));
    let kind = heading.map_or("", |text| text[1..].split(']').next().filter(|it| !it.is_empty()).unwrap_or("?"));
    let clauses = std::iter::from_fn(|| lines.next_if(|line| !opens(line)));
    let clauses: Vec<_> = clauses.map(|line| Clause::new(line.of(text), line)).collect();
    let span = opening.to(clauses.last().map_or(opening, |last| last.span));
    let mut stanza = Stanza { kind, opening, span, clauses, cut_at: None };
    stanza.cut_at_second_id();
    Some((stanza, lines.next().map_or(text.len(), Span::start)))
}

impl<'t> Clause<'t> {
    pub(super) fn new(text: &'t str, span: Span) -> Self {
        // With an invisible character in it, `is_a` would pass for an unknown tag and become an annotation.
        let is_tag = |tag: &str| tag.trim_end().chars().all(|it| it.is_alphanumeric() || it.is_ascii_punctuation());
        let (tag, raw) = text.split_once(':').filter(|(tag, _)| is_tag(tag)).unwrap_or(("", text));
        Self { tag: tag.trim_end(), raw: raw.trim(), span }
    }

    /// Where the value and the qualifiers stand, without the comment.
    pub(super) fn value_span(&self) -> Span {
        let start = self.span.end() - self.raw.len();
        (start..start + self.without_comment().len()).into()
    }

    /// The whole clause without its comment.
    pub(super) fn code_span(&self) -> Span {
        self.span.to(self.value_span())
    }

    fn without_comment(&self) -> &'t str {
        // Files leave `!` unescaped in free text, so there only one after a blank starts a comment.
        let starts_comment =
            |&at: &usize| at == 0 || self.raw[..at].ends_with(char::is_whitespace) || holds_no_free_text(self.tag);
        let start = self.qualifiers_of_free_text().unwrap_or(0);
        let comment = unquoted(&self.raw[start..], '!').map(|at| start + at).find(starts_comment);
        self.raw[..comment.unwrap_or(self.raw.len())].trim_end()
    }

    /// Where they open. In a value that is not quoted, a lone quote must not be paired with one of theirs.
    fn qualifiers_of_free_text(&self) -> Option<usize> {
        let text = Some(self.raw).filter(|it| matches!(self.tag, "name" | "comment" | "remark") && it.contains('{'))?;
        let has_key = |rest: &str| rest.split_once("=\"").is_some_and(|(key, _)| !key.contains([' ', '"', '{', '}']));
        let (at, _) = unescaped(text).find(|&(at, character)| character == '{' && has_key(&text[at + 1..]))?;
        (!text[..at].contains(" !")).then_some(at)
    }

    /// The value and the qualifiers. Braces that hold no `key=value` are part of the value.
    fn split(&self) -> (&'t str, &'t str) {
        let text = self.without_comment();
        let start = self.qualifiers_of_free_text().unwrap_or(0);
        let opening = unquoted(&text[start..], '{').last().map(|at| start + at);
        let opening = opening.filter(|&at| text.ends_with('}') && text[at..].contains('='));
        opening.map_or((text, ""), |at| (text[..at].trim_end(), &text[at + 1..text.len() - 1]))
    }

    /// The whole value as plain text.
    pub(super) fn text(&self) -> String {
        trimmed(self.split().0)
    }

    pub(super) fn parts(&self) -> Vec<Part> {
        let (mut parts, mut rest) = (Vec::new(), self.split().0);
        while !rest.is_empty() {
            let (part, after) = if let Some(inner) = rest.strip_prefix('"') {
                let (quoted, after) = until_quote(inner);
                (Part::Quoted(unescape(quoted)), after)
            } else if let Some(inner) = rest.strip_prefix('[') {
                let end = unquoted(inner, ']').last().unwrap_or(inner.len());
                (
                    Part::References(separated(&inner[..end]).map(reference).collect()),
                    inner.get(end + 1..).unwrap_or(""),
                )
            } else {
                let end = unescaped(rest).find(|(_, it)| it.is_whitespace()).map_or(rest.len(), |(at, _)| at);
                (Part::Word(unescape(&rest[..end])), &rest[end..])
            };
            parts.push(part);
            rest = after.trim_start();
        }
        parts
    }

    /// The value as one cross-reference, in which files leave spaces unescaped.
    pub(super) fn reference(&self) -> Reference {
        reference(self.split().0)
    }

    pub(super) fn qualifiers(&self) -> Vec<(String, String)> {
        let pairs = separated(self.split().1).filter_map(|pair| pair.split_once('='));
        let value = |text: &str| unescape(text.strip_prefix('"').map_or(text, |inner| until_quote(inner).0));
        pairs.map(|(key, text)| (unescape(key.trim()), value(text.trim()))).collect()
    }
}

/// Whether the value of the tag is made of identifiers, or is a flag.
fn holds_no_free_text(tag: &str) -> bool {
    tag.starts_with("is_")
        || matches!(tag, "id" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from")
        || matches!(tag, "instance_of" | "inverse_of" | "domain" | "range")
        || matches!(tag, "transitive_over" | "holds_over_chain" | "equivalent_to_chain")
}

pub(super) fn is_true(value: &str) -> bool {
    value.eq_ignore_ascii_case("true")
}

fn reference(text: &str) -> Reference {
    match unescaped(text).find(|&(_, character)| character == '"') {
        Some((at, _)) => (trimmed(text[..at].trim()), Some(unescape(until_quote(&text[at + 1..]).0))),
        None => (trimmed(text.trim()), None),
    }
}

/// As in the OWL API, a value ends in no blank, not even an escaped one.
fn trimmed(text: &str) -> String {
    let mut plain = unescape(text);
    plain.truncate(plain.trim_ascii_end().len());
    plain
}

fn separated(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let items =
        unquoted(text, ',').chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end]);
    items.map(str::trim).filter(|item| !item.is_empty())
}

/// The text before the next quote, and the text after it.
pub(super) fn until_quote(text: &str) -> (&str, &str) {
    unescaped(text)
        .find(|&(_, character)| character == '"')
        .map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]))
}

/// The characters that no backslash protects, with their offsets.
fn unescaped(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_escaped = false;
    text.char_indices().filter(move |&(_, character)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && character == '\\';
        !was_escaped
    })
}

/// The offsets of a character outside quotes.
fn unquoted(text: &str, wanted: char) -> impl Iterator<Item = usize> {
    let (mut is_quoted, searched) = (false, if text.contains(wanted) { text } else { "" });
    unescaped(searched).filter_map(move |(at, character)| {
        // A quote that is never closed, as in `5" disk`, is a mere character.
        is_quoted = if is_quoted { character != '"' } else { character == '"' && searched[at + 1..].contains('"') };
        (character == wanted && !is_quoted).then_some(at)
    })
}

pub(super) fn unescape(text: &str) -> String {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let mut characters = after.chars();
        plain.push_str(before);
        plain.push(match characters.next() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            other => other.unwrap_or('\\'),
        });
        rest = characters.as_str();
    }
    plain + rest
}

/// Where the escaped characters of a text stand once it is [unescaped](unescape).
pub(super) fn escapes(text: &str) -> Vec<usize> {
    let backslashes = unescaped(text).filter(|&(at, character)| character == '\\' && at + 1 < text.len());
    backslashes.enumerate().map(|(earlier, (at, _))| at - earlier).collect()
}
