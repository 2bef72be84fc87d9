//! What reaches the terminal: errors, refusals, colour and help.

use crate::folder::{Folder, WORDS, run};

#[test]
fn all_errors_are_shown_at_their_places() {
    let run = Folder::with("a.l", "DIGIT [0-9]\n%%\n\t\n{DIGTI}+ ECHO;\né[z-a] ECHO;\n").lexgen(&["a.l"]);
    let expected = "\
error: `DIGTI` is not defined
 --> a.l:4:1
  |
4 | {DIGTI}+ ECHO;
  | ^^^^^^^
  |
  = help: did you mean `DIGIT`?

error: this range runs backward
 --> a.l:5:3
  |
5 | é[z-a] ECHO;
  |   ^^^

";
    assert_eq!((run.status, &*run.err), (2, expected));
}

#[test]
fn controls_never_reach_the_terminal() {
    const CONTROLS: &str = "\x1b[2J\x07\x08\r\u{9b}\u{202e}\u{2066}\u{2028}\x7f";
    let name = if cfg!(unix) { format!("{CONTROLS}.l") } else { "a.l".to_owned() };
    let folder = Folder::with(&name, format!("%%\n\"{CONTROLS}\" yymore();\n"));
    let mut runs = vec![
        folder.piped(&["tokens", &name], CONTROLS),
        folder.piped(&["tokens", &name, "--format=tsv"], CONTROLS),
        folder.piped(&["tokens", &name, "--format=json"], CONTROLS),
        folder.lexgen(&["tokens", &name, "--mode", CONTROLS]),
        folder.lexgen(&["tokens", &name, CONTROLS]),
        folder.lexgen(&["-v", "-t", &name]),
    ];
    folder.write(&name, format!("%%\n\"{CONTROLS}\"[ /* {CONTROLS} */\n"));
    runs.push(folder.lexgen(&[&name]));
    for run in runs {
        let shown = run.out + &run.err;
        let is_raw = |character: char| CONTROLS.contains(character) && !character.is_ascii_graphic();
        assert!(
            shown.contains("2J") && !shown.contains(is_raw),
            "{:?}",
            shown.lines().find(|line| line.contains(is_raw))
        );
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::with("a.l", "%%\n[\n");
    let is_coloured = |variables: &[&str]| {
        run(folder.command(&["a.l"]).envs(variables.iter().map(|name| (name, "1")))).err.contains('\x1b')
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn a_refusal_shows_its_rule_and_stays_short() {
    for (rule, limit) in [
        ("[01]*1[01]{30}".to_owned(), "max-states"),
        ("((a{1000}){1000}){1000}".to_owned(), "max-expansion"),
        ("(".repeat(200_000), "max-nesting"),
        (format!("é{}", "é".repeat(300_000)), "max-expansion"),
    ] {
        let folder = Folder::with("a.l", format!("%%\n[a-z]+\n{rule}\n.\n"));
        for command in ["generate", "tokens"] {
            let run = folder.lexgen(&[
                command,
                "a.l",
                "--limit",
                "max-states=3000",
                "--limit",
                "max-expansion=20_000",
            ]);
            run.fails(2, limit);
            assert!(
                run.err.contains("a.l:3:1") && run.err.len() < 1000 && run.err.matches("error").count() == 1,
                "{}",
                run.err
            );
        }
    }
}

#[test]
fn limits_can_be_changed() {
    let folder = Folder::with("a.l", "%option max-repeat=3\n%%\na{4}\n");
    folder.lexgen(&["tokens", "a.l"]).fails(2, "a repeat count above 3");
    folder.lexgen(&["tokens", "a.l", "--limit", "max-repeat=4"]).clean();
    folder.lexgen(&["tokens", "a.l", "--limit", "max-spec-size=10"]).fails(2, "larger than 10 bytes");
    folder.lexgen(&["tokens", "a.l", "--limit", "states=1"]).fails(2, "the limits are max-spec-size");
    folder.lexgen(&["tokens", "a.l", "--limit", "max-nesting=999"]).fails(2, "a number up to 256");
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::with("a.l", WORDS);
    for command in ["help", "generate", "tokens", "completions"] {
        let arguments = if command == "help" { vec![command] } else { vec![command, "--help"] };
        assert!(folder.lexgen(&arguments).clean().contains("Example"), "{command}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.lexgen(&["completions", shell]).clean().contains("tokens"), "{shell}");
    }
    folder.lexgen(&[]).fails(2, "Usage");
    folder.lexgen(&["token", "a.l"]).fails(2, "tokens");
    folder.lexgen(&["a.l", "b.l"]).fails(2, "unexpected argument");
}

#[test]
fn a_flood_of_warnings_is_cut_short_and_hides_no_error() {
    let spec = format!("%option deny=\"matches-empty\"\n%%\n{}b* ECHO;\n", "a ECHO;\n".repeat(251));
    let run = Folder::with("a.l", spec).lexgen(&["check", "a.l"]);
    run.fails(1, "error[matches-empty]");
    run.fails(1, "and 51 more");
    assert_eq!(run.err.matches("warning[").count(), 199);
}

#[test]
fn a_token_without_return_is_pointed_out() {
    for (action, is_dropped) in [
        ("Token::A", true),
        ("{ ECHO; Token::B(yytext); }", true),
        ("return Token::A;", false),
        ("return if yyleng > 1 { Token::B(yytext) } else { Token::A };", false),
        ("yyextra = Token::A;", false),
        ("Token::log(yytext);", false),
    ] {
        let spec = format!("%option token=\"Token<'input>\"\n%%\na+ {action}\n");
        let run = Folder::with("a.l", spec).lexgen(&["check", "a.l"]);
        assert_eq!(run.err.contains("warning[dropped-token]"), is_dropped, "{action}");
    }
}
