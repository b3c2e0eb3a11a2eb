//! A DXF's syntax: pairs of lines, a group code and its value, of which each code 0 starts an entity.

use std::collections::{HashMap, HashSet};

use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::syntax::drawing::contents::Bulk;
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::transform::Point;
use crate::problem::{Number, excerpt};

/// The name of the record that our own drawings have in their root dictionary.
pub const RECORD_KEY: &str = "OVALPACK";

/// Whether the first group that is no comment opens a section.
pub fn is_dxf(text: &str) -> bool {
    let first = groups(text.trim_start()).find(|(code, _)| *code != "999");
    first == Some(("0", "SECTION"))
}

fn groups(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut lines = text.split('\n').map(str::trim_ascii);
    std::iter::from_fn(move || lines.next().zip(lines.next()))
}

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    pub kind: &'a str,
    pub line: usize,
    /// Its groups after the first.
    pub body: &'a str,
}

impl<'a> Entity<'a> {
    /// Its own groups. Those after code 101 belong to an embedded object.
    pub fn groups(&self) -> impl Iterator<Item = (u16, &'a str)> {
        let coded = groups(self.body).filter_map(|(code, value)| Some((code.parse().ok()?, value)));
        coded.take_while(|(code, _)| *code != 101)
    }

    pub fn text(&self, code: u16) -> Option<&'a str> {
        self.groups().find(|(own, _)| *own == code).map(|(_, value)| value)
    }

    pub fn name(&self) -> String {
        unescaped_name(self.text(2).unwrap_or_default())
    }

    /// Whether its line type is a broken one, unless it takes that from its layer or block.
    pub fn is_dashed(&self) -> Option<bool> {
        let name = self.text(6).map(str::to_uppercase).filter(|name| !name.starts_with("BY"))?;
        Some(["DASH", "DOT", "CENTER", "HIDDEN", "PHANTOM"].iter().any(|word| name.contains(word)))
    }

    /// A flag or a count, which is 0 where it is absent.
    pub fn integer(&self, code: u16) -> Parsed<i64> {
        let Some(text) = self.text(code) else { return Ok(0) };
        text.parse().map_err(|_| {
            malformed(format!("group {code} must be a whole number, not `{}`", excerpt(text)))
        })
    }

    pub fn number(code: u16, text: &str) -> Parsed<Number> {
        text.parse().map_err(|invalid| Cause::Value(format!("group {code}").into(), invalid).into())
    }

    pub fn real_or(&self, code: u16, default: i32) -> Parsed<Real> {
        self.text(code).map_or(Ok(default.into()), |text| Ok(Real::of(&Self::number(code, text)?)))
    }

    pub fn real(&self, code: u16) -> Parsed<Real> {
        let missing = || malformed(format!("the {} lacks its group {code}", self.kind));
        Ok(Real::of(&Self::number(code, self.text(code).ok_or_else(missing)?)?))
    }

    pub fn float_or(&self, code: u16, default: f64) -> Parsed<f64> {
        self.text(code).map_or(Ok(default), |text| Ok(Self::number(code, text)?.value()))
    }

    /// The values of all its groups with this code.
    pub fn floats(&self, code: u16) -> Parsed<Vec<f64>> {
        let own = self.groups().filter(|(own, _)| *own == code);
        own.map(|(_, text)| Ok(Self::number(code, text)?.value())).collect()
    }

    /// The point whose x has this code.
    pub fn point(&self, code: u16) -> Parsed<Point> {
        Ok([self.real(code)?, self.real(code + 10)?])
    }

    pub fn point_or_origin(&self, code: u16) -> Parsed<Point> {
        Ok([self.real_or(code, 0)?, self.real_or(code + 10, 0)?])
    }
}

pub struct Block<'a> {
    pub head: Entity<'a>,
    pub entities: Vec<Entity<'a>>,
}

/// The parts of a file that decide what its model space shows. Names are in upper case.
#[derive(Default)]
pub struct Sections<'a> {
    pub entities: Vec<Entity<'a>>,
    pub blocks: HashMap<String, Block<'a>>,
    pub frozen_layers: HashSet<String>,
    pub layers_off: HashSet<String>,
    pub dashed_layers: HashSet<String>,
    /// The handles of the dictionaries by which an INSERT is clipped.
    pub filters: HashSet<&'a str>,
    /// In millimetres.
    pub unit: Option<Real>,
    pub record: Option<Vec<u8>>,
}

impl<'a> Sections<'a> {
    pub fn of(text: &'a str) -> Parsed<Self> {
        let mut sections = Self::default();
        let (mut section, mut block) = (None, None);
        let mut bulk = Bulk::default();
        each_entity(text, |entity| {
            bulk = (bulk + Bulk::of_entity(false, 0)).check()?;
            match (entity.kind, section) {
                ("SECTION", _) => {
                    section = Some(entity.text(2).unwrap_or_default());
                    sections.unit = sections.unit.take().or_else(|| unit_of(&entity));
                }
                ("XRECORD", Some("OBJECTS")) if entity.text(1) == Some(RECORD_KEY) => {
                    let hex = entity.groups().filter(|(code, _)| *code == 310).map(|(_, hex)| hex);
                    let pairs =
                        hex.flat_map(|hex| (0..hex.len()).step_by(2).map(|at| hex.get(at..at + 2)));
                    sections.record =
                        Some(pairs.filter_map(|it| u8::from_str_radix(it?, 16).ok()).collect());
                }
                ("ENDSEC", _) => section = None,
                ("LAYER", Some("TABLES")) => sections.add_layer(entity)?,
                ("BLOCK", Some("BLOCKS")) => block = Some(Block { head: entity, entities: vec![] }),
                ("ENDBLK", Some("BLOCKS")) => {
                    let named = block.take().map(|block| (block.head.name(), block));
                    if let Some(old) =
                        named.and_then(|(name, block)| sections.blocks.insert(name, block))
                        && !old.entities.is_empty()
                    {
                        return Err(malformed(format!(
                            "the block `{}` is defined twice",
                            excerpt(&old.head.name())
                        )));
                    }
                }
                (_, Some("BLOCKS")) => block.iter_mut().for_each(|all| all.entities.push(entity)),
                ("DICTIONARY", Some("OBJECTS"))
                    if entity.groups().any(|it| it == (3, "ACAD_FILTER")) =>
                {
                    sections.filters.extend(entity.text(5));
                }
                (_, Some("ENTITIES")) => sections.entities.push(entity),
                ("EOF", None) | (_, Some(_)) => {}
                (kind, None) => {
                    return Err(malformed(format!("`{}` is in no SECTION", excerpt(kind))));
                }
            }
            Ok(())
        })?;
        match section {
            Some(name) => Err(malformed(format!("the file is cut off in {}", excerpt(name)))),
            None => Ok(sections),
        }
    }

    fn add_layer(&mut self, layer: Entity) -> Parsed<()> {
        if layer.integer(70)? & 1 == 1 {
            self.frozen_layers.insert(layer.name());
        }
        if layer.is_dashed() == Some(true) {
            self.dashed_layers.insert(layer.name());
        }
        // A layer is switched off by negating its colour.
        if layer.integer(62)? < 0 {
            self.layers_off.insert(layer.name());
        }
        Ok(())
    }
}

/// The unit that a header's `$INSUNITS` names, in millimetres.
fn unit_of(header: &Entity) -> Option<Real> {
    const UNITS: &str =
        "- 25.4 304.8 1609344 1 10 1000 1e6 0.0000254 0.0254 914.4 1e-7 1e-6 0.001 100";
    let (_, code) = header.groups().skip_while(|group| *group != (9, "$INSUNITS")).nth(1)?;
    Some(Real::of(&UNITS.split(' ').nth(code.parse().ok()?)?.parse().ok()?))
}

fn each_entity<'a>(text: &'a str, mut take: impl FnMut(Entity<'a>) -> Parsed<()>) -> Parsed<()> {
    let mut lines = text.split_inclusive('\n').zip(1..).peekable();
    let mut end = 0;
    while let Some((blank, _)) = lines.next_if(|(line, _)| line.trim().is_empty()) {
        end += blank.len();
    }
    let mut open: Option<Entity> = None;
    let mut close = |entity: Option<Entity<'a>>, end: usize| {
        let Some(entity) = entity else { return Ok(()) };
        let body = &entity.body[..entity.body.len() - (text.len() - end)];
        take(Entity { body, ..entity }).map_err(|fault: Fault| fault.at(entity.line))
    };
    while let Some(((code, line), (value, _))) = lines.next().zip(lines.next()) {
        let start = end;
        end += code.len() + value.len();
        match (code.trim_ascii().parse::<i16>(), value.trim_ascii()) {
            (Ok(0), "EOF") => return close(open, start),
            (Ok(0), kind) => {
                close(open.replace(Entity { kind, line: line + 1, body: &text[end..] }), start)?;
            }
            (Ok(_), _) => {}
            (Err(_), _) if text[start..].trim().is_empty() => break,
            (Err(_), _) => {
                let what = format!("expected a DXF's group code, not `{}`", excerpt(code.trim()));
                return Err(malformed(what).at(line));
            }
        }
    }
    close(open, end)
}

/// A name in upper case, where `\U+0414` is a letter that the code page lacks.
pub fn unescaped_name(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (code, rest) = part.split_at_checked(4).unwrap_or(("", part));
        plain.extend(u32::from_str_radix(code, 16).ok().and_then(char::from_u32));
        plain += rest;
    }
    plain.to_uppercase()
}
