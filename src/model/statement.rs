//! A model as indexed families: sets, parameters, variables, definitions and constraints.

use super::expr::{Expr, Membership, Reference, SetId, Subscript, SymbolId, Tuple};

/// The name of the set that unindexed things are declared over. It has one member.
pub const SCALAR: &str = "";

#[derive(Debug)]
pub struct Set {
    pub name: &'static str,
    pub comment: &'static str,
    /// The names of its indices.
    pub indices: Vec<&'static str>,
    /// In increasing order.
    pub tuples: Vec<Tuple>,
    /// The subscript that selects a member by the set's own indices.
    pub(super) identity: Subscript,
}

impl Set {
    fn position(&self, tuple: Tuple) -> Option<usize> {
        // Most look-ups are in a set of the form 1..n.
        let guess = (tuple[0] as usize).saturating_sub(1);
        if self.tuples.get(guess) == Some(&tuple) {
            return Some(guess);
        }
        self.tuples.binary_search(&tuple).ok()
    }
}

/// One member of a set.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub set: SetId,
    pub position: usize,
    pub tuple: Tuple,
}

#[derive(Debug)]
pub struct Variable {
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
    pub start: Expr,
    /// Columns follow the order of declaration, in every solver's answer too.
    pub first_column: usize,
}

#[derive(Debug)]
pub enum Role {
    /// Data, unless a formula derives it from earlier parameters.
    Parameter {
        values: Vec<f64>,
        formula: Option<Expr>,
    },
    Variable(Variable),
    /// A named expression. A `shared` one is used often enough to be worth evaluating only once.
    Definition {
        formula: Expr,
        shared: bool,
    },
}

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub comment: String,
    pub set: SetId,
    pub role: Role,
}

impl Symbol {
    /// Every formula in its declaration.
    pub fn formulas(&self) -> impl Iterator<Item = &Expr> {
        let formulas = match &self.role {
            Role::Parameter { formula, .. } => [formula.as_ref(), None, None],
            Role::Variable(Variable { lower, upper, start, .. }) => {
                [lower.as_ref(), upper.as_ref(), Some(start)]
            }
            Role::Definition { formula, .. } => [Some(formula), None, None],
        };
        formulas.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Equal => "==",
        }
    }
}

#[derive(Debug)]
pub struct Constraint {
    pub name: String,
    pub comment: String,
    pub set: SetId,
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

#[derive(Debug)]
pub struct Statement {
    pub sets: Vec<Set>,
    /// Each refers only to earlier ones.
    pub symbols: Vec<Symbol>,
    pub constraints: Vec<Constraint>,
    /// What is minimised.
    pub objective: Expr,
    /// What is minimised is the sum of `objective` over this.
    pub objective_set: SetId,
    pub columns: usize,
    /// Whether products are named by variables, so that rows can stay quadratic.
    pub(super) lifts_products: bool,
}

impl Statement {
    pub fn members(&self, set: SetId) -> impl Iterator<Item = Member> + use<'_> {
        (0..self.sets[set].tuples.len()).map(move |position| self.member(set, position))
    }

    pub fn member(&self, set: SetId, position: usize) -> Member {
        Member { set, position, tuple: self.sets[set].tuples[position] }
    }

    pub fn rows(&self) -> usize {
        self.constraints.iter().map(|family| self.sets[family.set].tuples.len()).sum()
    }

    pub fn set_named(&self, name: &str) -> SetId {
        let found = self.sets.iter().position(|set| set.name == name);
        found.unwrap_or_else(|| panic!("no set `{name}`"))
    }

    pub fn symbol_named(&self, name: &str) -> SymbolId {
        let found = self.symbols.iter().position(|symbol| symbol.name == name);
        found.unwrap_or_else(|| panic!("no symbol `{name}`"))
    }

    pub fn has_symbol(&self, name: &str) -> bool {
        self.symbols.iter().any(|symbol| symbol.name == name)
    }

    /// The value of an unindexed parameter.
    pub fn scalar(&self, name: &str) -> f64 {
        let reference = Reference { symbol: self.symbol_named(name), subscript: Subscript([0; 3]) };
        self.evaluate(&Expr::Reference(reference), &self.member(self.set_named(SCALAR), 0))
    }

    /// The members of the set with this name.
    pub fn tuples(&self, set: &str) -> &[Tuple] {
        &self.sets[self.set_named(set)].tuples
    }

    pub fn variables(&self) -> impl Iterator<Item = (&Symbol, &Variable)> {
        self.symbols.iter().filter_map(|symbol| match &symbol.role {
            Role::Variable(variable) => Some((symbol, variable)),
            _ => None,
        })
    }

    /// For each symbol, whether the model or one of the `wanted` symbols uses it. The items' data
    /// always counts as used.
    pub fn needed_symbols(&self, wanted: &[&str]) -> Vec<bool> {
        let items = self.set_named("ITEMS");
        let is_root = |symbol: &Symbol| match symbol.role {
            Role::Parameter { formula: None, .. } => symbol.set == items,
            Role::Variable(_) => !self.sets[symbol.set].tuples.is_empty(),
            _ => wanted.contains(&symbol.name.as_str()),
        };
        let mut needed: Vec<bool> = self.symbols.iter().map(is_root).collect();
        let mark = |formula: &Expr, needed: &mut [bool]| {
            formula.walk(&mut |part| {
                if let Expr::Reference(reference) = part {
                    needed[reference.symbol] = true;
                }
            });
        };
        mark(&self.objective, &mut needed);
        for family in &self.constraints {
            mark(&family.left, &mut needed);
            mark(&family.right, &mut needed);
        }
        for (id, symbol) in self.symbols.iter().enumerate().rev() {
            if needed[id] {
                symbol.formulas().for_each(|formula| mark(formula, &mut needed));
            }
        }
        needed
    }

    pub fn holds(&self, condition: Membership, at: &Member) -> bool {
        self.sets[condition.set].position(condition.subscript.apply(at.tuple)).is_some()
    }

    /// The position, in its own set, of the member that a reference selects.
    #[inline]
    pub fn locate(&self, reference: Reference, at: &Member) -> usize {
        let id = self.symbols[reference.symbol].set;
        let set = &self.sets[id];
        if id == at.set && reference.subscript == set.identity {
            return at.position;
        }
        set.position(reference.subscript.apply(at.tuple)).expect("formulas stay within their sets")
    }

    /// An expression's value at the starting point.
    pub fn evaluate(&self, expr: &Expr, at: &Member) -> f64 {
        match expr {
            Expr::Number(value) => *value,
            Expr::Reference(reference) => {
                let symbol = &self.symbols[reference.symbol];
                let position = self.locate(*reference, at);
                match &symbol.role {
                    Role::Parameter { values, .. } => values[position],
                    Role::Variable(Variable { start: formula, .. })
                    | Role::Definition { formula, .. } => {
                        self.evaluate(formula, &self.member(symbol.set, position))
                    }
                }
            }
            Expr::Unary(function, argument) => function.apply(self.evaluate(argument, at)),
            Expr::Binary(operator, left, right) => {
                operator.apply(self.evaluate(left, at), self.evaluate(right, at))
            }
            Expr::If(condition, chosen, otherwise) => {
                self.evaluate(if self.holds(*condition, at) { chosen } else { otherwise }, at)
            }
        }
    }
}
