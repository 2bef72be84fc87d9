#![deny(deprecated)]

lexgen::lexer! {
    #[lexgen(deny(unused_definition))]
    struct Lexer -> u8;
    let digit = r"[0-9]";

    r"[a-z]+" => 1,
    "let" => 2,
    #[lexgen(allow(shadowed_rule))]
    "if" => 3,
}

fn main() {}
