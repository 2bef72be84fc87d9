//! Does what `#[derive(Logos)]` does with the feature `state_machine_codegen`, to each file of a folder.
//!
//! Cargo builds a macro with one set of features, so this is how one program can hold both back ends.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use quote::ToTokens;

fn main() -> Result<(), Box<dyn Error>> {
    let folders: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [from, to] = &folders[..] else { return Err("usage: logos-expand FROM TO".into()) };
    for entry in fs::read_dir(from)? {
        let entry: fs::DirEntry = entry?;
        let file: syn::File = syn::parse_file(&fs::read_to_string(entry.path())?)?;
        let items: Vec<String> = file.items.iter().map(expand).collect();
        fs::write(to.join(entry.file_name()), items.join("\n"))?;
    }
    Ok(())
}

/// Every enum in the lexers' files derives `Logos`.
fn expand(item: &syn::Item) -> String {
    let tokens = item.to_token_stream();
    match item {
        syn::Item::Enum(_) => {
            format!(
                "{}\n{}",
                logos_codegen::strip_attributes(tokens.clone()),
                logos_codegen::generate(tokens)
            )
        }
        _ => tokens.to_string(),
    }
}
