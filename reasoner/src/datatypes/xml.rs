//! One spelling for each `rdf:XMLLiteral` value, since files seldom hold the canonical XML that OWL 2 asks for.

use quick_xml::Reader;
use quick_xml::escape::{escape, partial_escape, unescape};
use quick_xml::events::{BytesStart, Event};

/// Sorts attributes, expands empty elements and respells escapes. None unless the content is well balanced.
pub(super) fn canonical(content: &str) -> Option<String> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut canonical, mut depth) = (String::new(), 0usize);
    loop {
        canonical += &match reader.read_event().ok()? {
            Event::Start(tag) => {
                depth += 1;
                start_tag(&tag)?
            }
            Event::End(tag) => {
                depth = depth.checked_sub(1)?;
                format!("</{}>", tag.name().0)
            }
            Event::Text(characters) => partial_escape(characters.into_inner()).into_owned(),
            Event::CData(characters) => partial_escape(characters.into_inner()).into_owned(),
            Event::GeneralRef(name) => partial_escape(unescape(&format!("&{};", name.into_inner())).ok()?).into_owned(),
            Event::Comment(comment) => format!("<!--{}-->", comment.into_inner()),
            Event::PI(instruction) => format!("<?{}?>", instruction.into_inner()),
            Event::Eof => return (depth == 0).then_some(canonical),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        };
    }
}

fn start_tag(tag: &BytesStart) -> Option<String> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.ok()?;
        let value = unescape(&attribute.value).ok()?;
        attributes.push(format!(" {}=\"{}\"", attribute.key.0, escape(value)));
    }
    attributes.sort();
    Some(format!("<{}{}>", tag.name().0, attributes.concat()))
}
