//! The `dlsp` command and language server.

mod cli;
mod escape;
mod lsp;
mod page;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Enough to recurse over the most deeply nested expression that is read. Only the pages in use take up memory.
const STACK_SIZE: usize = 64 << 20;

fn main() -> ExitCode {
    let work = || {
        // Where no threads can be had, the default pool runs on the calling one.
        _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
        cli::run()
    };
    match std::thread::Builder::new().name("dlsp".to_owned()).stack_size(STACK_SIZE).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    }
}
