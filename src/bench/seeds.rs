//! The seeds with which each of a campaign's instances is solved.

use std::collections::BTreeSet;
use std::str::FromStr;

const MOST: usize = 1000;

#[derive(Clone, Debug)]
pub struct Seeds(pub(super) BTreeSet<u64>);

#[derive(Debug, thiserror::Error)]
#[error("expected up to 1,000 seeds, as numbers and ranges such as 0-9 or 1,4,10-12")]
pub struct BadSeeds;

impl FromStr for Seeds {
    type Err = BadSeeds;

    fn from_str(text: &str) -> Result<Self, BadSeeds> {
        let mut seeds = BTreeSet::new();
        for part in text.split(',') {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            match [first, last].map(|end| end.trim().parse::<u64>()) {
                [Ok(first), Ok(last)] if first <= last => {
                    seeds.extend((first..=last).take(MOST + 1));
                }
                _ => return Err(BadSeeds),
            }
        }
        if seeds.len() > MOST { Err(BadSeeds) } else { Ok(Self(seeds)) }
    }
}
