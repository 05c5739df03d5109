//! What the words of prefix notations mean, as text of this language.

use super::site::folded;

pub(super) enum Term<'a> {
    Atom(&'a str),
    /// `:word`, which is a name or in KRSS an option.
    Keyed(&'a str),
    Applied {
        head: &'a str,
        arguments: Vec<Term<'a>>,
    },
}

/// The keyword for `Trans`, `funct`, `SymmetricObjectProperty` and the like.
pub(crate) fn role_property(word: &str) -> Option<&'static str> {
    let word = folded(word);
    let suffixes = ["objectproperty", "dataproperty", "property", "role"];
    Some(match suffixes.iter().find_map(|suffix| word.strip_suffix(suffix)).unwrap_or(&word) {
        "tra" | "tr" | "trans" | "transitive" => "transitive",
        "fun" | "func" | "funct" | "functional" => "functional",
        "invfun" | "invfunc" | "invfunct" | "inversefunctional" => "inverse-functional",
        "sym" | "symm" | "symmetric" => "symmetric",
        "asy" | "asym" | "asymm" | "asymmetric" => "asymmetric",
        "ref" | "refl" | "reflexive" => "reflexive",
        "irr" | "irref" | "irrefl" | "irreflexive" => "irreflexive",
        _ => return None,
    })
}

/// Whether `word(…)` inside a term is a call, and not a name that touches the next term.
pub(super) fn is_head(word: &str) -> bool {
    let word = folded(word);
    let words =
        ["and", "or", "not", "some", "all", "only", "exists", "forall", "inv", "inverse", "atleast", "atmost", "class"];
    words.contains(&&*word) || ["object", "data", "named", "annotation"].iter().any(|start| word.starts_with(start))
}

fn joined(terms: &[Term<'_>], write: fn(&Term<'_>) -> Option<String>, between: &str) -> Option<String> {
    let parts = terms.iter().map(write).collect::<Option<Vec<_>>>()?;
    (!parts.is_empty()).then(|| parts.join(between))
}

/// In parentheses where it binds loosely.
pub(super) fn operand(term: &Term<'_>) -> Option<String> {
    let text = expression(term)?;
    let Term::Applied { head, .. } = term else { return Some(text) };
    let head = folded(head);
    let is_loose = matches!(&*head, "and" | "or") || head.ends_with("intersectionof") || head.ends_with("unionof");
    Some(if is_loose { format!("({text})") } else { text })
}

/// A role or an individual, for which `top` is a name like any other.
fn plain(term: &Term<'_>) -> Option<String> {
    match term {
        Term::Atom(word) | Term::Keyed(word) => Some((*word).into()),
        Term::Applied { .. } => operand(term),
    }
}

pub(super) fn expression(term: &Term<'_>) -> Option<String> {
    let (head, arguments) = match term {
        Term::Atom("top" | "TOP") => return Some("⊤".into()),
        Term::Atom("bottom" | "BOTTOM") => return Some("⊥".into()),
        Term::Atom(_) | Term::Keyed(_) => return plain(term),
        Term::Applied { head, arguments } => (folded(head), &arguments[..]),
    };
    let is_number = |term: &Term<'_>| matches!(term, Term::Atom(word) if word.parse::<u32>().is_ok());
    let counted = |sign: &str| match arguments {
        [count, role] if is_number(count) => Some(format!("{sign}{} {}", plain(count)?, plain(role)?)),
        [count, role, filler] if is_number(count) => {
            Some(format!("{sign}{} {}.{}", plain(count)?, plain(role)?, operand(filler)?))
        }
        _ => None,
    };
    let head = ["object", "data"].iter().find_map(|kind| head.strip_prefix(kind)).unwrap_or(&head);
    Some(match (head, arguments) {
        ("and" | "intersectionof", _) => joined(arguments, operand, " ⊓ ")?,
        ("or" | "unionof", _) => joined(arguments, operand, " ⊔ ")?,
        ("not" | "complementof", [negated]) => format!("¬{}", operand(negated)?),
        ("oneof", _) => format!("{{{}}}", joined(arguments, plain, ", ")?),
        ("atleast" | "mincardinality" | "min", _) => counted("≥")?,
        ("exists", [count, ..]) if is_number(count) => counted("≥")?,
        ("atmost" | "maxcardinality" | "max", _) => counted("≤")?,
        ("exactly" | "exactcardinality", _) => counted("=")?,
        ("some" | "exists", [role]) => format!("∃{}.⊤", plain(role)?),
        ("some" | "exists" | "somevaluesfrom", [role, filler]) => format!("∃{}.{}", plain(role)?, operand(filler)?),
        ("all" | "forall" | "only" | "allvaluesfrom", [role, filler]) => {
            format!("∀{}.{}", plain(role)?, operand(filler)?)
        }
        ("fills" | "hasvalue", [role, value]) => format!("∃{}.{{{}}}", plain(role)?, plain(value)?),
        ("hasself", [role]) => format!("∃{}.Self", plain(role)?),
        ("inv" | "inverse" | "inverseof", [role]) => match plain(role)? {
            inverse if inverse.ends_with('⁻') => format!("({inverse})⁻"),
            role => format!("{role}⁻"),
        },
        ("compose" | "propertychain", [_, _, ..]) => joined(arguments, plain, " ∘ ")?,
        _ => return None,
    })
}

/// The statements for a term that is an axiom.
pub(super) fn axioms(term: &Term<'_>) -> Option<Vec<String>> {
    let Term::Applied { head, arguments } = term else { return None };
    let folded = folded(head);
    // Without the kind, `r ⊑ s` may be read as about concepts.
    let kind = [("objectpropert", "role "), ("role", "role "), ("datapropert", "attribute ")];
    let kind = kind.iter().find(|(part, _)| folded.contains(part)).map_or("", |(_, kind)| kind);
    let list = |keyword: &str| Some(format!("{kind}{keyword} {}", joined(arguments, expression, ", ")?));
    let axiom = match (&*folded.replace("objectpropert", "propert").replace("datapropert", "propert"), &arguments[..]) {
        ("defineprimitiverole" | "defprimrole", [role, options @ ..]) => {
            return role_definition(&plain(role)?, options);
        }
        ("defineprimitiveattribute", [role, options @ ..]) => {
            let role = plain(role)?;
            return Some([role_definition(&role, options)?, vec![format!("functional {role}")]].concat());
        }
        ("defineprimitiveconcept" | "defprimconcept", [name]) => format!("concept {}", plain(name)?),
        (
            "defineprimitiveconcept"
            | "defprimconcept"
            | "implies"
            | "impliesc"
            | "subclassof"
            | "subpropertyof"
            | "impliesrole",
            [sub, sup],
        ) => {
            format!("{kind}{} ⊑ {}", expression(sub)?, expression(sup)?)
        }
        ("defineconcept" | "defconcept" | "definerole" | "equalc", [_, _])
        | ("equivalent" | "equivalentclasses" | "equivalentproperties", [_, _, ..]) => {
            format!("{kind}{}", joined(arguments, expression, " ≡ ")?)
        }
        ("disjoint" | "disjointclasses" | "disjointproperties", [_, _, ..]) => list("disjoint")?,
        ("disjointunion", [whole, parts @ ..]) => {
            format!("partition {} : {}", plain(whole)?, joined(parts, expression, ", ")?)
        }
        ("inverse" | "inverseproperties", [_, _]) => format!("inverses {}", joined(arguments, plain, ", ")?),
        ("domain" | "propertydomain", [role, concept]) => {
            format!("{kind}domain {} : {}", plain(role)?, expression(concept)?)
        }
        ("range" | "propertyrange", [role, concept]) => {
            format!("{kind}range {} : {}", plain(role)?, expression(concept)?)
        }
        ("instance", [individual, concept]) | ("classassertion", [concept, individual]) => {
            format!("{} : {}", plain(individual)?, expression(concept)?)
        }
        ("related", [subject, object, role]) | ("propertyassertion", [role, subject, object]) => {
            format!("({}, {}) : {}", plain(subject)?, plain(object)?, plain(role)?)
        }
        ("negativepropertyassertion", [role, subject, object]) => {
            format!("({}, {}) : ¬{}", plain(subject)?, plain(object)?, plain(role)?)
        }
        ("sameindividual" | "sameas", [_, _, ..]) => list("same")?,
        ("differentindividuals" | "differentfrom" | "alldifferent" | "distinct", [_, _, ..]) => list("different")?,
        ("declaration", [Term::Applied { head, arguments }]) => {
            format!("{} {}", crate::lookalike::frame_kind(head)?.keyword(), joined(arguments, plain, ", ")?)
        }
        (_, [role]) => {
            format!("{}{} {}", if kind == "role " { "" } else { kind }, role_property(head)?, plain(role)?)
        }
        _ => return None,
    };
    Some(vec![axiom])
}

/// KRSS's `(define-primitive-role r :parent s :transitive t)`.
fn role_definition(role: &str, options: &[Term<'_>]) -> Option<Vec<String>> {
    if let [parent] = options {
        return Some(vec![format!("role {role} ⊑ {}", plain(parent)?)]);
    }
    let mut statements = vec![format!("role {role}")];
    for option in options.chunks(2) {
        let [Term::Keyed(key), value] = option else { return None };
        match (&*folded(key), value) {
            (_, Term::Atom("nil" | "NIL")) => {}
            ("parents", Term::Applied { head, arguments }) => {
                let parents = [Some((*head).to_owned())].into_iter().chain(arguments.iter().map(plain));
                statements.extend(parents.map(|it| Some(format!("{role} ⊑ {}", it?))).collect::<Option<Vec<_>>>()?);
            }
            ("parent" | "parents", _) => statements.push(format!("{role} ⊑ {}", plain(value)?)),
            ("inverse", _) => statements.push(format!("inverses {role}, {}", plain(value)?)),
            (key @ ("domain" | "range"), _) => statements.push(format!("{key} {role} : {}", expression(value)?)),
            ("feature", Term::Atom("t" | "T")) => statements.push(format!("functional {role}")),
            (key, Term::Atom("t" | "T")) => statements.push(format!("{} {role}", role_property(key)?)),
            _ => return None,
        }
    }
    Some(statements)
}
