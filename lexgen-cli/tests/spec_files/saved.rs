//! Files as people save them.

use crate::folder::{Folder, WORDS};

const SPEC: &str = r#"/* Café */
%option token="u8"
%{
#define YY_USER_ACTION \
    let _ = yyleng;
%}
%x S
D  [0-9]
%%
{D}+$     |
"x"       return 1;
y
<S>{
  z       { BEGIN(INITIAL);
            return 2; }
}
\n        BEGIN(S);
"#;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn encodings(text: &str) -> [(&'static str, Vec<u8>); 5] {
    let marked = format!("\u{feff}{text}");
    [
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("a byte-order mark", marked.into_bytes()),
    ]
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn a_spec_gives_the_same_lexer_however_it_is_saved() {
    let generate = |spec: &[u8]| Folder::with("a.l", spec).lexgen(&["-t", "a.l"]).clean();
    let clean = generate(SPEC.as_bytes());
    let others = [
        ("CRLF", SPEC.replace('\n', "\r\n").into_bytes()),
        ("CR", SPEC.replace('\n', "\r").into_bytes()),
        ("mixed line ends", SPEC.replacen('\n', "\r\n", 11).into_bytes()),
        ("CRLF converted twice", SPEC.replace('\n', "\r\r\n").into_bytes()),
        ("trailing blanks", SPEC.replace('\n', " \t\n").into_bytes()),
        ("no last line end", SPEC.trim_end().into()),
        ("blank lines at the end", format!("{SPEC}\n \n\n").into_bytes()),
        ("DOS's end-of-file mark", format!("{SPEC}\x1a").into_bytes()),
        ("Latin-1", latin1(SPEC)),
    ];
    for (way, bytes) in others.into_iter().chain(encodings(SPEC)) {
        assert!(generate(&bytes) == clean, "{way}");
    }
}

#[test]
fn blank_lines_change_no_match() {
    let tokens =
        |spec: &str| Folder::with("a.l", spec).piped(&["tokens", "a.l", "--format=tsv"], "xy12\nzx").clean();
    assert_eq!(tokens(&format!("\n \n{}", SPEC.replace('\n', "\n\n"))), tokens(SPEC));
}

#[test]
fn where_the_encoding_leaves_doubt_the_message_names_the_cause() {
    for (spec, status, message) in [
        (latin1("%option unicode\n%%\ncafé\n"), 2, "the byte 0xE9 is not UTF-8"),
        (latin1("%%\ncafé\n"), 0, "matches the single byte 0xE9"),
        (b"\xff\xfe%\0%\0\n".to_vec(), 2, "is not valid UTF-16"),
        (b"\xff\xfe\0\0%\0\0\0".to_vec(), 2, "UTF-32"),
        ("%%\na\u{a0}ECHO;\n".into(), 0, "no-break space"),
        (Vec::new(), 2, "the file ends before its rules"),
    ] {
        Folder::with("a.l", spec).lexgen(&["-t", "a.l"]).fails(status, message);
    }
}

#[test]
fn a_text_lexer_reads_input_however_it_is_saved() {
    let folder = Folder::with("a.l", "%option unicode\n%%\n\\w+\n\\s+\n");
    let tokens = |input: &[u8]| folder.piped(&["tokens", "a.l"], input);
    let clean = tokens("un café\nnoir".as_bytes()).clean();
    for (way, bytes) in encodings("un café\nnoir") {
        assert_eq!(tokens(&bytes).clean(), clean, "{way}");
    }
    for line_end in ["\r\n", "\r"] {
        assert_eq!(
            tokens(format!("un café{line_end}noir").as_bytes()).clean().lines().last(),
            clean.lines().last()
        );
    }
    tokens(&latin1("un\ncafé")).fails(2, "<stdin>:2:4: the byte 0xE9 is not UTF-8");
}

#[test]
fn a_byte_lexer_says_that_it_reads_bytes() {
    let folder = Folder::with("a.l", WORDS);
    for (_, bytes) in encodings("abc") {
        folder.piped(&["tokens", "a.l"], bytes).fails(1, "a byte lexer reads its bytes as they are");
    }
}
