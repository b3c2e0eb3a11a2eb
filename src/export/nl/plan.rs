//! The numbering of an .nl file's rows and defined variables, and the counts in its header.

use serde::Serialize;

use super::fold::{Context, Folder};
use super::pattern::{Pattern, Patterns};
use crate::model::expr::{Expr, Reference, SymbolId};
use crate::model::statement::{Constraint, Member, Relation, Role, Statement};

/// The objective's name, in every target.
pub const OBJECTIVE: &str = "container_size";

/// What the ten lines of the header count.
#[derive(Default, Serialize)]
pub struct Header {
    pub variables: usize,
    pub constraints: usize,
    pub equalities: usize,
    pub nonlinear_constraints: usize,
    pub nonlinear_objectives: usize,
    /// How many leading columns cover those that are nonlinear in a constraint.
    pub constraint_columns: usize,
    /// How many leading columns cover those that are nonlinear in the objective.
    pub objective_columns: usize,
    /// How many leading columns cover those that are nonlinear in both.
    pub both_columns: usize,
    pub jacobian_entries: usize,
    pub gradient_entries: usize,
    pub longest_row_name: usize,
    pub longest_column_name: usize,
    pub defined_variables: usize,
}

/// Where the members of a variable or a definition are among the file's `v` numbers.
enum Numbering {
    From(usize),
    /// Members that are written out at each use have no number, and are never looked up.
    Listed(Vec<u32>),
}

pub struct Plan<'a> {
    pub statement: &'a Statement,
    pub header: Header,
    pub definitions: Vec<(SymbolId, Patterns)>,
    pub objective: Pattern,
    /// For each column, how many rows it appears in.
    pub column_entries: Vec<u32>,
    rows: Vec<Patterns>,
    numberings: Vec<Numbering>,
}

impl<'a> Plan<'a> {
    pub fn new(statement: &'a Statement, share: bool) -> Self {
        let context = Context::new(statement, share);
        let compile = |family: &Constraint| {
            let (left, right) = (&family.left, &family.right);
            Patterns::new(&context, family.set, |folder| Pattern::of_row(folder, left, right))
        };
        // A member whose coefficient is 0 would fold the whole term away.
        let term = |member| {
            Pattern::of_row(Folder::new(&context, member), &statement.objective, &Expr::Number(0.0))
        };
        let mut terms = statement.members(statement.objective_set).map(term);
        let objective = terms.find(|term| !term.gradient.is_empty());
        let mut plan = Self {
            statement,
            header: Header { variables: statement.columns, ..Header::default() },
            definitions: Vec::new(),
            objective: objective
                .unwrap_or_else(|| term(statement.member(statement.objective_set, 0))),
            column_entries: Vec::new(),
            rows: statement.constraints.iter().map(compile).collect(),
            numberings: Vec::new(),
        };
        plan.number_symbols(&context);
        plan.count_entries();
        plan.count_header();
        plan
    }

    /// The `v` number of a variable or a defined variable.
    #[inline]
    pub fn column(&self, reference: Reference, at: &Member) -> usize {
        self.number(reference.symbol, self.statement.locate(reference, at))
    }

    #[inline]
    pub fn number(&self, symbol: SymbolId, position: usize) -> usize {
        match &self.numberings[symbol] {
            Numbering::From(first) => first + position,
            Numbering::Listed(numbers) => numbers[position] as usize,
        }
    }

    /// The rows in the file's order, which has the nonlinear ones first.
    pub fn rows(&self) -> impl Iterator<Item = (&'a Constraint, Member, &Pattern)> {
        let statement = self.statement;
        [true, false].into_iter().flat_map(move |nonlinear| {
            let belongs = move |pattern: &Pattern| pattern.tree.is_some() == nonlinear;
            let families = statement.constraints.iter().zip(&self.rows);
            let present =
                families.filter(move |(_, patterns)| patterns.distinct.iter().any(belongs));
            present.flat_map(move |(family, patterns)| {
                let row = move |member| (family, member, patterns.of(&member));
                statement.members(family.set).map(row).filter(move |(.., pattern)| belongs(pattern))
            })
        })
    }

    fn number_symbols(&mut self, context: &Context) {
        let statement = self.statement;
        let mut next = statement.columns;
        for ((id, symbol), needed) in
            statement.symbols.iter().enumerate().zip(statement.needed_symbols(&[]))
        {
            let numbering = match &symbol.role {
                Role::Variable(variable) => Numbering::From(variable.first_column),
                Role::Definition { formula, shared: true } if needed && context.share => {
                    let compile = |folder: Folder| Pattern::of_definition(folder, formula);
                    let patterns = Patterns::new(context, symbol.set, compile);
                    let number = |member| {
                        let own = next as u32;
                        next += usize::from(patterns.of(&member).tree.is_some());
                        own
                    };
                    let numbers = statement.members(symbol.set).map(number).collect();
                    self.definitions.push((id, patterns));
                    Numbering::Listed(numbers)
                }
                _ => Numbering::Listed(Vec::new()),
            };
            self.numberings.push(numbering);
        }
        self.header.defined_variables = next - statement.columns;
    }

    fn count_entries(&mut self) {
        let mut entries = vec![0; self.statement.columns];
        let (mut equalities, mut nonlinear) = (0, 0);
        self.rows().for_each(|(family, member, pattern)| {
            equalities += usize::from(family.relation == Relation::Equal);
            nonlinear += usize::from(pattern.tree.is_some());
            for (variable, _) in &pattern.gradient {
                entries[self.column(*variable, &member)] += 1;
            }
        });
        self.header.equalities = equalities;
        self.header.nonlinear_constraints = nonlinear;
        self.header.jacobian_entries = entries.iter().map(|count| *count as usize).sum();
        self.column_entries = entries;
    }

    fn count_header(&mut self) {
        let statement = self.statement;
        // Calling a linear column nonlinear is harmless, so whole families count.
        let columns_through = |pattern: &Pattern| {
            let end = |variable: &Reference| {
                let set = &statement.sets[statement.symbols[variable.symbol].set];
                self.number(variable.symbol, set.tuples.len())
            };
            pattern.nonlinear.iter().map(end).max().unwrap_or(0)
        };
        let patterns = self.rows.iter().flat_map(|patterns| &patterns.distinct);
        let mut constraint_columns = patterns.map(columns_through).max().unwrap_or(0);
        let mut objective_columns = columns_through(&self.objective);
        // The format wants a column that is nonlinear in both to come first. Ours come last, so all
        // the columns up to them count as such.
        let mut both_columns = 0;
        if self.objective.nonlinear.iter().any(|it| self.number(it.symbol, 0) < constraint_columns)
        {
            both_columns = constraint_columns.max(objective_columns);
            (constraint_columns, objective_columns) = (both_columns, both_columns);
        }
        let widths: Vec<usize> =
            (0..statement.sets.len()).map(|set| subscript_width(statement, set)).collect();
        let rows =
            statement.constraints.iter().map(|family| family.name.len() + widths[family.set]);
        let columns = statement
            .variables()
            .filter(|(symbol, _)| !statement.sets[symbol.set].tuples.is_empty());
        let columns = columns.map(|(symbol, _)| symbol.name.len() + widths[symbol.set]);
        self.header = Header {
            constraints: statement.rows(),
            nonlinear_objectives: usize::from(self.objective.tree.is_some()),
            constraint_columns,
            objective_columns,
            both_columns,
            gradient_entries: self.objective.gradient.len()
                * statement.sets[statement.objective_set].tuples.len(),
            longest_row_name: rows.fold(OBJECTIVE.len(), usize::max),
            longest_column_name: columns.fold(0, usize::max),
            ..self.header
        };
    }
}

/// The length of a set's longest subscript, such as `[10,-3]`.
fn subscript_width(statement: &Statement, set: usize) -> usize {
    let set = &statement.sets[set];
    let digits = |index: &i32| 1 + usize::from(*index < 0) + index.unsigned_abs().ilog10() as usize;
    let width =
        |tuple: &[i32; 3]| tuple[..set.indices.len()].iter().map(|index| digits(index) + 1).sum();
    let widest: usize = set.tuples.iter().map(width).max().unwrap_or(0);
    widest + usize::from(widest > 0)
}
