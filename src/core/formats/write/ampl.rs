//! Writes AMPL data. Version 1 has a model's names for eggs, and version 2 a column for each key.

use std::io::{self, Write};

use super::content::Content;
use super::mapping::{Syntax, container_mapping};
use crate::problem::{Number, Value};

/// A user's text as the inside of a JSON string, in printable ASCII with no apostrophe. It is then
/// safe in a comment and between either kind of quote, in AMPL, Python, YAML and JSON.
pub fn escaped(text: &str) -> String {
    let escape = |code: u16| match u8::try_from(code) {
        Ok(b'\n') => "\\n".to_owned(),
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') if byte != b'\'' => char::from(byte).to_string(),
        _ => format!("\\u{code:04x}"),
    };
    text.encode_utf16().map(escape).collect()
}

/// Whether version 2 would need a quotient as a number. Rounding it would spoil an exact fit.
pub fn needs_quotients(content: Content) -> bool {
    let is_quotient =
        |(_, value): (_, Value)| matches!(value, Value::Number(it) if it.is_fraction());
    content.version() >= 2
        && (content.rows().flat_map(|row| row.keys().0).any(is_quotient)
            || content.instance.spacing().entries().any(|(_, gap)| gap.is_fraction()))
}

pub fn write_data(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    let version = content.version();
    writeln!(sink, "# Items and their container. Written by ovalpack.\ndata;\n")?;
    writeln!(sink, "param format := {version};")?;
    if let Some(name) = content.instance.name() {
        writeln!(sink, "param name := '{}';", escaped(name))?;
    }
    if version == 1 {
        write_eggs(content, sink)?
    } else {
        write_keys(content, sink)?
    }
    write_names(content, sink)
}

fn token(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Word(word) => format!("'{word}'"),
        Value::Numbers(_) | Value::Points(_) | Value::List(_) => {
            format!("'{}'", Syntax::Yaml.value(value))
        }
    }
}

fn write_eggs(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    for (key, value) in content.instance.container().parameters().0 {
        match &value {
            Value::Numbers(center) => {
                let mut both = ["center_x", "center_y"].iter().zip(center.iter());
                both.try_for_each(|(key, at): (_, &Number)| {
                    writeln!(sink, "param {key} := {at};")
                })?;
            }
            _ => writeln!(sink, "param {key} := {};", token(&value))?,
        }
    }
    let pose = if content.placements.is_empty() { "" } else { " x0 y0 theta0" };
    writeln!(sink, "\nparam: ITEMS: a b p t{pose} :=")?;
    for (index, egg) in content.eggs().enumerate() {
        write!(sink, "  {} {} {} {} {}", index + 1, egg.a(), egg.b(), egg.p(), egg.t())?;
        match content.placements.get(index) {
            Some(at) => writeln!(sink, " {} {} {}", at.x(), at.y(), at.angle().entry().1)?,
            None => writeln!(sink)?,
        }
    }
    writeln!(sink, ";")
}

/// Items and containers share their keys, so the container is one string. `.` is AMPL's empty cell.
fn write_keys(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(
        sink,
        "param exact_container := '{}';",
        container_mapping(content.instance.container())
    )?;
    for (key, gap) in content.instance.spacing().entries() {
        writeln!(sink, "param {key} := {gap};")?;
    }
    let columns = content.used_keys();
    writeln!(sink, "\nparam: ITEMS: {} :=", columns.join(" "))?;
    let mut numbers = 1..;
    for row in content.rows() {
        let keys = row.keys();
        let cell = |key: &&str| {
            keys.0.iter().find(|(own, _)| own == key).map_or(".".into(), |it| token(&it.1))
        };
        let cells = columns.iter().map(cell).collect::<Vec<_>>().join(" ");
        numbers
            .by_ref()
            .take(row.count)
            .try_for_each(|number: usize| writeln!(sink, "  {number} {cells}"))?;
    }
    writeln!(sink, ";")
}

fn write_names(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    let numbered = (1..).zip(content.instance.items().iter().chain(content.instance.keep_outs()));
    let mut names =
        numbered.filter_map(|(index, item): (usize, _)| Some((index, item.name()?))).peekable();
    if names.peek().is_some() {
        writeln!(sink, "\nparam item_name :=")?;
        names.try_for_each(|(index, name)| writeln!(sink, "  {index} '{}'", escaped(name)))?;
        writeln!(sink, ";")?;
    }
    Ok(())
}
