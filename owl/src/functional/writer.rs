//! Writes the functional syntax, one axiom a line.

use dlsp_reasoner::{Axiom, Literal, Names, vocabulary};

use crate::prefixes::{Prefixes, write_full};
use crate::term::{Keyword, Term, kind_word, lower};
use crate::{Document, Rule};

pub(crate) fn write(document: &Document, names: &Names) -> String {
    let header = &document.header;
    let mut writer = Writer { out: String::new(), names, prefixes: Prefixes::new(&header.prefixes) };
    for (prefix, namespace) in &writer.prefixes.declared {
        writer.out.extend(["Prefix(", prefix, ":="]);
        write_full(namespace, &mut writer.out);
        writer.out.push_str(")\n");
    }
    writer.out.push_str("\nOntology(");
    for iri in [&header.iri, &header.version].into_iter().map_while(Option::as_ref) {
        write_full(iri, &mut writer.out);
        writer.out.push('\n');
    }
    if header.iri.is_none() {
        writer.out.push('\n');
    }
    for import in &header.imports {
        writer.out.push_str("Import(");
        write_full(&import.iri, &mut writer.out);
        writer.out.push_str(")\n");
    }
    for term in lower::document(document) {
        writer.term(&term);
        writer.out.push('\n');
    }
    writer.out + ")\n"
}

/// The axiom with full IRIs. `unique names`, which OWL lacks, comes out as an empty `DifferentIndividuals()`.
pub fn axiom_to_functional(axiom: &Axiom, names: &Names) -> String {
    if let Some(rule) = axiom.as_rule() {
        let mut names = names.clone();
        return rule_to_functional(&Rule::from_implication(&rule, &mut names), &names);
    }
    with_full_iris(&lower::axiom(axiom), names)
}

/// The rule with full IRIs.
pub fn rule_to_functional(rule: &Rule, names: &Names) -> String {
    with_full_iris(&lower::rule(rule), names)
}

fn with_full_iris(term: &Term, names: &Names) -> String {
    term_text(term, names, Prefixes::default())
}

pub(super) fn term_text(term: &Term, names: &Names, prefixes: Prefixes) -> String {
    let mut writer = Writer { out: String::new(), names, prefixes };
    writer.term(term);
    writer.out
}

struct Writer<'a> {
    out: String,
    names: &'a Names,
    prefixes: Prefixes<'a>,
}

impl Writer<'_> {
    fn term(&mut self, term: &Term) {
        match term {
            Term::Name(name) | Term::Entity(_, name) => self.prefixes.write(self.names.iri(*name), &mut self.out),
            Term::Literal(literal) => write_literal(literal, self.names, &self.prefixes, &mut self.out),
            Term::Number(number) => self.out.push_str(&number.to_string()),
            Term::Apply(keyword, operands) => {
                self.out.extend([keyword.word(), "("]);
                for (position, operand) in operands.iter().enumerate() {
                    if position > 0 {
                        self.out.push(' ');
                    }
                    if let (Keyword::Declaration, Term::Entity(kind, _)) = (keyword, operand) {
                        self.out.extend([kind_word(*kind), "("]);
                        self.term(operand);
                        self.out.push(')');
                    } else {
                        self.term(operand);
                    }
                }
                self.out.push(')');
            }
        }
    }
}

/// The Manchester syntax writes literals the same way.
pub(crate) fn write_literal(literal: &Literal, names: &Names, prefixes: &Prefixes, out: &mut String) {
    out.extend(["\"", &literal.lexical.replace('\\', "\\\\").replace('"', "\\\""), "\""]);
    if let Some(language) = &literal.language {
        out.extend(["@", language]);
    } else if literal.datatype != vocabulary::STRING {
        out.push_str("^^");
        prefixes.write(names.iri(literal.datatype), out);
    }
}
