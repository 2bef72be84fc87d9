//! Inputs that are made from real files, where no package ships the form that is wanted.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Texts, crate_files, paths};

/// JSON without the blanks between its tokens.
pub fn minified(texts: Texts) -> Texts {
    let minify = |mut json: String| {
        let (mut in_string, mut escaped): (bool, bool) = (false, false);
        json.retain(|c| {
            in_string ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            in_string || !c.is_ascii_whitespace()
        });
        json
    };
    Ok(texts?.into_iter().map(minify).collect())
}

/// For each language, the names of countries, regions, languages and so on in `iso-codes`, one a line.
///
/// Names that are left in ASCII are not taken.
pub fn translations(languages: &[&str]) -> Texts {
    let text_of = |language: &&str| {
        let folder: PathBuf = Path::new("/usr/share/locale").join(language).join("LC_MESSAGES");
        let mut text: String = String::new();
        for path in paths(&folder, ".mo") {
            if path.file_name()?.to_str()?.starts_with("iso_") && !path.is_symlink() {
                let catalog: Vec<u8> = fs::read(path).ok()?;
                text.extend(
                    messages(&catalog)?
                        .into_iter()
                        .filter(|name| !name.is_ascii())
                        .flat_map(|name| [name, "\n"]),
                );
            }
        }
        (!text.is_empty()).then_some(text)
    };
    languages
        .iter()
        .map(text_of)
        .collect::<Option<_>>()
        .ok_or("install Debian's iso-codes, with its translations".to_owned())
}

/// The translations in a little-endian gettext catalog, less the first, which is its header.
fn messages(catalog: &[u8]) -> Option<Vec<&str>> {
    let word = |at: usize| Some(u32::from_le_bytes(*catalog.get(at..)?.first_chunk()?) as usize);
    let (count, table): (usize, usize) = (word(8)?, word(16)?);
    (1..count)
        .map(|index| {
            let (length, start): (usize, usize) = (word(table + 8 * index)?, word(table + 8 * index + 4)?);
            str::from_utf8(catalog.get(start..start + length)?).ok()
        })
        .collect()
}

/// Each `#define NAME 123 /* comment */` of SQLite, as `let NAME = 123 /* comment */`.
pub fn statements() -> Texts {
    let statement = |line: &str| {
        let definition: &str = line.strip_prefix('#')?.trim_start().strip_prefix("define ")?;
        let (name, rest) = definition.trim().split_once(' ')?;
        let (value, comment) = rest.split_at(rest.find("/*").unwrap_or(rest.len()));
        value.trim().parse::<u32>().ok()?;
        let is_whole: bool = comment.is_empty() || comment.ends_with("*/");
        (is_whole && !name.contains('(')).then(|| format!("let {name} = {rest}\n"))
    };
    let sources: Vec<String> = crate_files("libsqlite3-sys", "sqlite3", "sqlite3.c")?;
    Ok(sources.iter().map(|source| source.lines().filter_map(statement).collect()).collect())
}
