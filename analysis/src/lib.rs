//! Files, imports, names, diagnostics and each editor feature, as plain data.
