//! Descriptions as Turtle, and as N-Triples.

use dlsp_reasoner::{Names, vocabulary};

use super::{Blanks, Description, Object, Property, blank_label};
use crate::lines::indent;
use crate::prefixes::Prefixes;
use crate::rdf::words::Word;

/// A longer list gets a line for each item.
const LONGEST_FLAT_LIST: usize = 4;

pub(super) fn write(descriptions: &[Description], prefixes: &Prefixes, names: &Names) -> String {
    let mut writer = Writer { out: String::new(), prefixes, names };
    for (prefix, namespace) in &prefixes.declared {
        writer.out.extend(["@prefix ", prefix, ": "]);
        write_iri(namespace, &mut writer.out);
        writer.out.push_str(" .\n");
    }
    for description in descriptions {
        writer.statement(description);
        writer.out.push('\n');
    }
    writer.out
}

/// Each after a line end.
pub(super) fn statements(descriptions: &[Description], prefixes: &Prefixes, names: &Names) -> String {
    let mut writer = Writer { out: String::new(), prefixes, names };
    descriptions.iter().for_each(|description| writer.statement(description));
    writer.out
}

/// Predicates with their objects.
pub(super) fn clauses(properties: &[Property], prefixes: &Prefixes, names: &Names) -> String {
    let mut writer = Writer { out: String::new(), prefixes, names };
    writer.properties(properties, 1);
    writer.out.trim_start().to_owned()
}

pub(super) fn write_triples<'a>(descriptions: Vec<Description<'a>>, mut blanks: Blanks<'a>, names: &Names) -> String {
    let mut writer = Writer { out: String::new(), prefixes: &Prefixes::default(), names };
    for description in descriptions {
        blanks.pending.push(description);
        while let Some(Description { subject, properties }) = blanks.pending.pop() {
            let Some(subject) = subject else {
                blanks.number(Object::Blank(properties));
                continue;
            };
            for (predicate, object) in properties {
                for part in [&subject, &Object::Named(predicate), &blanks.number(object)] {
                    writer.object(part, 0);
                    writer.out.push(' ');
                }
                writer.out.push_str(".\n");
            }
        }
    }
    writer.out
}

struct Writer<'a> {
    out: String,
    prefixes: &'a Prefixes<'a>,
    names: &'a Names,
}

impl Writer<'_> {
    fn statement(&mut self, Description { subject, properties }: &Description) {
        self.out.push('\n');
        match subject {
            Some(subject) => self.object(subject, 0),
            None => self.out.push_str("[]"),
        }
        self.properties(properties, 1);
        self.out.push_str(" .");
    }

    fn properties(&mut self, properties: &[Property], depth: usize) {
        for (position, (predicate, object)) in properties.iter().enumerate() {
            self.out.extend(if position == 0 { [" ", ""] } else { [" ;", indent(depth)] });
            if *predicate == Word::Type.iri() {
                self.out.push('a')
            } else {
                self.iri(predicate)
            }
            self.out.push(' ');
            self.object(object, depth);
        }
    }

    fn object(&mut self, object: &Object, depth: usize) {
        match object {
            Object::Named(iri) => self.iri(iri),
            Object::Numbered(number) => self.out.push_str(&blank_label(*number)),
            Object::Literal(literal) => {
                // N-Triples are written with no prefixes, and Turtle with the standard ones at least.
                let is_turtle = !self.prefixes.declared.is_empty();
                write_string(&literal.lexical, is_turtle, &mut self.out);
                if let Some(language) = &literal.language {
                    self.out.extend(["@", language]);
                } else if literal.datatype != vocabulary::STRING {
                    self.out.push_str("^^");
                    self.iri(self.names.iri(literal.datatype));
                }
            }
            Object::Blank(properties) => {
                self.out.push('[');
                self.properties(properties, depth + 1);
                self.out.push_str(" ]");
            }
            Object::List(items) => {
                let is_flat =
                    items.len() <= LONGEST_FLAT_LIST && !items.iter().any(|item| matches!(item, Object::Blank(_)));
                self.out.push('(');
                for item in items {
                    self.out.push_str(if is_flat { " " } else { indent(depth + 1) });
                    self.object(item, depth + 1);
                }
                self.out.push_str(" )");
            }
        }
    }

    fn iri(&mut self, iri: &str) {
        self.prefixes.write_or(iri, &mut self.out, write_iri);
    }
}

pub(crate) fn write_iri(iri: &str, out: &mut String) {
    out.push('<');
    for character in iri.chars() {
        match character {
            '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => write_code(character, out),
            _ => out.push(character),
        }
    }
    out.push('>');
}

/// The OWL API misreads `\n` and `\t` in Turtle, so those characters are written as they are where that is allowed.
fn write_string(text: &str, is_turtle: bool, out: &mut String) {
    let quote = if is_turtle && text.contains('\n') { "\"\"\"" } else { "\"" };
    out.push_str(quote);
    for character in text.chars() {
        match character {
            '\t' => out.push(character),
            '\n' if is_turtle => out.push(character),
            '"' | '\\' | '\n' => out.extend(character.escape_default()),
            '\0'..' ' => write_code(character, out),
            _ => out.push(character),
        }
    }
    out.push_str(quote);
}

fn write_code(character: char, out: &mut String) {
    out.push_str(&format!("\\u{:04X}", character as u32));
}
