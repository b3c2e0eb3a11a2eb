//! Where a value stands in its document.

use std::cell::OnceCell;
use std::rc::Rc;

use super::facts::Facts;
use crate::formats::syntax::Node;
use crate::problem::excerpt;

#[derive(Clone, Copy)]
pub enum Step<'t> {
    Key(&'t str),
    Index(usize),
}

/// A node, with the way down to it.
pub struct Place<'t> {
    pub node: &'t Node<'t>,
    above: Option<(Rc<Self>, Step<'t>)>,
    /// Gathered once, however many packings lie below.
    facts: OnceCell<Facts<'t>>,
}

impl<'t> Place<'t> {
    pub fn root(node: &'t Node<'t>) -> Rc<Self> {
        Rc::new(Self { node, above: None, facts: OnceCell::new() })
    }

    pub fn down(self: &Rc<Self>, step: Step<'t>, node: &'t Node<'t>) -> Rc<Self> {
        Rc::new(Self { node, above: Some((self.clone(), step)), facts: OnceCell::new() })
    }

    pub fn parent(&self) -> Option<&Self> {
        self.above.as_ref().map(|(parent, _)| parent.as_ref())
    }

    /// This place and those around it, from the inside out.
    pub fn outwards(&self) -> impl Iterator<Item = &Self> + Clone {
        std::iter::successors(Some(self), |place| place.parent())
    }

    /// The key that it stands directly under, or nothing.
    pub fn key(&self) -> &'t str {
        if let Some((_, Step::Key(key))) = self.above { key } else { "" }
    }

    /// The keys on the way here, from the inside out.
    pub fn keys(&self) -> impl Iterator<Item = &'t str> {
        self.outwards().map(Self::key).filter(|key| !key.is_empty())
    }

    /// What the maps around it state, from the inside out.
    pub fn facts_around(&self) -> impl Iterator<Item = &Facts<'t>> {
        let maps = self.outwards().skip(1).filter(|place| !place.node.is_list());
        maps.map(Self::facts)
    }

    /// The remarks of all that is around it. A list may also have some of its own.
    pub fn remarks(&self) -> impl Iterator<Item = &(usize, String)> {
        let places = self.outwards().skip(usize::from(!self.node.is_list()));
        places.flat_map(|place| &place.facts().remarks)
    }

    fn facts(&self) -> &Facts<'t> {
        self.facts.get_or_init(|| Facts::of(self.node))
    }

    /// As jq writes it, such as `runs[0].circles`. It is empty at the root.
    pub fn path(&self) -> String {
        match &self.above {
            None => String::new(),
            Some((parent, Step::Index(index))) => format!("{}[{index}]", parent.path()),
            Some((parent, Step::Key(key))) if parent.above.is_none() => excerpt(key),
            Some((parent, Step::Key(key))) => format!("{}.{}", parent.path(), excerpt(key)),
        }
    }
}
