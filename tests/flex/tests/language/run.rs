//! Runs a spec whose actions are changes of mode, `T(n)` and `E(n)`.

use std::convert::Infallible;
use std::marker::PhantomData;

use lexgen::__private::{Rules, Scanner, Tables};
use lexgen::{Input, Lex};
use lexgen_core::__private::{Interpreted, InterpretedAction, ModeChange};
use lexgen_core::{Automaton, Diagnostic, Options, SourceFile, Spec};

struct Tracing<I: ?Sized>(PhantomData<I>);

fn escape(text: &[u8]) -> String {
    text.escape_ascii().to_string().replace("\\\"", "\"").replace("\\'", "'")
}

impl<I: Input + AsRef<[u8]> + ?Sized> Rules for Tracing<I> {
    type Input = I;
    type Token<'i> = String;
    type Error<'i> = Infallible;
    type Data<'i> = &'i [InterpretedAction];
    type Mode = u16;

    const LAST_PLAIN: u16 = 0;

    fn plain<'i>(_: u16) -> Self::Token<'i> {
        unreachable!("no action returns")
    }

    fn act<'i>(lex: &mut Lex<'_, 'i, Self>, action: u16) -> Result<Option<String>, Infallible> {
        let action = &(*lex.data())[usize::from(action)];
        for call in action.code.split(' ').collect::<Vec<_>>().windows(3) {
            match call {
                ["T", "(", number] => lex.emit(format!("{number}<{}>", escape(lex.text().as_ref()))),
                ["E", "(", number] => lex.emit(format!("EOF{number}")),
                _ => {}
            }
        }
        for &change in &action.changes {
            match change {
                ModeChange::Begin(mode) => lex.begin(mode as u16),
                ModeChange::Push(mode) => lex.push(mode as u16),
                ModeChange::Pop => lex.pop(),
            }
        }
        Ok(None)
    }

    fn mode(index: u16) -> u16 {
        index
    }

    fn mode_index(mode: u16) -> u16 {
        mode
    }
}

pub struct Compiled {
    pub file: SourceFile,
    pub spec: Spec,
    pub automaton: Automaton,
}

/// An error is the first, as `line:column message; help`.
pub fn compile(text: &str) -> Result<Compiled, String> {
    let file = SourceFile::new("test.l", text.as_bytes()).unwrap();
    let spec = file.parse(&Options::default()).map_err(|errors| describe(&file, &errors[0]))?;
    let automaton = Automaton::new(&spec).map_err(|error| describe(&file, &error))?;
    Ok(Compiled { file, spec, automaton })
}

pub fn describe(file: &SourceFile, error: &Diagnostic) -> String {
    let (line, column) = file.line_and_column(error.span.start);
    let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    format!("{line}:{column} {error}{help}")
}

pub fn refusal(text: &str) -> String {
    compile(text).err().unwrap_or_else(|| "accepted".to_owned())
}

impl Compiled {
    pub fn trace(&self, input: &[u8]) -> String {
        if self.spec.is_text() { self.run(std::str::from_utf8(input).unwrap()) } else { self.run(input) }
    }

    fn run<I: Input + AsRef<[u8]> + ?Sized>(&self, input: &I) -> String {
        let lexer = Interpreted::new(&self.spec, &self.automaton);
        let tables = Tables::new(&lexer.tables);
        let mut scanner = Scanner::<Tracing<I>>::new(&tables, input, &lexer.actions[..]);
        let shown = std::iter::from_fn(|| scanner.next_item()).map(|item| match item {
            Ok((_, token, _)) => token,
            Err(error) => format!("D<{}>", escape(&input.as_ref()[error.span()])),
        });
        shown.collect::<Vec<_>>().join(" ")
    }
}
