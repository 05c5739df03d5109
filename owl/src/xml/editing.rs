//! What editing RDF/XML and editing OWL/XML share.

use super::tokens::{self, Markup, Token};
use crate::editing::{Proposal, Site, Writing};
use crate::span::{Span, line_end};

/// An element of a unit.
pub(crate) struct Node {
    pub(crate) open: Token,
    /// Unset if it is one tag.
    pub(crate) close: Option<Token>,
    pub(crate) children: Vec<Span>,
    pub(crate) parent: Option<usize>,
}

impl Node {
    pub(crate) fn span(&self) -> Span {
        self.open.span.to(self.close.unwrap_or(self.open).span)
    }

    /// Without its prefix.
    pub(crate) fn local_name<'t>(&self, text: &'t str) -> &'t str {
        local(self.open.name.of(text))
    }

    /// The name and the value of the attribute with this local name.
    pub(crate) fn attribute(&self, text: &str, name: &str) -> Option<(Span, Span)> {
        tokens::attributes(text, self.open).flatten().find(|(own, _)| local(own.of(text)) == name)
    }

    pub(crate) fn renamed(&self, name: &str) -> Proposal {
        std::iter::once(self.open).chain(self.close).map(|tag| (tag.name, name.to_owned())).collect()
    }
}

pub(crate) fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or_default()
}

pub(crate) fn tokens_in(text: &str, span: Span) -> impl Iterator<Item = Token> {
    tokens::tokens(&text[..span.end()], span.start())
}

/// The elements of a stretch in the order in which they open, and those that are still open at its end.
pub(crate) fn elements(text: &str, span: Span) -> (Vec<Node>, Vec<usize>) {
    let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::new());
    for token in tokens_in(text, span) {
        let finished = match token.markup {
            Markup::Start | Markup::Empty => {
                nodes.push(Node { open: token, close: None, children: Vec::new(), parent: open.last().copied() });
                open.extend((token.markup == Markup::Start).then_some(nodes.len() - 1));
                (token.markup == Markup::Empty).then_some(nodes.len() - 1)
            }
            Markup::End => open.pop().inspect(|&at| nodes[at].close = Some(token)),
            _ => None,
        };
        if let Some((span, Some(parent))) = finished.map(|at| (nodes[at].span(), nodes[at].parent)) {
            nodes[parent].children.push(span);
        }
    }
    (nodes, open)
}

pub(crate) fn has_comment(text: &str, span: Span) -> bool {
    tokens_in(text, span).any(|token| token.markup == Markup::Comment)
}

/// The indentation for a new child of the root.
pub(crate) fn margin(site: &Site, writing: &Writing) -> String {
    let is_root = site.unit.of(&site.text)[1..].starts_with(&site.scope.xml.name);
    if is_root { writing.step("") } else { site.margin() }.to_owned()
}

/// What a writer has made, in the file's layout. `margin` stands for the writer's depth `top`.
pub(crate) fn relaid(written: &str, top: usize, margin: &str, step: &str, writing: &Writing) -> String {
    let pieces = tokens::tokens(written, 0).map(|token| match token.span.of(written) {
        blanks if token.is_trivia(written) => writing.relaid(blanks, top, margin, step),
        other => other.to_owned(),
    });
    pieces.collect()
}

/// What a place in a unit is part of.
pub(crate) enum Spot {
    /// The name of an element, with that of its parent.
    Name {
        span: Span,
        depth: usize,
        parent: Option<Token>,
    },
    AttributeName,
    /// With the tag that it is in, and the element around that.
    Value {
        span: Span,
        attribute: Span,
        tag: Token,
        parent: Option<Token>,
    },
    /// With the element around it.
    Text(Span, Token),
}

pub(crate) fn spot(site: &Site, offset: usize) -> Option<Spot> {
    let (text, start) = (&*site.text, site.unit.start());
    let token = tokens::tokens(text, start)
        .find(|it| it.span.end() > offset || it.span.end() == offset && !it.span.of(text).ends_with('>'));
    let token = token.filter(|token| token.span.start() <= offset)?;
    let (nodes, open) = elements(text, (start..token.span.start()).into());
    let parent = open.last().map(|&at| nodes[at].open);
    let touches = |span: Span| span.start() <= offset && offset <= span.end();
    match token.markup {
        Markup::Text => return Some(Spot::Text(super::trimmed(text, token.span), parent?)),
        _ if token.name.start == token.span.start => return None,
        _ if touches(token.name) => return Some(Spot::Name { span: token.name, depth: open.len(), parent }),
        _ => {}
    }
    let mut end = token.name.end();
    for (attribute, span) in tokens::attributes(text, token).flatten() {
        if touches(attribute) {
            return Some(Spot::AttributeName);
        } else if touches(span) {
            return Some(Spot::Value { span, attribute, tag: token, parent });
        }
        end = span.end() + 1;
    }
    // A value that has no closing quote yet.
    let (name, typed) = text.get(end..offset)?.split_once('=')?;
    let start = offset - typed.trim_start().strip_prefix(['"', '\''])?.len();
    let attribute = (end + name.len() - name.trim_start().len()
        ..end + name.trim_end().len().max(name.len() - name.trim_start().len()))
        .into();
    (line_end(text, start) >= offset).then_some(Spot::Value {
        span: (start..offset).into(),
        attribute,
        tag: token,
        parent,
    })
}

/// An IRI as the value of an attribute. It is relative, or starts with an entity, if `like` is.
pub(crate) fn reference(site: &Site, iri: &str, like: &str) -> Option<String> {
    let base = site.scope.base.split('#').next().unwrap_or_default();
    let fragment = iri.strip_prefix(base).filter(|rest| rest.starts_with('#') && like.starts_with('#'));
    let entities = site.scope.xml.entities.iter().filter(|_| like.starts_with('&'));
    let short = entities.filter_map(|(name, value)| Some((iri.strip_prefix(value.as_deref()?)?, name)));
    let (mut text, rest) = match short.min_by_key(|(rest, name)| (rest.len(), *name)) {
        Some((rest, name)) => (format!("&{name};"), rest),
        None => (String::new(), fragment.unwrap_or(iri)),
    };
    super::escape(rest, true, &mut text).ok()?;
    Some(text.replace('\'', "&apos;"))
}

/// How the unit of a site writes its IRIs: the first character of one that is relative or has an entity.
pub(crate) fn usual_reference(site: &Site) -> &'static str {
    let unit = site.unit.of(&site.text);
    [("=\"#", "#"), ("=\"&", "&")].into_iter().find(|(sign, _)| unit.contains(sign)).map_or("", |(_, first)| first)
}
