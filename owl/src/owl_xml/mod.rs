//! OWL/XML, which is the functional syntax spelled as elements.

mod reader;
mod writer;

pub(crate) use reader::{is_owl_xml, read};
pub(crate) use writer::write;
