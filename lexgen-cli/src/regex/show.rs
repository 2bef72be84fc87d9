//! `show`, and the writing of any language as a regex, a table or a graph.

use std::io::Write as _;

use lexgen_core::graph::Stage;
use lexgen_core::language::{Language, Table};

use super::operands::{Notation, One};
use super::{Output, refusal};
use crate::graph;
use crate::outcome::{Answer, Failure, Outcome};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    operand: One,
    /// How to write it
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    #[command(flatten)]
    stages: Stages,
}

#[derive(clap::Args)]
pub struct Stages {
    /// The automaton to write [default: minimal]
    #[arg(long, value_enum)]
    stage: Option<StageName>,
    /// Give a DFA a move on every letter, with a dead state if one is needed
    #[arg(long)]
    complete: bool,
}

impl Stages {
    pub fn are_given(&self) -> bool {
        self.stage.is_some() || self.complete
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum StageName {
    /// Thompson's NFA; for a table, the table itself
    Nfa,
    /// The subset construction
    #[value(alias = "subset")]
    Dfa,
    /// The minimal DFA
    #[value(alias = "min")]
    Minimal,
    /// All three, in turn
    All,
}

impl StageName {
    pub fn tables(self, language: &Language) -> Result<Vec<Table>, Failure> {
        let stage: Stage = match self {
            StageName::Nfa => Stage::Nfa,
            StageName::Dfa => Stage::Dfa,
            StageName::Minimal => Stage::Minimal,
            StageName::All => return language.tables().map(Vec::from).map_err(refusal),
        };
        Ok(vec![language.table(stage).map_err(refusal)?])
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A regex without Boolean operators
    Regex,
    /// A transition table
    #[value(alias = "automaton")]
    Table,
    /// Graphviz's language
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// A picture, made by Graphviz's `dot`
    Svg,
}

pub fn run(arguments: &Arguments, notation: &Notation, out: &mut Output) -> Outcome {
    write(&notation.language(&arguments.operand.regex)?, arguments.format, &arguments.stages, out)
}

pub fn write(language: &Language, format: Format, stages: &Stages, out: &mut Output) -> Outcome {
    let drawing: Option<graph::Format> = match format {
        Format::Regex if stages.are_given() => {
            return Err(Failure::new("--stage and --complete are about an automaton, not a regex"));
        }
        Format::Regex => {
            writeln!(out, "{}", language.to_regex().map_err(refusal)?)?;
            return Ok(Answer::Yes);
        }
        Format::Table => None,
        Format::Dot => Some(graph::Format::Dot),
        Format::Mermaid => Some(graph::Format::Mermaid),
        Format::Svg => Some(graph::Format::Svg),
    };
    if drawing.is_some() && stages.stage == Some(StageName::All) {
        return Err(Failure::new("a graph shows one automaton; choose `--stage nfa`, `dfa` or `minimal`"));
    }
    let mut texts: Vec<String> = Vec::new();
    for table in stages.stage.unwrap_or(StageName::Minimal).tables(language)? {
        let table: Table = if stages.complete { table.completed() } else { table };
        texts.push(match drawing {
            Some(format) => graph::render(&table.graph().map_err(refusal)?, format)?,
            None => table.to_text().map_err(refusal)?,
        });
    }
    out.write_all(texts.join("\n").as_bytes())?;
    Ok(Answer::Yes)
}
