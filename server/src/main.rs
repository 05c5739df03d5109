//! The `dlsp` command and language server.

fn main() {}
