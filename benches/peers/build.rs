//! Runs re2rust and flex over the scanners, and sets a `cfg` for each tool that is installed.

use std::env;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

const LANGUAGES: [&str; 2] = ["c", "json"];

fn main() {
    println!("cargo::rerun-if-changed=scanners");
    println!("cargo::rustc-check-cfg=cfg(re2rust, flex)");
    let out: PathBuf = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR").into();

    let re2rust = |language: &&str| {
        generate("re2rust", &["-Iscanners"], &format!("{language}.re"), &out.join(format!("{language}.rs")))
    };
    if LANGUAGES.iter().all(re2rust) {
        println!("cargo::rustc-cfg=re2rust");
    }

    let c_file = |language: &str| out.join(format!("{language}.c"));
    let flex =
        |language: &&str| generate("flex", &["-Cf", "-8"], &format!("{language}.l"), &c_file(language));
    if LANGUAGES.iter().all(flex) {
        cc::Build::new().files(LANGUAGES.map(c_file)).include("scanners").warnings(false).compile("scanners");
        println!("cargo::rustc-cfg=flex");
    }
}

/// Says whether the tool is installed.
fn generate(tool: &str, flags: &[&str], scanner: &str, output: &Path) -> bool {
    match Command::new(tool)
        .args(flags)
        .arg("-o")
        .arg(output)
        .arg(Path::new("scanners").join(scanner))
        .status()
    {
        Ok(status) if status.success() => true,
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        failure => panic!("{tool} {scanner}: {failure:?}"),
    }
}
