//! The content of an element as an XML literal, which must mean the same outside its file.

use rustc_hash::FxHashSet;

use super::tokens::{self, Token};
use super::{Event, Events};
use crate::problem::Fault;
use crate::scope::Scope;
use crate::span::Span;

impl<'t> Events<'t> {
    /// Reads to the end of the open element. Entities are replaced, each element gets a closing tag, and the prefixes
    /// in use are declared. As in the OWL API, the default namespace of the file is not, and comments are dropped.
    pub(crate) fn markup(&mut self) -> Result<String, Fault> {
        let (mut out, mut open, mut declared) = (String::new(), Vec::new(), FxHashSet::default());
        loop {
            match self.next()? {
                Event::Text(text) => escape(&text, '>', &mut out),
                Event::Start(element) => {
                    let tag = tokens::token(self.text, element.span.start()).expect("it has just been read");
                    open.push((tag.name.of(self.text), self.start_tag(tag, &mut declared, &mut out)?));
                }
                Event::End(_) => {
                    let Some((name, own)) = open.pop() else { return Ok(out) };
                    own.into_iter().for_each(|prefix| _ = declared.remove(prefix));
                    out.extend(["</", name, ">"]);
                }
            }
        }
    }

    /// Gives the prefixes that it adds to those `declared` within the literal.
    fn start_tag(
        &mut self,
        tag: Token,
        declared: &mut FxHashSet<&'t str>,
        out: &mut String,
    ) -> Result<Vec<&'t str>, Fault> {
        let text = self.text;
        let attributes = tokens::attributes(text, tag).collect::<Result<Vec<_>, _>>()?;
        let names = || attributes.iter().map(|(name, _)| name.of(text)).chain([tag.name.of(text)]);
        let mut own: Vec<_> =
            names().filter_map(|it| it.strip_prefix("xmlns:")).filter(|it| declared.insert(it)).collect();
        let put = |name: &str, value: &str, out: &mut String| {
            out.extend([" ", name, "=\""]);
            escape(value, '"', out);
            out.push('"');
        };
        out.extend(["<", tag.name.of(text)]);
        for (prefix, _) in names().filter_map(|name| name.split_once(':')) {
            if !matches!(prefix, "xml" | "xmlns") && declared.insert(prefix) {
                let namespace = self.namespace(prefix).unwrap_or_default();
                put(&format!("xmlns:{prefix}"), namespace, out);
                // Like an entity, a long namespace could make a small file huge.
                let refusal = || Fault::broken(tag.span, "the XML literals are far larger than the file");
                self.budget = self.budget.checked_sub(namespace.len()).ok_or_else(refusal)?;
                own.push(prefix);
            }
        }
        for &(name, value) in &attributes {
            put(name.of(text), &self.expand(value.of(text).into(), value)?, out);
        }
        out.push('>');
        Ok(own)
    }
}

/// `closing` would end the text where it stands.
fn escape(text: &str, closing: char, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' if character == closing => out.push_str("&gt;"),
            '"' if character == closing => out.push_str("&quot;"),
            '\r' => out.push_str("&#xD;"),
            _ => out.push(character),
        }
    }
}

/// The literal that a text gives as the content of an element. None unless it is well formed.
pub(crate) fn normal_markup(content: &str) -> Option<String> {
    let (text, scope) = (format!("<literal>{content}</literal>"), Scope::default());
    let mut events = Events::new(&text, Span::from(0..text.len()), &scope, text.len());
    events.next().ok()?;
    events.markup().ok().filter(|_| events.is_at_end())
}

/// Whether it can be written without escapes, and would be read as it is.
pub(crate) fn is_normal_markup(content: &str) -> bool {
    super::text(content, &mut String::new()).is_ok() && normal_markup(content).is_some_and(|it| it == content)
}
