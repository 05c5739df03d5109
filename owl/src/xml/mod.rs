//! XML for both XML formats: units, events with namespaces, bases and entities resolved, and escaping for output.

pub(crate) mod editing;
mod entities;
mod events;
mod literal;
pub(crate) mod tokens;
mod units;

pub(crate) use events::{Attribute, Element, Event, Events, Root};
pub(crate) use literal::{is_normal_markup, normal_markup};
pub(crate) use units::{Unclosed, Unit, element, next_unit, trimmed};

use crate::Error;

/// How much of a text is quoted to say where it cannot be written.
const SHOWN_CHARACTERS: usize = 40;

pub(crate) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Writes the content of an element.
pub(crate) fn text(text: &str, out: &mut String) -> Result<(), Error> {
    escape(text, false, out)
}

/// XML cannot hold most control characters at all.
fn escape(text: &str, is_attribute: bool, out: &mut String) -> Result<(), Error> {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' if is_attribute => out.push_str("&quot;"),
            '\n' | '\t' if !is_attribute => out.push(character),
            '\n' | '\t' | '\r' => out.push_str(&format!("&#{};", character as u32)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                let start: String = text.chars().take(SHOWN_CHARACTERS).collect();
                let code = character as u32;
                return Err(Error::new(format!(
                    "XML cannot hold the U+{code:04X} in {start:?}; write .ttl or .ofn instead"
                )));
            }
            _ => out.push(character),
        }
    }
    Ok(())
}

pub(crate) fn attribute(name: &str, value: &str, out: &mut String) -> Result<(), Error> {
    out.extend([" ", name, "=\""]);
    escape(value, true, out)?;
    out.push('"');
    Ok(())
}
