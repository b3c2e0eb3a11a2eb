//! Our CSV: one rectangular table, whose first row also holds what concerns the whole file.

use std::borrow::Cow;
use std::io::{self, Write};

use super::content::{Content, Row};
use super::mapping::{Syntax, container_mapping};
use crate::formats::syntax::guard_formula;
use crate::problem::{Parameters, Value};

/// A row's cell, if it has anything to say of the key. `keys` are the row's own.
fn cell<'a>(row: Row<'a>, keys: &'a Parameters, key: &str) -> Option<Cow<'a, str>> {
    match key {
        "count" => row.placement.is_none().then(|| row.count.to_string().into()),
        "name" => row.item.name().map(guard_formula),
        _ => keys.0.iter().find(|(own, _)| *own == key).map(|(_, value)| match value {
            Value::Word(word) => word.as_str().into(),
            _ => Syntax::Yaml.value(value),
        }),
    }
}

pub fn write_table(content: Content, delimiter: u8, sink: &mut dyn Write) -> io::Result<()> {
    let mut columns = content.used_keys();
    columns.extend(content.rows().any(|row| row.placement.is_none()).then_some("count"));
    columns.extend(content.rows().any(|row| row.item.name().is_some()).then_some("name"));
    let mut facts = vec![("container", container_mapping(content.instance.container()))];
    facts.extend(content.instance.spacing().entries().map(|(key, gap)| (key, gap.to_string())));
    facts.push(("rows", content.rows().count().to_string()));
    facts.push(("ovalpack_format", content.version().to_string()));
    facts.splice(
        ..0,
        content.instance.name().map(|name| ("title", guard_formula(name).into_owned())),
    );

    // Without a byte-order mark, Excel takes UTF-8 for a legacy code page.
    let names = content.rows().map(|row| row.item.name()).chain([content.instance.name()]);
    if names.flatten().any(|name| !name.is_ascii()) {
        sink.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = csv::WriterBuilder::new().delimiter(delimiter).from_writer(sink);
    let headings = columns.iter().copied().chain(facts.iter().map(|fact| fact.0));
    table.write_record(headings).map_err(into_io)?;
    for row in content.rows() {
        let keys = row.keys();
        for key in &columns {
            table
                .write_field(cell(row, &keys, key).unwrap_or_default().as_bytes())
                .map_err(into_io)?;
        }
        let only_once = facts.iter_mut().map(|fact| std::mem::take(&mut fact.1));
        table.write_record(only_once).map_err(into_io)?;
    }
    table.flush()
}

/// Keeps the kind of an output error, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
