//! Writes our format, one item to a line.

use std::io::{self, Write};

use super::content::Content;
use super::mapping::{Syntax, container_mapping};
use crate::formats::syntax::quoted;

pub fn write_yaml(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(sink, "format: {}", content.version())?;
    if let Some(name) = content.instance.name() {
        writeln!(sink, "name: {}", Syntax::Yaml.text(name))?;
    }
    writeln!(sink, "container: {}", container_mapping(content.instance.container()))?;
    for (key, gap) in content.instance.spacing().entries() {
        writeln!(sink, "{key}: {gap}")?;
    }
    writeln!(sink, "items:")?;
    Syntax::Yaml.items(content).try_for_each(|item| writeln!(sink, "  - {item}"))
}

pub fn write_json(content: Content, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(sink, "{{\n  \"format\": {},", content.version())?;
    if let Some(name) = content.instance.name() {
        writeln!(sink, "  \"name\": {},", quoted(name))?;
    }
    let container = Syntax::Json.container(content.instance.container());
    writeln!(sink, "  \"container\": {container},")?;
    for (key, gap) in content.instance.spacing().entries() {
        writeln!(sink, "  \"{key}\": {},", Syntax::Json.number(gap))?;
    }
    write!(sink, "  \"items\": [")?;
    for (position, item) in Syntax::Json.items(content).enumerate() {
        write!(sink, "{}\n    {item}", if position == 0 { "" } else { "," })?;
    }
    writeln!(sink, "\n  ]\n}}")
}
