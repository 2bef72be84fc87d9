//! `examples/wc.l`, made by the command and compiled with rustc alone, against the system's `wc`.
#![cfg(unix)]

use std::fs::File;
use std::process::Command;

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{command:?}: {complaints}");
    String::from_utf8(output.stdout).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn counts_as_wc_does() {
    let folder = tempfile::tempdir().unwrap();
    let [source, program, input] = ["wc.rs", "wc", "input"].map(|name| folder.path().join(name));
    run(Command::new(env!("CARGO_BIN_EXE_lexgen")).args(["../examples/wc.l", "-o"]).arg(&source));
    run(Command::new("rustc").arg(&source).arg("-o").arg(&program));

    // Versions of `wc` disagree on a word that has no printable ASCII in it, so there is none.
    let pieces: [&[u8]; 9] =
        [b"word", b"-", "né".as_bytes(), b"x\xff", b" ", b"\t", b"\n", b"\r\n", b"\x0b\x0c"];
    let mut rng = fastrand::Rng::with_seed(1);
    for length in [0, 1, 2, 10, 1000, 300_000] {
        let text: Vec<u8> = (0..length).flat_map(|_| rng.choice(pieces).unwrap()).copied().collect();
        std::fs::write(&input, text).unwrap();
        let count =
            |command: &mut Command| run(command.env("LC_ALL", "C").stdin(File::open(&input).unwrap()));
        assert_eq!(count(&mut Command::new(&program)), count(&mut Command::new("wc")), "{length} pieces");
    }
}
