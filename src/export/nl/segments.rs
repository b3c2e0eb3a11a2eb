//! Streams each segment of an .nl file, and the names that go with it.

use std::io::{self, Write};

use super::pattern::{Hole, Pattern, Tree};
use super::plan::{OBJECTIVE, Plan};
use super::text::Text;
use crate::model::statement::{Member, Relation, SCALAR, Variable};

/// Text is handed on in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

type Fill = fn(&mut Writer) -> io::Result<()>;

/// The segments that a template can place, by name.
pub const SEGMENTS: [(&str, Fill); 9] = [
    ("defined_variables", |writer| writer.defined_variables()),
    ("constraints", |writer| writer.constraints()),
    ("objective", |writer| writer.objective()),
    ("start", |writer| writer.start()),
    ("ranges", |writer| writer.ranges()),
    ("bounds", |writer| writer.bounds()),
    ("column_totals", |writer| writer.column_totals()),
    ("jacobian", |writer| writer.jacobian()),
    ("gradient", |writer| writer.gradient()),
];

pub struct Writer<'a> {
    plan: &'a Plan<'a>,
    sink: &'a mut dyn Write,
    text: Text,
    /// Room to sort one row's columns and coefficients in.
    entries: Vec<(usize, f64)>,
}

impl<'a> Writer<'a> {
    /// Runs `fill`, and hands on all that it wrote.
    pub fn run(plan: &'a Plan, sink: &'a mut dyn Write, fill: Fill) -> io::Result<()> {
        let mut writer = Self { plan, sink, text: Text::default(), entries: Vec::new() };
        fill(&mut writer)?;
        writer.text.drain(0, writer.sink)
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.text.word("\n").drain(PIECE, self.sink)
    }

    fn tree(&mut self, tree: Option<&Tree>, at: &Member) -> io::Result<()> {
        let Some(tree) = tree else {
            self.text.word("n0");
            return self.end_line();
        };
        for (before, hole) in &tree.pieces {
            self.text.append(before);
            match hole {
                Hole::Constant(expr) => self.text.real(self.plan.statement.evaluate(expr, at)),
                Hole::Column(reference) => self.text.whole(self.plan.column(*reference, at)),
            };
        }
        self.text.append(&tree.end).drain(PIECE, self.sink)
    }

    fn defined_variables(&mut self) -> io::Result<()> {
        let plan = self.plan;
        for (symbol, patterns) in &plan.definitions {
            for member in plan.statement.members(patterns.set) {
                if let Some(tree) = &patterns.of(&member).tree {
                    self.text.word("V").whole(plan.number(*symbol, member.position)).word(" 0 0\n");
                    self.tree(Some(tree), &member)?;
                }
            }
        }
        Ok(())
    }

    fn constraints(&mut self) -> io::Result<()> {
        self.plan.rows().enumerate().try_for_each(|(row, (_, member, pattern))| {
            self.text.word("C").whole(row).word("\n");
            self.tree(pattern.tree.as_ref(), &member)
        })
    }

    fn scalar(&self) -> Member {
        self.plan.statement.member(self.plan.statement.set_named(SCALAR), 0)
    }

    fn objective(&mut self) -> io::Result<()> {
        self.text.word("O0 0\n");
        self.tree(self.plan.objective.tree.as_ref(), &self.scalar())
    }

    /// Writes a line for each column.
    fn columns(&mut self, line: impl Fn(&mut Text, &str, &Variable, &Member)) -> io::Result<()> {
        let statement = self.plan.statement;
        for (symbol, variable) in statement.variables() {
            for member in statement.members(symbol.set) {
                line(&mut self.text, &symbol.name, variable, &member);
                self.end_line()?;
            }
        }
        Ok(())
    }

    fn start(&mut self) -> io::Result<()> {
        let statement = self.plan.statement;
        self.text.word("x").whole(statement.columns).word("\n");
        self.columns(|text, _, variable, member| {
            text.whole(variable.first_column + member.position).word(" ");
            text.real(statement.evaluate(&variable.start, member));
        })
    }

    fn ranges(&mut self) -> io::Result<()> {
        // Readers disagree about an empty segment, and none needs one.
        if self.plan.header.constraints > 0 {
            self.text.word("r\n");
        }
        self.plan.rows().try_for_each(|(family, member, pattern)| {
            self.text.word(match family.relation {
                Relation::AtMost => "1 ",
                Relation::AtLeast => "2 ",
                Relation::Equal => "4 ",
            });
            self.text.real(self.plan.statement.evaluate(&pattern.bound, &member));
            self.end_line()
        })
    }

    fn bounds(&mut self) -> io::Result<()> {
        let statement = self.plan.statement;
        self.text.word("b\n");
        self.columns(|text, _, Variable { lower, upper, .. }, member| {
            text.word(match (lower, upper) {
                (Some(_), Some(_)) => "0",
                (None, Some(_)) => "1",
                (Some(_), None) => "2",
                (None, None) => "3",
            });
            for bound in lower.iter().chain(upper) {
                text.word(" ").real(statement.evaluate(bound, member));
            }
        })
    }

    fn column_totals(&mut self) -> io::Result<()> {
        let all_but_last = &self.plan.column_entries[..self.plan.header.variables - 1];
        self.text.word("k").whole(all_but_last.len()).word("\n");
        let mut total = 0;
        all_but_last.iter().try_for_each(|entries| {
            total += *entries as usize;
            self.text.whole(total);
            self.end_line()
        })
    }

    fn linear_part(
        &mut self,
        letter: &str,
        row: usize,
        pattern: &Pattern,
        summed_over: impl IntoIterator<Item = Member>,
    ) -> io::Result<()> {
        let plan = self.plan;
        self.entries.clear();
        for at in summed_over {
            self.entries.extend(pattern.gradient.iter().map(|(variable, coefficient)| {
                (plan.column(*variable, &at), plan.statement.evaluate(coefficient, &at))
            }));
        }
        self.entries.sort_unstable_by_key(|(column, _)| *column);
        self.text.word(letter).whole(row).word(" ").whole(self.entries.len());
        for (column, coefficient) in &self.entries {
            self.text.word("\n").whole(*column).word(" ").real(*coefficient);
        }
        self.end_line()
    }

    fn jacobian(&mut self) -> io::Result<()> {
        let mut rows = self.plan.rows().enumerate();
        rows.try_for_each(|(row, (_, member, pattern))| {
            self.linear_part("J", row, pattern, [member])
        })
    }

    fn gradient(&mut self) -> io::Result<()> {
        let statement = self.plan.statement;
        self.linear_part("G", 0, &self.plan.objective, statement.members(statement.objective_set))
    }

    /// The .col file.
    pub fn column_names(&mut self) -> io::Result<()> {
        self.columns(|text, name, _, member| subscripted(text, name, member))
    }

    /// The .row file.
    pub fn row_names(&mut self) -> io::Result<()> {
        self.plan.rows().try_for_each(|(family, member, _)| {
            subscripted(&mut self.text, &family.name, &member);
            self.end_line()
        })?;
        self.text.word(OBJECTIVE);
        self.end_line()
    }
}

/// A name as AMPL and Pyomo write it, such as `apart[1,2]`. No index is 0.
fn subscripted(text: &mut Text, name: &str, member: &Member) {
    text.word(name);
    for (place, index) in member.tuple.into_iter().take_while(|index| *index != 0).enumerate() {
        text.word(if place == 0 { "[" } else { "," }).whole(index);
    }
    if member.tuple[0] != 0 {
        text.word("]");
    }
}
