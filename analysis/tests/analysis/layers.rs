//! The rules of `docs/architecture.md` that the compiler cannot check.

use std::path::{Path, PathBuf};

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn only_sources_tell_the_formats_apart() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let variants = ["Source", "Written", "Buffer"].map(|it| [format!("{it}::Dl"), format!("{it}::Owl")]).concat();
    let asks = |path: &PathBuf| {
        let text = std::fs::read_to_string(path).unwrap();
        variants.iter().any(|variant| text.contains(variant))
    };
    let (within, outside): (Vec<_>, Vec<_>) =
        files_under(&root).into_iter().filter(asks).partition(|path| path.starts_with(root.join("source")));
    assert!(!within.is_empty(), "the variants have other names now");
    assert_eq!(outside, Vec::<PathBuf>::new());
}
