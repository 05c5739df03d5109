//! Tests of the built program: through its command line, and through the Language Server Protocol.

mod command;
mod folder;
mod pigeons;
mod protocol;
