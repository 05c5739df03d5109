//! JSON-LD to triples. The parser gives no places, so a triple is put where the strings for its nodes stand together.

use std::borrow::Cow;

use oxjsonld::JsonLdParser;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Node;
use super::json_outline::{Outline, Text};
use super::quads::{self, Blanks};
use crate::prefixes;
use crate::problem::Fault;
use crate::rdf::words::Word;
use crate::reading::Reading;
use crate::scope::Stage;
use crate::span::{Span, excerpt};

/// Whether it opens an object, or a list of them. In `.dl` and TriG, a name follows the brace.
pub(crate) fn starts_as_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|it| !it.is_whitespace()).peekable();
    let is_list = marks.next_if_eq(&'[').is_some();
    match [marks.next(), marks.next()] {
        [Some('{'), Some('"')] => true,
        [Some('{'), Some('}')] => is_list || marks.next().is_none(),
        [Some('"'), _] | [Some(']'), None] => is_list,
        _ => false,
    }
}

pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let (whole, mark) = (quads::whole_text(reading, at)?, reading.run.triples.mark());
    if let Err(fault) = Outline::new(reading.text).and_then(|outline| triples(&outline, reading)) {
        reading.report(fault);
        reading.run.triples.take_back(mark);
        // Nothing of it can be used, so it is refused like a file of another kind.
        reading.scope_mut().stage = Stage::Foreign;
    }
    Some(whole)
}

fn triples(outline: &Outline, reading: &mut Reading) -> Result<(), Fault> {
    let start = outline.strings.first().map_or(Span::default(), |first| first.span);
    refuse_unreadable(outline)?;
    let is_keyword = |it: &Text| it.key.is_none() && matches!(&*it.content, "@context" | "@id" | "@type" | "@graph");
    if !outline.strings.iter().any(is_keyword) {
        return Err(Fault::broken(start, "this JSON is not JSON-LD: it has no `@context` and no `@id`"));
    }
    let lenient = || JsonLdParser::new().lenient();
    let mut parser =
        lenient().with_base_iri(&*reading.scope.base).unwrap_or_else(|_| lenient()).for_slice(reading.text);
    let (mut blanks, mut triples) = (Blanks::default(), Vec::new());
    // Being lenient, the parser passes on the keys that JSON-LD drops with their values.
    let (mut unknown, mut unreached) = (FxHashSet::default(), FxHashSet::default());
    for quad in parser.by_ref() {
        let quad = quad.map_err(|error| Fault::broken(start, format!("this is not JSON-LD: {error}")))?;
        let triple @ [subject, _, object] = blanks.triple(&quad, reading);
        if !prefixes::has_scheme(quad.predicate.as_str()) || unreached.contains(&subject) {
            unreached.extend(object.is_blank().then_some(object));
            unknown.extend((!unreached.contains(&subject)).then(|| quad.predicate.into_string()));
        } else {
            triples.push(triple);
        }
    }
    let keys = outline.strings.iter().filter(|it| it.key.is_none() && !it.is_in_context);
    for key in keys.filter(|key| unknown.remove(&*key.content)) {
        reading.left_out(
            key.span,
            format_args!("the key `{}`, to which no `@context` gives a meaning", excerpt(&key.content)),
        );
    }
    quads::declare(parser.prefixes(), reading);
    let mut places = Places::new(outline, parser.base_iri().unwrap_or_default(), reading);
    for triple @ [subject, predicate, object] in triples {
        reading.triple(subject, predicate, object, places.of(triple).unwrap_or(start));
    }
    Ok(())
}

fn refuse_unreadable(outline: &Outline) -> Result<(), Fault> {
    for string in &outline.strings {
        let message = match outline.key_of(string) {
            Some("@context" | "@import") => {
                format!(
                    "the context <{}> is in another file, which is never fetched; put its content here",
                    string.content
                )
            }
            None if string.object == 0 && string.content == "graphs" => {
                "OBO Graphs JSON is written but not read; use the OWL or OBO file that it was made from".to_owned()
            }
            _ => continue,
        };
        return Err(Fault::broken(string.span, message));
    }
    Ok(())
}

/// Where nodes are written.
#[derive(Default)]
struct Places {
    /// By the named node whose object holds the string, at any depth, and the node that the string stands for.
    within: FxHashMap<(Node, Node), Span>,
    /// Where a node is described, or else first mentioned.
    anywhere: FxHashMap<Node, Span>,
    /// The named node that each blank one belongs to, with the place of that triple.
    owners: FxHashMap<Node, (Node, Span)>,
}

impl Places {
    fn new(outline: &Outline, base: &str, reading: &mut Reading) -> Self {
        let definitions = outline.strings.iter().filter(|it| it.is_in_context).filter_map(|it| {
            let key = outline.key_of(it).filter(|key| !key.starts_with('@') || matches!(*key, "@id" | "@vocab"))?;
            // In `"term": {"@id": …}`, the term is the key before that object.
            Some((
                if key == "@id" { &*outline.strings[outline.objects[it.object].key?].content } else { key },
                &*it.content,
            ))
        });
        let terms: FxHashMap<_, _> = definitions.collect();
        let (mut places, mut nodes, mut subjects) = (Self::default(), Vec::new(), FxHashMap::default());
        for string in outline.strings.iter().filter(|it| !it.is_in_context) {
            let key = outline.key_of(string).map(|key| terms.get(key).copied().unwrap_or(key));
            let iri = (key != Some("@value")).then(|| expanded(string, key == Some("@id"), &terms, base));
            let inner = Span { start: string.span.start + 1, end: string.span.end - 1 };
            let Some(node) = quads::mention(iri.as_deref(), inner, reading) else { continue };
            if key == Some("@id") {
                subjects.insert(string.object, node);
            }
            nodes.push((string, node));
        }
        for (string, node) in nodes {
            let outwards = std::iter::successors(Some(string.object), |&it| outline.objects[it].parent);
            for &subject in outwards.filter_map(|object| subjects.get(&object)).take(2) {
                places.within.entry((subject, node)).or_insert(string.span);
            }
            let is_description = string.key.is_none() && subjects.contains_key(&string.object);
            if is_description {
                places.anywhere.insert(subjects[&string.object], string.span);
            }
            places.anywhere.entry(node).or_insert(string.span);
        }
        places
    }

    fn of(&mut self, [subject, predicate, object]: [Node; 3]) -> Option<Span> {
        let (owner, outer) = self.owners.get(&subject).map_or((subject, None), |&(owner, span)| (owner, Some(span)));
        let named = if predicate == Node::Word(Word::Type) { [object, owner] } else { [object, predicate] };
        let within = named.into_iter().find_map(|node| self.within.get(&(owner, node)).copied());
        let near = || [owner, object].into_iter().find_map(|node| self.anywhere.get(&node).copied());
        let span = within.or(outer).or_else(near)?;
        if object.is_blank() {
            self.owners.insert(object, (owner, span));
        }
        Some(span)
    }
}

/// What a string stands for if it is a name, as if all contexts held everywhere.
fn expanded<'t>(string: &'t Text, is_id: bool, terms: &FxHashMap<&str, &'t str>, base: &str) -> Cow<'t, str> {
    let text = terms.get(&*string.content).copied().filter(|_| !is_id).unwrap_or(&string.content);
    match text.split_once(':') {
        Some((prefix, local)) => terms.get(prefix).map_or(text.into(), |namespace| [namespace, local].concat().into()),
        None if is_id => prefixes::resolve(text, base),
        None => [terms.get("@vocab").copied().unwrap_or_default(), text].concat().into(),
    }
}
