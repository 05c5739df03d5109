//! Functional syntax as a bare tree, which is easy to print, shuffle and shrink.

use std::fmt;

use crate::random::Random;

/// `head(arguments)`, or an atom when `arguments` is absent. The lists in a key have an empty head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) head: String,
    pub(crate) arguments: Option<Vec<Term>>,
}

impl Term {
    /// Literals hold no spaces or brackets.
    pub(crate) fn parse_all(text: &str) -> Vec<Self> {
        let mut open = vec![Self::atom("")];
        for word in text.replace('(', "( ").replace(')', " ) ").split_whitespace() {
            if let Some(head) = word.strip_suffix('(') {
                open.push(Self { head: head.into(), arguments: Some(Vec::new()) });
            } else {
                let term = if word == ")" { open.pop().unwrap() } else { Self::atom(word) };
                open.last_mut().expect("too many closing brackets").arguments.get_or_insert_default().push(term);
            }
        }
        assert_eq!(open.len(), 1, "unclosed bracket in {text}");
        open.remove(0).arguments.unwrap_or_default()
    }

    fn atom(head: &str) -> Self {
        Self { head: head.into(), arguments: None }
    }

    pub(crate) fn children(&self) -> &[Self] {
        self.arguments.as_deref().unwrap_or_default()
    }

    /// The heads of this term and of all below it.
    pub(crate) fn heads(&self) -> Vec<&str> {
        [self.head.as_str()].into_iter().chain(self.children().iter().flat_map(Self::heads)).collect()
    }

    /// Reorders the operands wherever their order has no meaning.
    pub(crate) fn shuffle(&mut self, random: &mut Random) {
        let Some(arguments) = &mut self.arguments else { return };
        let marks = ["Equivalent", "Disjoint", "Intersection", "UnionOf", "OneOf", "Same", "Different"];
        if self.head != "DisjointUnion" && marks.iter().any(|mark| self.head.contains(mark)) {
            random.shuffle(arguments);
        }
        arguments.iter_mut().for_each(|argument| argument.shuffle(random));
    }

    /// Terms that are one step simpler. Many are ill-formed, and the reader turns those down.
    pub(crate) fn simplifications(&self) -> Vec<Self> {
        let mut simpler = self.children().to_vec();
        if self.arguments.is_some() || self.head.starts_with(':') {
            simpler.extend(["owl:Thing", "owl:Nothing", "rdfs:Literal"].map(Self::atom));
        } else if let Ok(number @ 1..) = self.head.parse::<u32>() {
            simpler.push(Self::atom(&(number - 1).to_string()));
        }
        let lists = simplified_lists(self.children()).into_iter();
        simpler.extend(lists.map(|arguments| Self { head: self.head.clone(), arguments: Some(arguments) }));
        simpler
    }
}

/// The list without one of its terms, then with one of them simplified.
pub(crate) fn simplified_lists(terms: &[Term]) -> Vec<Vec<Term>> {
    let replacing = |at: usize, by: &[Term]| [&terms[..at], by, &terms[at + 1..]].concat();
    let mut lists: Vec<_> = (0..terms.len()).map(|at| replacing(at, &[])).collect();
    for (at, term) in terms.iter().enumerate() {
        lists.extend(term.simplifications().into_iter().map(|simpler| replacing(at, &[simpler])));
    }
    lists
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.arguments {
            None => write!(out, "{}", self.head),
            Some(arguments) => {
                write!(out, "{}({})", self.head, arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}
