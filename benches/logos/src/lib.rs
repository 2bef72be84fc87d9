//! The benchmark's lexers in logos, each built by both of its back ends.

/// An entrant that runs the consumer over the lexer of the enum `Token`.
macro_rules! entrant {
    ($Consumer:ty) => {
        consumer::entrant!($Consumer, |text, consumer| {
            let mut lexer = logos::Lexer::<Token>::new(text);
            while let Some(item) = lexer.next() {
                let span = lexer.span();
                match item {
                    Ok(token) => consumer.token(span.start, token, span.end),
                    Err(_) => consumer.error(span.start, span.end),
                }
            }
        })
    };
}

macro_rules! both_back_ends {
    ($($lexer:ident)*) => {
        /// What the derive makes by default.
        pub mod tail_calls {
            $(pub mod $lexer {
                use logos::Logos;
                include!(concat!("lexers/", stringify!($lexer), ".rs"));
            })*
        }

        // Clippy takes many minutes over the state machines, and they are generated code.
        #[cfg(clippy)]
        pub use tail_calls as state_machine;

        /// What it makes with the feature `state_machine_codegen`.
        #[cfg(not(clippy))]
        #[allow(unused)]
        pub mod state_machine {
            $(pub mod $lexer {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($lexer), ".rs"));
            })*
        }
    };
}

both_back_ends!(c c_text json rust statements templates words);
