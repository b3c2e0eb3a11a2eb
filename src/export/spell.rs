//! The template filters that print formulas. A template describes its language to them.

use std::sync::Arc;

use minijinja::value::{Object, ObjectRepr, Serde};
use minijinja::{Error, ErrorKind, Value};
use serde::Deserialize;

use crate::model::expr::{Expr, Function, Operator, SetId, Subscript};
use crate::model::statement::Statement;
use crate::problem::digits::shortest;

/// A formula of a family over `set`, as a template holds it.
#[derive(Debug)]
pub struct Formula {
    pub statement: Arc<Statement>,
    pub set: SetId,
    pub expr: Expr,
}

impl Object for Formula {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn is_true(self: &Arc<Self>) -> bool {
        true
    }
}

/// How a language writes what is not plain arithmetic. Words in angle brackets are filled in.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Syntax {
    /// The operator.
    power: String,
    /// From `<name>`.
    scalar: String,
    /// From `<name>` and `<indices>`.
    indexed: String,
    /// What stands between two indices.
    comma: String,
    /// From `<name>` and `<argument>`.
    call: String,
    /// From `<tuple>`, `<set>`, `<then>` and `<else>`.
    choice: String,
}

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// The `spell` filter: a formula in infix form.
pub fn spell(formula: &Value, syntax: Serde<Syntax>) -> Result<String, Error> {
    let formula = formula
        .downcast_object_ref::<Formula>()
        .ok_or_else(|| Error::new(ErrorKind::InvalidOperation, "spell takes a formula"))?;
    Ok(Speller { formula, syntax: &syntax }.operand(&formula.expr, Binding::Choice))
}

struct Speller<'a> {
    formula: &'a Formula,
    syntax: &'a Syntax,
}

impl Speller<'_> {
    /// An expression, in brackets if it binds less tightly than `needed`.
    fn operand(&self, expr: &Expr, needed: Binding) -> String {
        let (text, binding) = self.bare(expr);
        if binding < needed { format!("({text})") } else { text }
    }

    fn indices(&self, subscript: Subscript) -> Vec<String> {
        subscript.spell(&self.formula.statement.sets[self.formula.set].indices)
    }

    fn bare(&self, expr: &Expr) -> (String, Binding) {
        let (syntax, statement) = (self.syntax, &self.formula.statement);
        match expr {
            Expr::Number(value) => (shortest(*value).into(), Binding::Atom),
            Expr::Reference(reference) => {
                let indices = self.indices(reference.subscript).join(&syntax.comma);
                let form = if indices.is_empty() { &syntax.scalar } else { &syntax.indexed };
                let name = &statement.symbols[reference.symbol].name;
                (fill(form, [("<name>", name), ("<indices>", &indices)]), Binding::Atom)
            }
            Expr::Unary(Function::Negate, argument) => {
                (format!("-{}", self.operand(argument, Binding::Atom)), Binding::Sign)
            }
            Expr::Unary(function, argument) => {
                let argument = self.operand(argument, Binding::Choice);
                let words = [("<name>", function.name()), ("<argument>", &argument)];
                (fill(&syntax.call, words), Binding::Atom)
            }
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right),
            Expr::If(condition, chosen, otherwise) => {
                let tuple = match self.indices(condition.subscript).as_slice() {
                    [index] => index.clone(),
                    indices => format!("({})", indices.join(&syntax.comma)),
                };
                let words = [
                    ("<tuple>", tuple.as_str()),
                    ("<set>", statement.sets[condition.set].name),
                    ("<then>", &self.operand(chosen, Binding::Sum)),
                    ("<else>", &self.operand(otherwise, Binding::Choice)),
                ];
                (fill(&syntax.choice, words), Binding::Choice)
            }
        }
    }

    /// The brackets keep the order of evaluation, so that every target rounds alike.
    fn binary(&self, operator: Operator, left: &Expr, right: &Expr) -> (String, Binding) {
        use Binding::{Atom, Power, Product, Sum};
        let (sign, own, on_left, on_right) = match operator {
            Operator::Add => (" + ", Sum, Sum, Product),
            Operator::Subtract => (" - ", Sum, Sum, Product),
            Operator::Multiply => (" * ", Product, Product, Power),
            Operator::Divide => (" / ", Product, Product, Power),
            Operator::Power => (self.syntax.power.as_str(), Power, Atom, Atom),
        };
        (format!("{}{sign}{}", self.operand(left, on_left), self.operand(right, on_right)), own)
    }
}

fn fill<const N: usize>(form: &str, words: [(&str, &str); N]) -> String {
    words.iter().fold(form.to_owned(), |text, (blank, word)| text.replace(blank, word))
}

/// The `wrap` filter: lines of at most `width` letters, of which all but the first begin with
/// `indent`. A formula breaks before its loosest operator, and other text at a space.
pub fn wrap(text: &str, width: usize, indent: &str) -> String {
    let (mut lines, mut rest) = (Vec::new(), text);
    while rest.len() > width
        && let Some(at) = best_break(rest, width)
    {
        lines.push(&rest[..at]);
        rest = &rest[at + 1..];
    }
    lines.push(rest);
    lines.join(&format!("\n{indent}"))
}

fn best_break(text: &str, width: usize) -> Option<usize> {
    const OPERATORS: [&[&str]; 3] =
        [&[" else ", " <= ", " >= ", " == ", " = "], &[" + ", " - "], &[" * ", " / "]];
    let (mut depth, mut best) = (0, None);
    for (at, letter) in text.char_indices().take_while(|(at, _)| *at <= width) {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        if letter == ' ' && at > width / 4 {
            let starts = |signs: &&[&str]| signs.iter().any(|sign| text[at..].starts_with(sign));
            let cost =
                OPERATORS.iter().position(starts).map_or(i32::MAX, |rank| 3 * depth + rank as i32);
            if best.is_none_or(|(least, _)| cost <= least) {
                best = Some((cost, at));
            }
        }
    }
    best.map(|(_, at)| at)
}
