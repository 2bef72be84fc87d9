//! Where a `lexer!` may stand, and beside what.

use lexgen::lexer;

use crate::tokens;

mod outer {
    pub mod inner {
        lexgen::lexer! { pub struct Public -> u8; 'a' => 1 }
        lexgen::lexer! { pub(crate) struct InCrate -> u8; 'a' => 2 }
        lexgen::lexer! { pub(super) struct InParent -> u8; 'a' => 3 }
        lexgen::lexer! { pub(in crate::places) struct InPath -> u8; 'a' => 4 }
    }

    pub fn in_parent() -> String {
        crate::tokens(inner::InParent::new("a"))
    }
}

#[test]
fn each_visibility_covers_the_lexer_and_its_modes() {
    use outer::inner::*;
    assert_eq!(tokens(Public::new("a").chain(InCrate::new("a")).chain(InPath::new("a"))), "1 2 4");
    assert_eq!((outer::in_parent(), InPath::new("").mode()), ("3".to_owned(), InPathMode::Initial));
}

#[test]
fn every_kind_of_fragment_passes_through_macro_rules() {
    macro_rules! make {
        ($(#[$attribute:meta])* $vis:vis $name:ident<$life:lifetime> -> $token:ty, $input:ty, $mode:ident;
         $($pattern:literal => $action:expr),*; $sequence:tt => |$lex:ident| $body:block then $change:expr) => {
            lexer! {
                $(#[$attribute])*
                $vis struct $name<$life> -> $token;
                type Input = $input;
                $($pattern => $action,)*
                mode $mode { $sequence => |$lex| $body then $change }
                '!' => |lex| {
                    if lex.span().start == 0 {
                        return "early";
                    }
                    "late"
                },
            }
        };
    }
    make! {
        /// A lexer.
        #[lexgen(caseless)]
        pub(crate) Made<'s> -> &'s str, str, Inner;
        "a" => "constant", r"b+" => |lex| lex.text(), ' ' => skip, '<' => push(Inner), '?' => None;
        ('x'+ '>') => |it| { if it.text().len() > 2 { return "long"; } it.text() } then begin(Initial)
    }
    assert_eq!(tokens(Made::new("!A bB<x>?<xx>!")), "early constant bB x> long late");
}

#[test]
fn the_users_names_do_not_matter() {
    #[no_implicit_prelude]
    #[allow(dead_code)]
    mod bare {
        pub struct Result;
        pub struct Option;
        pub struct Error;
        pub struct Vec;
        pub struct Box;
        pub struct Some;
        pub struct None;
        pub struct Ok;
        pub struct Err;
        pub struct Value;
        pub struct Tables;
        pub trait Iterator {}
        pub trait Default {}
        mod core {}

        ::lexgen::lexer! {
            pub struct Lexer -> u8;
            type Data = u8;
            before_action => |lex| *lex.data_mut() += 1,
            'a' => |lex| *lex.data() then push(Error),
            mode Error { 'b' => 9 then pop }
        }
    }
    assert_eq!(tokens(bare::Lexer::new("aba")), "1 9 3");
}

#[test]
fn a_token_may_be_called_as_an_option_is() {
    #[derive(Debug, PartialEq)]
    enum Token {
        Some,
        None,
        Ok(usize),
    }
    use Token::*;
    lexer! {
        struct Lexer -> Token;
        's' => Some,
        'n' => None,
        'o' => |lex| Ok(lex.span().start),
    }
    assert_eq!(Lexer::new("sno").map(|item| item.unwrap().1).collect::<Vec<_>>(), [Some, None, Ok(2)]);
}

#[test]
fn lexers_move_between_threads() {
    lexer! {
        struct Lexer -> u8;
        type Data = Vec<u8>;
        'a' => 1,
    }
    fn count_elsewhere(lexer: impl Iterator + Send) -> usize {
        std::thread::scope(|scope| scope.spawn(|| lexer.count()).join().unwrap())
    }
    let input = "a".repeat(50_000);
    let mut lexer = Lexer::new(&input);
    lexer.nth(9_999);
    assert_eq!((count_elsewhere(lexer.clone()), count_elsewhere(lexer)), (40_000, 40_000));
    assert_eq!(count_elsewhere(Lexer::from_reader(input.as_bytes())), 50_000);
    assert_eq!(count_elsewhere(Lexer::chunks()), 0);
    let error: Box<dyn std::error::Error + Send + Sync> = Lexer::new("b").next().unwrap().unwrap_err().into();
    assert_eq!(error.to_string(), "no rule matches the input at bytes 0..1");
}

#[allow(dead_code)]
mod sample {
    include!("../../generated/sample.rs");
}

/// `lexgen generate` and build.rs are held to the same file.
#[test]
fn the_sample_gives_its_tokens() {
    let input = include_str!("../../generated/input.txt");
    assert_eq!(sample::listing(input), include_str!("../../generated/expected.txt"));
}
