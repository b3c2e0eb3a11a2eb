//! XML: a workbook's element by element, as a tree of a long sheet would take gigabytes, and others' as a tree.

use std::borrow::Cow;

use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::archive::Archive;
use crate::formats::syntax::text::TOO_DEEP;
use crate::formats::syntax::tree::{Entry, MOST_VALUES, Node, TOO_MANY_VALUES, Value};
use crate::problem::excerpt;

const MOST_ATTRIBUTES: usize = 64;

/// An element that has begun. Names are without their prefixes.
#[derive(Default)]
pub struct Tag<'a> {
    pub name: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    text: Cow<'a, str>,
}

impl<'a> Tag<'a> {
    /// An attribute, or nothing where it is absent.
    pub fn get(&self, name: &str) -> Cow<'a, str> {
        let found = self.attributes.iter().find(|(own, _)| *own == name);
        found.map_or("".into(), |(_, value)| unescaped(value))
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(&*self.get(name), "1" | "true")
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, _)) = text.split_once('&') else { return text.into() };
    let mut plain = first.to_owned();
    for (start, _) in text.match_indices('&') {
        let end = text[start + 1..].find('&').map_or(text.len(), |length| start + 1 + length);
        let mut stream = Stream::from(&text[start..end]);
        match stream.try_consume_reference() {
            Some(Reference::Char(letter)) => {
                plain.push(letter);
                plain += &text[start + stream.pos()..end];
            }
            _ => plain += &text[start..end],
        }
    }
    plain.into()
}

/// Calls `on_end` as each element of a member ends, with those around it, from the outermost in.
pub fn each_element(
    archive: &Archive,
    member: &str,
    mut on_end: impl FnMut(&Tag, &[Tag]) -> Parsed<()>,
) -> Parsed<()> {
    let bad = |why: &str| -> Fault { malformed(format!("`{}` {why}", excerpt(member))) };
    let text = String::from_utf8(archive.unpack(member)?).map_err(|_| bad("is not UTF-8"))?;
    each_in(&text, bad, |tag, outer| on_end(tag, outer))
}

/// A map of the root element. An element is a map of its attributes and its children, or else its text.
pub fn parse_xml(text: &str) -> Parsed<Node<'_>> {
    let ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |part: &str| {
        let offset = part.as_ptr().addr() - text.as_ptr().addr();
        ends.partition_point(|end| *end < offset) as u32 + 1
    };
    let (mut levels, mut values) = (vec![Vec::<Entry>::new(); 66], 0);
    let bad = |why: &str| malformed(format!("the file {why}"));
    each_in(text, bad, |tag, outer| {
        values += 1 + tag.attributes.len();
        match tag.attributes.len() {
            _ if values > MOST_VALUES => return Err(TOO_MANY_VALUES.into()),
            MOST_ATTRIBUTES => return Err(bad("has an element with too many attributes")),
            _ => {}
        }
        let line = line_of(tag.name);
        let attributes = tag.attributes.iter().map(|(name, value)| {
            (Cow::from(*name), Node { line, value: Value::Scalar(unescaped(value)) })
        });
        let entries: Vec<_> = attributes.chain(levels[outer.len() + 1].drain(..)).collect();
        let value =
            if entries.is_empty() { Value::Scalar(tag.text.clone()) } else { Value::Map(entries) };
        levels[outer.len()].push((tag.name.into(), Node { line, value }));
        Ok(())
    })?;
    Ok(Node::map(levels.swap_remove(0)))
}

fn each_in<'a>(
    text: &'a str,
    bad: impl Fn(&str) -> Fault,
    mut on_end: impl FnMut(&Tag<'a>, &[Tag<'a>]) -> Parsed<()>,
) -> Parsed<()> {
    let mut open: Vec<Tag> = Vec::new();
    for token in Tokenizer::from(text) {
        let token = token.map_err(|error| bad(&format!("is not valid XML: {error}")))?;
        let depth = open.len();
        match (token, open.last_mut()) {
            (Token::DtdStart { .. }, _) => {
                return Err(bad("declares XML entities, which are not read"));
            }
            (Token::ElementStart { .. }, _) if depth == 64 => return Err(TOO_DEEP.into()),
            (Token::ElementStart { local, .. }, _) => {
                open.push(Tag { name: local.as_str(), ..Tag::default() })
            }
            (Token::Attribute { local, value, .. }, Some(tag))
                if tag.attributes.len() < MOST_ATTRIBUTES =>
            {
                tag.attributes.push((local.as_str(), value.as_str()));
            }
            (Token::Text { text } | Token::Cdata { text, .. }, Some(tag)) => {
                if tag.text.len() + text.len() > 16 << 20 {
                    return Err(bad("has a text that is past the limit of 16 MB"));
                }
                let is_escaped = matches!(token, Token::Text { .. });
                tag.text +=
                    if is_escaped { unescaped(text.as_str()) } else { text.as_str().into() };
            }
            (Token::ElementEnd { end: ElementEnd::Close(_, name), .. }, Some(tag))
                if name != tag.name =>
            {
                return Err(bad("is not valid XML: its tags do not match"));
            }
            (Token::ElementEnd { end: ElementEnd::Close(..) | ElementEnd::Empty, .. }, Some(_)) => {
                on_end(&open[depth - 1], &open[..depth - 1])?;
                open.pop();
            }
            _ => {}
        }
    }
    if open.is_empty() { Ok(()) } else { Err(bad("is cut off")) }
}
