//! The OWL formats, to and from the model.
