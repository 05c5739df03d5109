//! The entities of a DOCTYPE, and their expansion within a budget. External entities are never read.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::limits::EXPANSION_FACTOR;

const MAX_ENTITY_DEPTH: usize = 16;

/// The value of each entity. An external one has none.
pub(super) type Entities = FxHashMap<String, Option<String>>;

pub(super) fn declare(mut doctype: &str, values: &mut Entities) {
    while let Some((_, rest)) = doctype.split_once("<!") {
        doctype = if rest.starts_with("--") {
            rest.split_once("-->").map_or("", |(_, rest)| rest)
        } else if let Some(rest) = rest.strip_prefix("ENTITY").map(str::trim_start) {
            let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or_default();
            let rest = rest.trim_start();
            let quoted = ['"', '\''].into_iter().find_map(|quote| rest.strip_prefix(quote)?.split_once(quote));
            values.entry(name.to_owned()).or_insert_with(|| quoted.map(|(value, _)| value.to_owned()));
            quoted.map_or(rest, |(_, rest)| rest)
        } else {
            rest
        };
    }
}

/// The length of the reference that a text starts with, or 1 for a lone `&`.
pub(super) fn reference_length(text: &str) -> usize {
    let end = text[1..].find([';', ' ', '&', '\n', '\r']).filter(|&end| text[1 + end..].starts_with(';'));
    end.map_or(1, |end| end + 2)
}

pub(super) fn expand<'a>(text: Cow<'a, str>, values: &Entities, budget: &mut usize) -> Result<Cow<'a, str>, String> {
    if !text.contains('&') {
        return Ok(text);
    }
    let mut expanded = String::new();
    expand_into(&text, values, budget, 0, &mut expanded)?;
    Ok(expanded.into())
}

fn expand_into(
    mut text: &str,
    values: &Entities,
    budget: &mut usize,
    depth: usize,
    out: &mut String,
) -> Result<(), String> {
    while let Some((before, rest)) = text.split_once('&') {
        let ending = rest.split_once(';').filter(|(name, _)| !name.contains([' ', '&']));
        let (name, after) = ending.ok_or("a lone `&` must be written `&amp;`")?;
        out.push_str(before);
        match (built_in(name), values.get(name)) {
            (Some(character), _) => out.push(character),
            (None, Some(Some(_))) if depth == MAX_ENTITY_DEPTH => {
                return Err(format!(
                    "the entity &{name}; is defined through itself, or more than {MAX_ENTITY_DEPTH} deep"
                ));
            }
            (None, Some(Some(value))) => {
                let refusal =
                    || format!("the entities expand to more than {EXPANSION_FACTOR} times the size of the file");
                *budget = budget.checked_sub(value.len()).ok_or_else(refusal)?;
                expand_into(value, values, budget, depth + 1, out)?;
            }
            (None, Some(None)) => return Err(format!("the entity &{name}; is in another file, which is never read")),
            (None, None) => return Err(format!("the entity &{name}; is not declared")),
        }
        text = after;
    }
    out.push_str(text);
    Ok(())
}

fn built_in(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = name.strip_prefix('#')?;
            let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)
        }
    }
}
