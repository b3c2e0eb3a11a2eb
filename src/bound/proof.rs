//! A proved claim with its grounds, and the certificate of some. See docs/internals/bounds.md.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::tree::Tree;
use crate::problem::digits::shortest;
use crate::verify::bound::Claim;

/// What shows that the items need a larger container than some size.
#[derive(Debug)]
pub enum Proof {
    Area(Claim),
    Tree(Tree),
}

impl Proof {
    pub fn claim(&self) -> Claim {
        match self {
            Self::Area(claim) | Self::Tree(Tree { claim, .. }) => *claim,
        }
    }

    pub fn tree(&self) -> Option<&Tree> {
        match self {
            Self::Area(_) => None,
            Self::Tree(tree) => Some(tree),
        }
    }

    /// Takes a tree in place of this, if it proves more.
    pub fn offer(&mut self, tree: Option<Tree>) {
        if let Some(tree) = tree.filter(|tree| tree.claim.size() > self.claim().size()) {
            *self = Self::Tree(tree);
        }
    }

    /// The certificate's entry: `claim`, and what a checker needs besides the tree's bytes.
    fn entry(&self, mut claim: Value) -> Value {
        claim["method"] = json!(self.tree().map_or("area", |_| "tree"));
        if let Some(Tree { items, scale, root, .. }) = self.tree() {
            claim["items"] = items.iter().map(|index| index + 1).collect();
            claim["scale"] = json!(shortest(*scale).as_str());
            claim["box"] = root.iter().map(|span| json!([span.lo, span.hi])).collect();
        }
        claim
    }
}

/// Writes one line of JSON, and then each tree. `instance` is in our JSON, on one line.
pub fn write_certificate(
    instance: &str,
    measure: &str,
    lower: &Proof,
    no_fit: Option<&Proof>,
    sink: &mut dyn Write,
) -> io::Result<()> {
    let value = shortest(lower.claim().score());
    let bound = lower.entry(json!({"claim": "lower-bound", "measure": measure, "value": *value}));
    let no_fit_entry = no_fit.map(|proof| proof.entry(json!({"claim": "does-not-fit"})));
    let claims: Value = [bound].into_iter().chain(no_fit_entry).collect();
    writeln!(sink, r#"{{"bound_certificate":1,"claims":{claims},"instance":{instance}}}"#)?;
    for tree in [lower].into_iter().chain(no_fit).filter_map(Proof::tree) {
        let (trace, spool) =
            tree.bytes.as_ref().ok_or(io::Error::other("the tree was not kept"))?;
        trace.write(spool, sink)?;
    }
    Ok(())
}
