//! A workbook's XML, element by element. A tree of a long sheet would take gigabytes.

use std::borrow::Cow;

use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::archive::Archive;
use crate::formats::syntax::text::TOO_DEEP;
use crate::problem::excerpt;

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
    let mut open: Vec<Tag> = Vec::new();
    for token in Tokenizer::from(text.as_str()) {
        let token = token.map_err(|error| bad(&format!("is not valid XML: {error}")))?;
        let depth = open.len();
        match (token, open.last_mut()) {
            (Token::DtdStart { .. }, _) => {
                return Err(bad("declares XML entities, as no workbook does"));
            }
            (Token::ElementStart { .. }, _) if depth == 64 => return Err(TOO_DEEP.into()),
            (Token::ElementStart { local, .. }, _) => {
                open.push(Tag { name: local.as_str(), ..Tag::default() })
            }
            (Token::Attribute { local, value, .. }, Some(tag)) if tag.attributes.len() < 64 => {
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
