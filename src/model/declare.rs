//! Builds a statement. Each declaration names its set, and gives its formulas as text.

use super::expr::{Expr, SetId, Subscript, Tuple};
use super::parse::parse;
use super::statement::{
    Constraint, Member, Relation, Role, SCALAR, Set, Statement, Symbol, Variable,
};

impl Statement {
    pub(super) fn new(lifts_products: bool) -> Self {
        let objective = Expr::Number(0.0);
        let mut statement = Self {
            sets: vec![],
            symbols: vec![],
            constraints: vec![],
            objective,
            objective_set: 0,
            columns: 0,
            lifts_products,
        };
        statement.set(SCALAR, "", "", [[0; 3]]);
        statement
    }

    /// Declares a set with the comma-separated `indices`. The tuples must come in order.
    pub(super) fn set(
        &mut self,
        name: &'static str,
        indices: &'static str,
        comment: &'static str,
        tuples: impl IntoIterator<Item = Tuple>,
    ) {
        let indices: Vec<&str> = indices.split_terminator(',').collect();
        let tuples: Vec<Tuple> = tuples.into_iter().collect();
        debug_assert!(tuples.is_sorted_by(|one, next| one < next), "{name} is out of order");
        let identity = Subscript::identity(indices.len());
        self.sets.push(Set { name, comment, indices, tuples, identity });
    }

    /// Declares a set whose members each come with a value, and returns the values.
    pub(super) fn set_with<T>(
        &mut self,
        [name, indices, comment]: [&'static str; 3],
        members: impl IntoIterator<Item = (Tuple, T)>,
    ) -> Vec<T> {
        let (tuples, values): (Vec<Tuple>, Vec<T>) = members.into_iter().unzip();
        self.set(name, indices, comment, tuples);
        values
    }

    /// Declares things over a set.
    pub(super) fn over(&mut self, set: &str) -> Family<'_> {
        Family { set: self.set_named(set), statement: self, prefix: "" }
    }

    /// Minimises the sum of a formula over a set. Over any but [`SCALAR`] it must be linear.
    pub(super) fn minimise(&mut self, set: &str, formula: &str) {
        (self.objective_set, self.objective) = (self.set_named(set), self.over(set).parse(formula));
    }
}

/// Declares things over one set. In names and formulas, `@` stands for the family's prefix and
/// `[.]` for the set's own subscript, so that one piece of mathematics can serve several sets.
pub(super) struct Family<'a> {
    statement: &'a mut Statement,
    set: SetId,
    prefix: &'a str,
}

impl<'a> Family<'a> {
    pub fn prefixed(self, prefix: &'a str) -> Self {
        Self { prefix, ..self }
    }

    pub fn data(&mut self, name: &str, comment: &str, values: impl IntoIterator<Item = f64>) {
        let values: Vec<f64> = values.into_iter().collect();
        debug_assert_eq!(values.len(), self.statement.sets[self.set].tuples.len(), "{name}");
        self.declare(name, comment, Role::Parameter { values, formula: None });
    }

    pub fn derived(&mut self, name: &str, comment: &str, formula: &str) {
        let formula = self.parse(formula);
        let members = self.statement.members(self.set);
        let values = members.map(|member| self.statement.evaluate(&formula, &member)).collect();
        self.declare(name, comment, Role::Parameter { values, formula: Some(formula) });
    }

    /// Declares a variable by formulas for its lower bound, start and upper bound. An empty one
    /// is no bound.
    pub fn variable(&mut self, name: &str, comment: &str, [lower, start, upper]: [&str; 3]) {
        let bound = |formula: &str| (!formula.is_empty()).then(|| self.parse(formula));
        let variable = Variable {
            lower: bound(lower),
            upper: bound(upper),
            start: self.parse(start),
            first_column: self.statement.columns,
        };
        self.statement.columns += self.statement.sets[self.set].tuples.len();
        self.declare(name, comment, Role::Variable(variable));
    }

    /// Declares a variable by each member's lower bound, start and upper bound.
    pub fn variable_within(
        &mut self,
        name: &str,
        comment: &str,
        ranges: impl IntoIterator<Item = [f64; 3]>,
    ) {
        let ranges: Vec<[f64; 3]> = ranges.into_iter().collect();
        let names = ["_min", "0", "_max"].map(|suffix| format!("{name}{suffix}"));
        for (column, name) in names.iter().enumerate() {
            self.data(name, "", ranges.iter().map(|range| range[column]));
        }
        let formulas = names.map(|name| name + "[.]");
        self.variable(name, comment, formulas.each_ref().map(String::as_str));
    }

    /// Names a quadratic expression that lies within two bounds. It is [`Self::shared`], unless the
    /// statement lifts products: then it is a variable, which a row holds to the formula.
    pub fn lifted(&mut self, name: &str, comment: &str, formula: &str, bounds: [&str; 2]) {
        self.lift(name, comment, formula, &format!("{name}[.] == {formula}"), bounds);
    }

    /// As [`Self::lifted`], for a quadratic expression over a linear one that is positive.
    pub fn quotient(&mut self, name: &str, comment: &str, parts: [&str; 2], bounds: [&str; 2]) {
        let [above, below] = parts;
        let row = format!("{name}[.]*{below} == {above}");
        self.lift(name, comment, &format!("({above})/{below}"), &row, bounds);
    }

    fn lift(&mut self, name: &str, comment: &str, formula: &str, row: &str, bounds: [&str; 2]) {
        if !self.statement.lifts_products {
            return self.shared(name, comment, formula);
        }
        let (formula, members) = (self.parse(formula), self.statement.members(self.set));
        let starts: Vec<f64> = members.map(|at| self.statement.evaluate(&formula, &at)).collect();
        self.data(&format!("{name}0"), "", starts);
        self.variable(name, comment, [bounds[0], &format!("{name}0[.]"), bounds[1]]);
        self.require(&format!("define_{name}"), "", row);
    }

    /// Names an expression that several others use.
    pub fn shared(&mut self, name: &str, comment: &str, formula: &str) {
        self.declare(
            name,
            comment,
            Role::Definition { formula: self.parse(formula), shared: true },
        );
    }

    /// Names an expression for the reader's sake alone.
    pub fn define(&mut self, name: &str, comment: &str, formula: &str) {
        let formula = self.parse(formula);
        self.declare(name, comment, Role::Definition { formula, shared: false });
    }

    /// Declares a constraint, unless the set is empty.
    pub fn require(&mut self, name: &str, comment: &str, formula: &str) {
        let split = |relation: Relation| Some((relation, formula.split_once(relation.sign())?));
        let relations = [Relation::AtMost, Relation::AtLeast, Relation::Equal];
        let (relation, (left, right)) = relations.into_iter().find_map(split).expect("a relation");
        let constraint = Constraint {
            name: name.replace('@', self.prefix),
            comment: comment.to_owned(),
            set: self.set,
            left: self.parse(left),
            relation,
            right: self.parse(right),
        };
        if !self.statement.sets[self.set].tuples.is_empty() {
            self.statement.constraints.push(constraint);
        }
    }

    fn declare(&mut self, name: &str, comment: &str, role: Role) {
        let (name, comment) = (name.replace('@', self.prefix), comment.to_owned());
        debug_assert!(self.statement.symbols.iter().all(|known| known.name != name), "{name}");
        self.statement.symbols.push(Symbol { name, comment, set: self.set, role });
    }

    fn parse(&self, formula: &str) -> Expr {
        let names = &self.statement.sets[self.set].indices;
        let own = format!("[{}]", names.join(","));
        let text = formula.replace('@', self.prefix).replace("[.]", &own);
        let has_cases = text.starts_with("if");
        let members: Vec<Member> =
            self.statement.members(self.set).take_while(|_| has_cases).collect();
        parse(self.statement, names, &members, &text)
    }
}
