//! The entities of a DOCTYPE, and their expansion within a budget. External entities are never read.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::limits::MAX_FILE_SIZE;

/// Entities may expand to this many times the size of the file, and a little more.
const EXPANSION_FACTOR: usize = 10;
const EXPANSION_ALLOWANCE: usize = 1 << 20;
const MAX_ENTITY_DEPTH: usize = 16;

pub(super) struct Entities {
    /// None for an external entity.
    values: FxHashMap<String, Option<String>>,
    budget: usize,
}

impl Entities {
    pub(super) fn new(file_size: usize) -> Self {
        let budget = (file_size.saturating_mul(EXPANSION_FACTOR) + EXPANSION_ALLOWANCE).min(MAX_FILE_SIZE);
        Self { values: FxHashMap::default(), budget }
    }

    pub(super) fn declare(&mut self, mut doctype: &str) {
        while let Some((_, rest)) = doctype.split_once("<!") {
            doctype = if rest.starts_with("--") {
                rest.split_once("-->").map_or("", |(_, rest)| rest)
            } else if let Some(rest) = rest.strip_prefix("ENTITY").map(str::trim_start) {
                let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or_default();
                let rest = rest.trim_start();
                let quoted = ['"', '\''].into_iter().find_map(|quote| rest.strip_prefix(quote)?.split_once(quote));
                self.values.entry(name.to_owned()).or_insert_with(|| quoted.map(|(value, _)| value.to_owned()));
                quoted.map_or(rest, |(_, rest)| rest)
            } else {
                rest
            };
        }
    }

    pub(super) fn expand<'a>(&mut self, text: Cow<'a, str>) -> Result<Cow<'a, str>, String> {
        if !text.contains('&') {
            return Ok(text);
        }
        let mut expanded = String::new();
        expand(&text, &self.values, &mut self.budget, 0, &mut expanded)?;
        Ok(expanded.into())
    }
}

fn expand(
    mut text: &str,
    values: &FxHashMap<String, Option<String>>,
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
                expand(value, values, budget, depth + 1, out)?;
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
