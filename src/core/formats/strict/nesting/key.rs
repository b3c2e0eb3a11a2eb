//! A tree that remembers which of its keys were read, so that none of the others is forgotten.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use crate::formats::account::{Account, Leftover};
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::syntax::{Node, Value, whole};
use crate::problem::{Invalid, Number, excerpt};

/// The address of each node that was read, and whether all that is in it counts as read too.
pub type Seen = RefCell<HashMap<usize, bool>>;

/// A value, under the name that it or its list has.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub name: &'a str,
    pub node: &'a Node<'a>,
    seen: &'a Seen,
}

/// Whether two names differ only in letter case and punctuation.
pub fn is_same(one: &str, other: &str) -> bool {
    let folded = |letter: char| letter.is_alphanumeric().then(|| letter.to_ascii_lowercase());
    one.chars().filter_map(folded).eq(other.chars().filter_map(folded))
}

impl<'a> Key<'a> {
    pub fn root(node: &'a Node<'a>, seen: &'a Seen) -> Self {
        Self { name: "the file", node, seen }
    }

    fn address(self) -> usize {
        std::ptr::from_ref(self.node).addr()
    }

    /// A null is as good as absent.
    fn entries(self) -> impl Iterator<Item = Self> {
        let given = self.node.entries().iter().filter(|(_, node)| node.value != Value::Null);
        given.map(move |(name, node)| Self { name, node, ..self })
    }

    /// The values of a key that may be repeated, as XML's elements are.
    pub fn all(self, name: &str) -> Vec<Self> {
        let found: Vec<_> = self.entries().filter(|key| is_same(key.name, name)).collect();
        for key in &found {
            self.seen.borrow_mut().entry(key.address()).or_default();
        }
        found
    }

    pub fn get(self, name: &str) -> Parsed<Option<Self>> {
        match self.all(name)[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [_, second, ..] => Err(second.refuse("is repeated, and only one can be read")),
        }
    }

    pub fn need(self, name: &str) -> Parsed<Self> {
        self.get(name)?.ok_or_else(|| self.refuse(&format!("needs `{name}`")))
    }

    /// Counts it and all that is in it as accounted for.
    pub fn pass_over(self) {
        self.seen.borrow_mut().insert(self.address(), true);
    }

    pub fn refuse(self, why: &str) -> Fault {
        let quote = if self.name.contains(' ') { "" } else { "`" };
        self.node.blame(malformed(format!("{quote}{}{quote} {why}", excerpt(self.name))))
    }

    /// Places a failed check at this value.
    pub fn check<T>(self, outcome: Result<T, Invalid>) -> Parsed<T> {
        outcome.map_err(|invalid| self.node.blame(invalid.into()))
    }

    pub fn list(self) -> Parsed<Vec<Self>> {
        match &self.node.value {
            Value::List(all) => Ok(all.iter().map(|node| Self { node, ..self }).collect()),
            _ => Err(self.refuse("must be a list")),
        }
    }

    /// The list under a key, which is empty if that is absent.
    pub fn list_of(self, name: &str) -> Parsed<Vec<Self>> {
        self.get(name)?.map_or(Ok(Vec::new()), Self::list)
    }

    pub fn text(self) -> Parsed<&'a str> {
        self.node.text().map(str::trim).ok_or_else(|| self.refuse("must be a number or a word"))
    }

    /// The number that some of its text is.
    pub fn number_in(self, text: &str) -> Parsed<Number> {
        let blame = |invalid| self.node.blame(Cause::Value(self.name.into(), invalid).into());
        text.parse().map_err(blame)
    }

    pub fn number(self) -> Parsed<Number> {
        self.number_in(self.text()?)
    }

    pub fn numbers(self) -> Parsed<Vec<Number>> {
        self.list()?.into_iter().map(Self::number).collect()
    }

    pub fn number_or_zero(self, name: &str) -> Parsed<Number> {
        self.get(name)?.map_or(Ok(Number::ZERO), Self::number)
    }

    /// The numbers under two keys.
    pub fn pair(self, first: &str, second: &str) -> Parsed<[Number; 2]> {
        Ok([self.need(first)?.number()?, self.need(second)?.number()?])
    }

    pub fn count(self) -> Parsed<u64> {
        whole(&self.number()?).ok_or_else(|| self.refuse("must be a whole number from 0"))
    }

    /// Whether a key is there and true.
    pub fn is_set(self, name: &str) -> Parsed<bool> {
        let Some(key) = self.get(name)? else { return Ok(false) };
        match key.text()? {
            "true" | "True" => Ok(true),
            "false" | "False" => Ok(false),
            _ => Err(key.refuse("must be true or false")),
        }
    }

    /// The keys in it that were not read.
    pub fn unread(self) -> Vec<Self> {
        let mut found = Vec::new();
        self.gather(&mut found);
        found
    }

    fn gather(self, found: &mut Vec<Self>) {
        if self.seen.borrow().get(&self.address()) == Some(&true) {
            return;
        }
        self.node.elements().iter().for_each(|node| Self { node, ..self }.gather(found));
        for key in self.entries() {
            let is_read = self.seen.borrow().contains_key(&key.address());
            if is_read { key.gather(found) } else { found.push(key) }
        }
    }
}

/// Lists keys as unused, each name once. One that is neither a label nor among the words of
/// `harmless` may be a rule from another version of the format, and so gets a warning.
pub fn leave<'a>(unread: impl IntoIterator<Item = Key<'a>>, harmless: &str, account: &mut Account) {
    let (mut seen, mut names, mut doubts) = (HashSet::new(), Vec::new(), 0);
    for Key { name, node, .. } in unread.into_iter().filter(|key| seen.insert(key.name)) {
        let quoted = format!("`{}`", excerpt(name));
        let may_be_rule = node.is_number() || node.len() > 0 || node.text() == Some("true");
        if may_be_rule && doubts < 8 && !harmless.split(' ').any(|word| is_same(word, name)) {
            account.warn(format!("{quoted} is unknown: if it is a rule, it is not kept"));
            doubts += 1;
        }
        names.push(quoted);
    }
    account.leave_named(Leftover::Key, names);
}
