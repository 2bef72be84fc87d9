//! Makes every page of the manual a module's documentation, so that its Rust runs as doctests.

use std::fmt::Write as _;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root: PathBuf = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?).join("..");
    println!("cargo:rerun-if-changed=../docs");
    let mut pages: Vec<PathBuf> = vec![root.join("README.md")];
    for entry in std::fs::read_dir(root.join("docs"))? {
        pages.push(entry?.path());
    }
    let mut modules: String = String::new();
    for page in pages.iter().filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let name: String =
            page.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_").to_lowercase();
        writeln!(modules, "#[doc = include_str!({page:?})]\nmod {name}_page {{}}")?;
    }
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("manual.rs"), modules)?)
}
