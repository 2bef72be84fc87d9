//! Runs the manual's examples. In each page, a block marked `file=NAME` is written to a fresh
//! folder, and each `$` line of a `console` block is run there by `sh`. What it prints must be the
//! lines after it; a last line of `…` stands for the rest.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

fn run(folder: &Path, command: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_lexgen")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1 </dev/null\n{command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).current_dir(folder).env("PATH", path).env("NO_COLOR", "1");
    String::from_utf8_lossy(&shell.output().unwrap().stdout).into_owned()
}

fn trimmed(text: &str) -> String {
    text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

#[test]
fn console_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut commands, mut failures) = (0, Vec::new());
    for page in
        pages.chain([root.join("README.md")]).filter(|page| page.extension().is_some_and(|end| end == "md"))
    {
        let folder = tempfile::tempdir().unwrap();
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("\n```").skip(1).step_by(2) {
            let (info, body) = block.split_once('\n').unwrap_or((block, ""));
            if let Some((_, name)) = info.split_once("file=") {
                std::fs::write(folder.path().join(name), format!("{body}\n")).unwrap();
            }
            for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let (printed, shown) = (trimmed(&run(folder.path(), command)), trimmed(shown));
                commands += 1;
                if !shown.strip_suffix('…').map_or(printed == shown, |start| printed.starts_with(start)) {
                    failures.push(format!("{}: $ {command}\n{printed}", page.display()));
                }
            }
        }
    }
    assert!(commands > 0 && failures.is_empty(), "these print something else:\n\n{}", failures.join("\n\n"));
}
