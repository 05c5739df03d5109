//! The textbook symbols, with the other ways to type them.

/// An operator or constant of the textbook notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    pub unicode: &'static str,
    /// The ASCII that can stand in the same place, if any.
    pub ascii: Option<&'static str>,
    /// Its LaTeX commands, without the backslash.
    pub latex: &'static [&'static str],
    /// A noun phrase, such as "conjunction".
    pub meaning: &'static str,
}

const fn symbol(
    unicode: &'static str,
    ascii: &'static str,
    latex: &'static [&'static str],
    meaning: &'static str,
) -> Symbol {
    Symbol { unicode, ascii: if ascii.is_empty() { None } else { Some(ascii) }, latex, meaning }
}

pub(crate) const SUB: Symbol = symbol("⊑", "<=", &["sqsubseteq", "subseteq"], "inclusion");
pub(crate) const SUPER: Symbol = symbol("⊒", ">=", &["sqsupseteq", "supseteq"], "inclusion from right to left");
pub(crate) const IN: Symbol = symbol("∈", ":", &["in"], "an assertion");
pub(crate) const OPEN_PAIR: Symbol = symbol("⟨", "(", &["langle"], "the start of a pair");
pub(crate) const CLOSE_PAIR: Symbol = symbol("⟩", ")", &["rangle"], "the end of a pair");
pub(crate) const EQUIVALENT: Symbol = symbol("≡", "==", &["equiv", "doteq"], "equivalence");
pub(crate) const AND: Symbol = symbol("⊓", "and", &["sqcap", "cap", "land", "wedge"], "conjunction");
pub(crate) const OR: Symbol = symbol("⊔", "or", &["sqcup", "cup", "lor", "vee"], "disjunction");
pub(crate) const NOT: Symbol = symbol("¬", "not", &["neg", "lnot"], "negation");
pub(crate) const EXISTS: Symbol = symbol("∃", "", &["exists"], "existential restriction");
pub(crate) const FOR_ALL: Symbol = symbol("∀", "", &["forall"], "universal restriction");
pub(crate) const TOP: Symbol = symbol("⊤", "Thing", &["top"], "the top concept");
pub(crate) const BOTTOM: Symbol = symbol("⊥", "Nothing", &["bot"], "the bottom concept");
pub(crate) const AT_LEAST: Symbol = symbol("≥", ">=", &["geq", "ge", "geqslant"], "a lower bound");
pub(crate) const AT_MOST: Symbol = symbol("≤", "<=", &["leq", "le", "leqslant"], "an upper bound");
pub(crate) const NOT_EQUAL: Symbol = symbol("≠", "!=", &["neq", "ne"], "inequality");
pub(crate) const COMPOSE: Symbol = symbol("∘", "o", &["circ"], "role composition");
pub(crate) const ARROW: Symbol = symbol("→", "->", &["to", "rightarrow"], "the arrow of a rule");
pub(crate) const INVERSE: Symbol = symbol("⁻", "", &["inv", "inverse"], "the inverse of a role");

impl Symbol {
    /// One for each operator, in its usual form: `⊑` but not `⊆`.
    pub const ALL: &[Self] = &[
        SUB, EQUIVALENT, AND, OR, NOT, EXISTS, FOR_ALL, TOP, BOTTOM, AT_LEAST, AT_MOST, NOT_EQUAL, COMPOSE, INVERSE,
        SUPER, IN, OPEN_PAIR, CLOSE_PAIR, ARROW,
    ];

    pub(crate) fn from_latex(command: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|symbol| symbol.latex.contains(&command))
    }
}
