//! Runs `expand` over the lexers. As a build dependency it would turn its feature on for the derive too.

use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

fn main() {
    println!("cargo::rerun-if-changed=src/lexers");
    println!("cargo::rerun-if-changed=expand");
    let out: PathBuf = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR").into();
    let status: ExitStatus = Command::new(env!("CARGO"))
        .args([
            "run",
            "--quiet",
            "--package=logos-expand",
            "--config=profile.dev.debug=false",
            "--target-dir",
        ])
        .arg(out.join("target"))
        .args(["--", "src/lexers"])
        .arg(&out)
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()
        .expect("cargo runs");
    assert!(status.success(), "logos-expand failed");
}
