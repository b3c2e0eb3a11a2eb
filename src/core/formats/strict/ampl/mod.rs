//! AMPL data: the items, poses and container of the .dat that `export` writes.

pub mod tokens;

use crate::formats::account::Leftover;
use crate::formats::build::{
    ContainerKeys, Field, Reading, Record, checked_name, own_key, repeated_key, value_of,
};
use crate::formats::error::{Parsed, TOO_MANY_ITEMS, malformed};
use crate::formats::spec::parse_container;
use crate::formats::syntax::{MOST_CELLS, TOO_WIDE, is_numeral, lines, whole};
use crate::problem::limits::MAX_ITEMS;
use crate::problem::{Number, excerpt};
use tokens::{Tokens, unquote};

/// A model of version 2 has corners and bounds in floats, and no `exact_container` before them.
const NOT_EXACT: &str = "this is a model's data, which lacks the exact shapes and rules: give the instance, or the packing that the model's script wrote";

pub fn is_data(text: &str) -> bool {
    lines(text).take(1_000).any(|line| {
        let line = line.text.trim_start();
        line.starts_with("param:") || line.starts_with("param ") && line.contains(':')
    })
}

/// The field that an indexed parameter gives. The model calls its starting pose x0, y0, theta0.
fn field_of(parameter: &str) -> Option<Field> {
    match parameter {
        "item_name" => Some(Field::Name),
        "x0" | "y0" | "theta0" => Field::named(parameter.trim_end_matches('0')),
        _ => Field::named(parameter).filter(|field| *field != Field::Name),
    }
}

fn text_of(token: &str) -> Parsed<String> {
    checked_name(token).map(unquote)
}

struct DataReader<'t, 'r, 'a> {
    tokens: Tokens<'t>,
    reading: &'r mut Reading<'a>,
    /// Each item's first line and record. Several statements may add to it.
    records: Vec<(usize, Record)>,
    container: ContainerKeys,
    center: [Option<Number>; 2],
    /// The line of `set ITEMS`, and its number of members.
    members: Option<(usize, usize)>,
    /// Whether a model's data is there too, so that parameters which are not read are no surprise.
    is_model: bool,
    /// Whether it has a `format`, as the files that we write do.
    is_ours: bool,
    /// Whether its `format` is 2 or more, and so the items may have every key.
    has_all_keys: bool,
    ignored: Vec<&'t str>,
}

pub fn read_data(text: &str, reading: &mut Reading) -> Parsed<()> {
    let mut reader = DataReader {
        tokens: Tokens::new(text),
        reading,
        records: Vec::new(),
        container: ContainerKeys::default(),
        center: [None, None],
        members: None,
        is_model: false,
        is_ours: false,
        has_all_keys: false,
        ignored: Vec::new(),
    };
    while let Some(keyword) = reader.tokens.start() {
        reader.statement(keyword).map_err(|fault| fault.at(reader.tokens.line))?;
    }
    reader.finish()
}

impl<'t> DataReader<'t, '_, '_> {
    fn statement(&mut self, keyword: &str) -> Parsed<()> {
        match keyword {
            ";" => Ok(()),
            "data" | "end" => self.tokens.skip_statement(),
            "set" => self.set(),
            "var" => match self.tokens.next()? {
                name if name == ":" || field_of(name).is_some() => {
                    Err(malformed("poses and sizes are read from `param`, and not from `var`"))
                }
                name => self.ignore(name),
            },
            "param" => match self.tokens.next()? {
                ":" => self.table(),
                name => self.parameter(name),
            },
            _ => Err(malformed(format!("expected `param` or `set`, not `{}`", excerpt(keyword)))),
        }
    }

    /// `set ITEMS := 1 2 3;` states the number of items.
    fn set(&mut self) -> Parsed<()> {
        if self.tokens.next()? != "ITEMS" {
            return self.tokens.skip_statement();
        }
        let (line, mut members) = (self.tokens.line, 0_usize);
        loop {
            match self.tokens.next()? {
                ";" => break,
                range if range.contains("..") => return self.tokens.skip_statement(),
                token => members += usize::from(is_numeral(token)),
            }
        }
        self.members = Some((line, members));
        Ok(())
    }

    /// `param: ITEMS: a b := 1 0.5 0.4 ...;`, where the set's name is optional.
    fn table(&mut self) -> Parsed<()> {
        let mut names = Vec::new();
        loop {
            match self.tokens.next()? {
                ":=" => return self.rows(&names),
                ":" if names == ["ITEMS"] => names.clear(),
                ":" => return self.ignore(names.first().copied().unwrap_or(":")),
                ";" => return Err(malformed("the table lacks its `:=`")),
                _ if names.len() == MOST_CELLS => return Err(TOO_WIDE.into()),
                name => names.push(name),
            }
        }
    }

    fn rows(&mut self, names: &[&'t str]) -> Parsed<()> {
        let key_of = |name| own_key(name).filter(|_| self.has_all_keys);
        let fields: Vec<_> = names.iter().map(|name| (field_of(name), key_of(name))).collect();
        let unknown = names.iter().zip(&fields).filter(|(_, column)| **column == (None, None));
        self.ignored.extend(unknown.map(|(name, _)| *name));
        loop {
            let position = match self.tokens.next()? {
                ";" => return Ok(()),
                index => self.position(index)?,
            };
            for (field, key) in &fields {
                let record = &mut self.records[position].1;
                match (field, self.tokens.next()?) {
                    (_, ";") => return Err(malformed("the table's last row lacks a value")),
                    (_, ".") => {}
                    (None, value) => {
                        if let Some(key) = key {
                            let value = value_of(key, &unquote(value), &mut self.reading.numerals)?;
                            record.put_other(key, value)?;
                        }
                    }
                    (Some(Field::Name), name) => record.name = Some(text_of(name)?.into()),
                    (Some(field), value) => {
                        record.put(*field, self.reading.number(field.key(), value)?)?
                    }
                }
            }
        }
    }

    /// Where the item of an index is kept. A new item takes the next index.
    fn position(&mut self, index: &str) -> Parsed<usize> {
        let next = self.records.len() + 1;
        match whole(&self.reading.number("index", index)?).map(|index| index as usize) {
            Some(known) if (1..next).contains(&known) => return Ok(known - 1),
            Some(new) if new == next && new <= MAX_ITEMS => {}
            Some(new) if new == next => return Err(TOO_MANY_ITEMS.into()),
            _ => {
                let found = excerpt(index);
                return Err(malformed(format!(
                    "expected item {next}, not {found}: is a value missing?"
                )));
            }
        }
        self.records.push((self.tokens.line, Record::default()));
        Ok(next - 1)
    }

    fn parameter(&mut self, name: &'t str) -> Parsed<()> {
        const SCALARS: [&str; 13] = [
            "exact_container",
            "format",
            "name",
            "shape",
            "sides",
            "apothem",
            "circumradius",
            "side",
            "radius",
            "width",
            "height",
            "center_x",
            "center_y",
        ];
        // Every exported model bounds its container's size.
        self.is_model |= matches!(name, "d_min" | "R_min" | "W_min" | "RX_min" | "S_min");
        if self.has_all_keys
            && self.reading.container.is_none()
            && !matches!(name, "name" | "exact_container")
        {
            return Err(malformed(NOT_EXACT));
        }
        let is_scalar =
            SCALARS.contains(&name) || self.has_all_keys && matches!(name, "clearance" | "margin");
        if !is_scalar && field_of(name).is_none() {
            return self.ignore(name);
        }
        if !matches!(self.tokens.next()?, ":=" | "=") {
            return Err(malformed(format!("expected `:=` after {name}")));
        }
        if !is_scalar {
            return self.rows(&[name]);
        }
        let value = self.tokens.next()?;
        self.scalar(name, value)?;
        match self.tokens.next()? {
            ";" => Ok(()),
            _ => Err(malformed(format!("{name} takes one value, and then `;`"))),
        }
    }

    fn scalar(&mut self, name: &str, value: &str) -> Parsed<()> {
        match name {
            "format" => {
                self.reading.check_version(value)?;
                self.is_ours = true;
                self.has_all_keys = self.reading.number(name, value)?.value() > 1.0;
            }
            "exact_container" => self.reading.container = Some(parse_container(&unquote(value))?),
            "clearance" | "margin" => self.reading.set_gap(name, value)?,
            "name" => self.reading.name = Some(text_of(value)?),
            "center_x" | "center_y" => {
                let coordinate = &mut self.center[usize::from(name == "center_y")];
                if coordinate.replace(self.reading.number(name, value)?).is_some() {
                    return Err(repeated_key(name));
                }
            }
            _ => match self.container.admit(name)? {
                "shape" => self.container.shape = Some(text_of(value)?),
                key => self.container.numbers.push((key, self.reading.number(key, value)?)),
            },
        }
        Ok(())
    }

    fn ignore(&mut self, name: &'t str) -> Parsed<()> {
        self.ignored.push(name);
        self.tokens.skip_statement()
    }

    fn finish(mut self) -> Parsed<()> {
        if self.has_all_keys && (self.is_model || self.reading.container.is_none()) {
            return Err(malformed(NOT_EXACT));
        }
        let account = &mut self.reading.account;
        account.omits_more = true;
        if self.is_model {
            account.note("this is a model's data, so its poses are only the starting point");
        } else if let Some(first) = self.ignored.first() {
            account.warn(format!("ignored `{}` and any other unknown parameter", excerpt(first)));
            for name in &self.ignored {
                account.leave(Leftover::Key, 1, format!("parameter `{}`", excerpt(name)));
            }
        }
        if self.container.shape.is_some() || !self.container.numbers.is_empty() {
            let center = self.center.map(|coordinate| coordinate.unwrap_or(Number::ZERO));
            self.container.center = center.iter().any(|at| !at.is_zero()).then_some(center);
            self.reading.container = Some(self.container.finish()?);
        }
        if !self.is_ours && !self.is_model {
            self.reading.angles.distrust_theta();
        }
        let mut records = self.records.into_iter();
        records.try_for_each(|(line, record)| {
            self.reading.push(record).map_err(|fault| fault.at(line))
        })?;
        let Some((line, members)) = self.members else { return Ok(()) };
        self.reading.check_count(&members.to_string()).map_err(|fault| fault.at(line))
    }
}
