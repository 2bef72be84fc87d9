//! Runs a parsed script.

use std::collections::HashMap;
use std::fmt;

use crate::Failure;
use crate::syntax::{Expr, Statement};

#[derive(Clone)]
enum Value {
    Number(i64),
    String(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(f),
            Value::String(text) => text.fmt(f),
        }
    }
}

/// What the program prints.
pub fn interpret(program: &[Statement<'_>]) -> Result<String, Failure> {
    let mut names: HashMap<&str, Value> = HashMap::new();
    let mut printed: String = String::new();
    for statement in program {
        match statement {
            Statement::Let(name, value) => _ = names.insert(name, evaluate(value, &names)?),
            Statement::Print(value) => printed += &format!("{}\n", evaluate(value, &names)?),
        }
    }
    Ok(printed)
}

fn evaluate(expr: &Expr<'_>, names: &HashMap<&str, Value>) -> Result<Value, Failure> {
    match *expr {
        Expr::Number(number) => Ok(Value::Number(number)),
        Expr::Text(text) => Ok(Value::String(text.to_owned())),
        Expr::Name { at, name } => {
            let unknown = || Failure::new(at..at + name.len(), format!("`{name}` is not defined"));
            names.get(name).cloned().ok_or_else(unknown)
        }
        Expr::String(ref parts) => {
            let texts = parts.iter().map(|part| Ok(evaluate(part, names)?.to_string()));
            texts.collect::<Result<String, Failure>>().map(Value::String)
        }
        Expr::Chain(ref first, ref steps) => {
            steps.iter().try_fold(evaluate(first, names)?, |left, &(at, operator, ref right)| {
                apply(left, operator, evaluate(right, names)?)
                    .map_err(|message| Failure::new(at..at + 1, message))
            })
        }
    }
}

fn apply(left: Value, operator: char, right: Value) -> Result<Value, String> {
    let (Value::Number(left), Value::Number(right)) = (left, right) else {
        return Err(format!("`{operator}` takes two numbers"));
    };
    let result: Option<i64> = if operator == '+' { left.checked_add(right) } else { left.checked_mul(right) };
    Ok(Value::Number(result.ok_or("the result is too large")?))
}
