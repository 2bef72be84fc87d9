//! Real files to lex. They stay where cargo and Debian put them.

mod derived;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;

pub use derived::{minified, statements, translations};

/// The texts of some files, or a notice that says what to install.
pub type Texts = Result<Vec<String>, String>;

/// Where Debian's `python3-botocore` keeps its descriptions of services.
const BOTOCORE: &str = "/usr/lib/python3/dist-packages/botocore/data";

/// The files of a crate, at or below `under`, whose names end in `ending`.
///
/// # Panics
///
/// If cargo cannot fetch the crate.
pub fn crate_paths(name: &str, under: &str, ending: &str) -> Vec<PathBuf> {
    static METADATA: OnceLock<serde_json::Value> = OnceLock::new();
    let metadata: &serde_json::Value = METADATA.get_or_init(|| {
        let output: Output = Command::new(env!("CARGO"))
            .args(["metadata", "--format-version=1"])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .output()
            .expect("cargo runs");
        assert!(output.status.success(), "cargo metadata: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).expect("cargo writes JSON")
    });
    let manifest: &str = (metadata["packages"].as_array().into_iter().flatten())
        .rfind(|package| package["name"] == name)
        .and_then(|package| package["manifest_path"].as_str())
        .unwrap_or_else(|| panic!("{name} is not in corpus/Cargo.toml"));
    paths(&Path::new(manifest).with_file_name(under), ending)
}

/// The texts of [`crate_paths`].
pub fn crate_files(name: &str, under: &str, ending: &str) -> Texts {
    read(&crate_paths(name, under, ending), &format!("the crate {name} has no {under}"))
}

/// One of the standards in Debian's `iso-codes`, as indented JSON.
pub fn iso_codes(standard: &str) -> Texts {
    let file: PathBuf = format!("/usr/share/iso-codes/json/iso_{standard}.json").into();
    read(&paths(&file, ""), "install Debian's iso-codes")
}

/// The files of Debian's `python3-botocore` below `under` that have this name.
pub fn botocore(under: &str, name: &str) -> Texts {
    read(&paths(&Path::new(BOTOCORE).join(under), name), "install Debian's python3-botocore")
}

/// The files at or below `root` whose names end in `ending`, in order.
pub fn paths(root: &Path, ending: &str) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(root) else {
        let fits: bool = root.is_file() && root.to_string_lossy().ends_with(ending);
        return fits.then(|| root.to_owned()).into_iter().collect();
    };
    let mut found: Vec<PathBuf> = entries.flatten().flat_map(|entry| paths(&entry.path(), ending)).collect();
    found.sort();
    found
}

fn read(paths: &[PathBuf], if_none: &str) -> Texts {
    if paths.is_empty() {
        return Err(if_none.to_owned());
    }
    paths
        .iter()
        .map(|path| fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display())))
        .collect()
}
