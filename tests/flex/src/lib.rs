//! The lexers in `specs`, as build.rs made them.

#![forbid(unsafe_code)]

pub mod hook {
    lexgen::include_lexer!("hook");
}

pub mod includes {
    lexgen::include_lexer!("nested/includes");
}

pub mod reject {
    lexgen::include_lexer!("reject");
}

pub mod rust {
    lexgen::include_lexer!("rust");
}

pub mod scanner {
    lexgen::include_lexer!("scanner");
}

pub mod spellings {
    lexgen::include_lexer!("spellings");
}
