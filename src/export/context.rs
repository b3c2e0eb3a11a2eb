//! What the AMPL and Pyomo templates receive. docs/reference/templates.md lists it.

use std::sync::Arc;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::nl::OBJECTIVE;
use super::printed::{Printed, version};
use super::spell::Formula;
use crate::formats::escaped;
use crate::model::expr::{Expr, SetId, SymbolId};
use crate::model::statement::{Role, SCALAR, Statement, Symbol};
use crate::model::{Model, PACKING_POSE, Pairs, Start, size_names};
use crate::problem::digits::shortest;
use crate::problem::{Angle, ExactShape, Number, Packing};

/// GLPK reads no longer number.
const MAX_NUMBER_LENGTH: usize = 100;

/// `start` is the packing that the model was built from, and `stem` its files' name.
pub fn context(model: &Model, start: &Packing, quality: Start, stem: &str) -> Value {
    let format = version(model, start.instance());
    // For plain eggs the model's data is the whole packing, and the scripts print it from that.
    let is_plain = format == 1 && start.container().restriction().is_none() && !model.is_global();
    let printed = (!is_plain).then(|| Printed::new(model, start));
    let needed = model.statement().needed_symbols(if is_plain { &[] } else { &PACKING_POSE });
    let view = View { statement: model.statement(), needed };
    let shape = start.container().shape();
    let sizes =
        size_names(&shape).iter().map(|it| context! { variable => it.variable, key => it.key });
    let sides = shape.sides();
    let options =
        model.ipopt_options(quality).into_iter().map(|(name, value)| context! { name, value });
    let names = (1..).zip(start.items()).filter_map(|(item, its): (usize, _)| {
        Some(context! { item, name => escaped(its.name()?) })
    });
    context! {
        stem,
        global => model.is_global(),
        format,
        free_sizes => model.readout().growth.is_some(),
        printed => Value::from(Serde(printed)),
        name => start.instance().name().map(escaped),
        item_names => list(names),
        formulation => model.options().formulation.keyword(),
        near => model.options().pairs != Pairs::All,
        caveats => list(model.caveats().iter().map(ToString::to_string)),
        container => context! { shape => shape.keyword(), sides, sizes => list(sizes) },
        ipopt_options => list(options),
        sets => list(view.needed_sets().map(|set| view.set(set, start))),
        scalars => list(view.data(view.statement.set_named(SCALAR)).map(|id| view.scalar(id))),
        declarations => list(view.symbols().map(|(_, symbol)| view.declaration(symbol))),
        constraints => list(view.constraints()),
        objective => context! {
            name => OBJECTIVE,
            set => view.domain(view.statement.objective_set),
            formula => view.formula(view.statement.objective_set, &view.statement.objective),
        },
    }
}

fn list(values: impl Iterator<Item = impl Into<Value>>) -> Value {
    Value::from(values.map(Into::into).collect::<Vec<Value>>())
}

/// A number as it was written, or its nearest float where a modelling language could not read that.
fn as_written(number: &Number) -> String {
    let underflows = number.value() == 0.0 && !number.is_zero();
    if number.is_fraction() || number.text().len() > MAX_NUMBER_LENGTH || underflows {
        return shortest(number.value()).into();
    }
    number.text().to_owned()
}

/// The parts of a statement that the model needs.
struct View<'a> {
    statement: &'a Arc<Statement>,
    needed: Vec<bool>,
}

impl View<'_> {
    fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.statement.symbols.iter().enumerate().filter(|(id, _)| self.needed[*id])
    }

    /// The parameters over a set that no formula derives.
    fn data(&self, set: SetId) -> impl Iterator<Item = SymbolId> {
        let is_data =
            |symbol: &Symbol| matches!(symbol.role, Role::Parameter { formula: None, .. });
        self.symbols()
            .filter(move |(_, symbol)| symbol.set == set && is_data(symbol))
            .map(|(id, _)| id)
    }

    fn needed_sets(&self) -> impl Iterator<Item = SetId> {
        let mut needed = vec![false; self.statement.sets.len()];
        for (_, symbol) in self.symbols() {
            needed[symbol.set] = true;
            for formula in symbol.formulas() {
                if let Expr::If(..) = formula {
                    formula.walk(&mut |part| {
                        if let Expr::If(condition, ..) = part {
                            needed[condition.set] = true;
                        }
                    });
                }
            }
        }
        for family in &self.statement.constraints {
            needed[family.set] = true;
        }
        // The way back asks which items have an angle, even if none has.
        needed[self.statement.set_named("TURNING")] = true;
        needed[self.statement.set_named(SCALAR)] = false;
        (0..needed.len()).filter(move |set| needed[*set])
    }

    fn formula(&self, set: SetId, expr: &Expr) -> Value {
        Value::from_object(Formula { statement: self.statement.clone(), set, expr: expr.clone() })
    }

    /// A set's name and the names of its indices, or none for a scalar.
    fn domain(&self, set: SetId) -> Option<Value> {
        let set = &self.statement.sets[set];
        (set.name != SCALAR).then(|| context! { name => set.name, indices => set.indices.clone() })
    }

    fn set(&self, id: SetId, start: &Packing) -> Value {
        let set = &self.statement.sets[id];
        let columns: Vec<SymbolId> = self.data(id).collect();
        let names = columns.iter().map(|column| self.statement.symbols[*column].name.as_str());
        let names = list(names);
        let written = ["ITEMS", "EGGS"].contains(&set.name).then(|| start.clone());
        let table = Table { statement: self.statement.clone(), set: id, columns, written };
        context! {
            name => set.name,
            comment => set.comment,
            indices => set.indices.clone(),
            size => set.tuples.len(),
            columns => names,
            rows => Value::make_object_iterable(table, |table| {
                Box::new((0..table.statement.sets[table.set].tuples.len()).map(|row| table.row(row)))
            }),
        }
    }

    fn scalar(&self, id: SymbolId) -> Value {
        let symbol = &self.statement.symbols[id];
        context! { name => symbol.name.as_str(), value => shortest(values(symbol)[0]).as_str() }
    }

    fn declaration(&self, symbol: &Symbol) -> Value {
        let formula = |expr: Option<&Expr>| expr.map(|expr| self.formula(symbol.set, expr));
        let (kind, [defined, lower, upper, start]) = match &symbol.role {
            Role::Parameter { formula, .. } => ("parameter", [formula.as_ref(), None, None, None]),
            Role::Definition { formula, .. } => ("definition", [Some(formula), None, None, None]),
            Role::Variable(its) => {
                ("variable", [None, its.lower.as_ref(), its.upper.as_ref(), Some(&its.start)])
            }
        };
        context! {
            kind,
            name => symbol.name.as_str(),
            comment => symbol.comment.as_str(),
            set => self.domain(symbol.set),
            formula => formula(defined),
            lower => formula(lower),
            upper => formula(upper),
            start => formula(start),
        }
    }

    fn constraints(&self) -> impl Iterator<Item = Value> {
        self.statement.constraints.iter().map(|family| {
            context! {
                name => family.name.as_str(),
                comment => family.comment.as_str(),
                set => self.domain(family.set),
                left => self.formula(family.set, &family.left),
                relation => family.relation.sign(),
                right => self.formula(family.set, &family.right),
            }
        })
    }
}

fn values(symbol: &Symbol) -> &[f64] {
    if let Role::Parameter { values, .. } = &symbol.role { values } else { &[] }
}

/// A set's members with their data. Rows are made as the template asks for them.
struct Table {
    statement: Arc<Statement>,
    set: SetId,
    columns: Vec<SymbolId>,
    /// For the items, the packing whose digits are to be kept.
    written: Option<Packing>,
}

impl Table {
    fn row(&self, position: usize) -> Value {
        let set = &self.statement.sets[self.set];
        let indices = set.tuples[position][..set.indices.len()].iter().map(ToString::to_string);
        list(indices.chain(self.columns.iter().map(|column| self.cell(*column, position))))
    }

    fn cell(&self, column: SymbolId, position: usize) -> String {
        let symbol = &self.statement.symbols[column];
        let value = values(symbol)[position];
        let written = self.written.as_ref().and_then(|packing| {
            let index = self.statement.sets[self.set].tuples[position][0] as usize - 1;
            written_number(packing, index, &symbol.name).filter(|number| number.value() == value)
        });
        written.map_or_else(|| shortest(value).into(), as_written)
    }
}

/// The number in a packing that an item's parameter came from, if there is one.
fn written_number<'a>(packing: &'a Packing, index: usize, parameter: &str) -> Option<&'a Number> {
    let placement = &packing.placements()[index];
    Some(match (parameter, packing.items()[index].shape(), placement.angle()) {
        ("a", ExactShape::Egg(egg), _) => egg.a(),
        ("b", ExactShape::Egg(egg), _) => egg.b(),
        ("t", ExactShape::Egg(egg), _) => egg.t(),
        ("x0", ..) => placement.x(),
        ("y0", ..) => placement.y(),
        ("theta0", _, Angle::Radians(theta)) => theta,
        _ => return None,
    })
}
