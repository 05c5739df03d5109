//! OWL/XML, which is the functional syntax spelled as elements.

mod editing;
mod reader;
mod writer;

pub(crate) use editing::Editing;
pub(crate) use reader::{is_owl_xml, read};
pub(crate) use writer::write;
