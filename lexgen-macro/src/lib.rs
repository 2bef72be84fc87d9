//! The `lexer!` macro. Use it as `lexgen::lexer!`, from the `lexgen-rs` package.

/// It expands to a lexer's tables, its actions and its iterator.
#[proc_macro]
pub fn lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    lexgen_core::__private::expand(input.into()).into()
}
