//! What a file leaves open and what settles it, as data that each front spells in its own way.

use std::borrow::Cow;

/// An option of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    From,
    Container,
    Radius,
    Item,
    Columns,
    Rows,
    Decimal,
    Angles,
    Axes,
    Anchor,
    Pick,
    As,
}

/// How a front names the options.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// `--angles degrees`
    Flags,
    /// `angles="degrees"`
    Keywords,
}

/// One way to settle an ambiguity.
#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    /// An option with this very value.
    Set(Setting, Cow<'static, str>),
    /// An option whose value only the user knows. The text follows its name.
    Choose(Setting, &'static str),
    /// A change to the file.
    Edit(&'static str),
}

/// Why a file has more than one plausible meaning.
#[derive(Debug)]
pub struct Ambiguity {
    pub what: String,
    pub remedies: Vec<Remedy>,
}

impl Setting {
    pub const fn to(self, value: &'static str) -> Remedy {
        Remedy::Set(self, Cow::Borrowed(value))
    }

    pub const fn choose(self, how: &'static str) -> Remedy {
        Remedy::Choose(self, how)
    }

    fn name(self, spelling: Spelling) -> String {
        let name = format!("{self:?}").to_lowercase();
        match spelling {
            Spelling::Flags => format!("--{name}"),
            Spelling::Keywords if matches!(self, Self::From | Self::As) => name + "_",
            Spelling::Keywords => name,
        }
    }
}

impl Remedy {
    pub fn spelled(&self, spelling: Spelling) -> String {
        match (self, spelling) {
            (Self::Set(option, value), Spelling::Flags) => {
                let quote = if value.contains(' ') { "'" } else { "" };
                format!("{} {quote}{value}{quote}", option.name(spelling))
            }
            (Self::Set(option, value), _) => format!("{}={value:?}", option.name(spelling)),
            (Self::Choose(option, how), Spelling::Flags) => option.name(spelling) + how,
            (Self::Choose(option, how), _) => format!("`{}`{how}", option.name(spelling)),
            (Self::Edit(change), _) => (*change).to_owned(),
        }
    }
}

impl Ambiguity {
    pub fn spelled(&self, spelling: Spelling) -> String {
        let each: Vec<_> = self.remedies.iter().map(|remedy| remedy.spelled(spelling)).collect();
        let are_values = self.remedies.iter().all(|remedy| matches!(remedy, Remedy::Set(..)));
        format!("{}: give {}", self.what, each.join(if are_values { " or " } else { ", or " }))
    }
}
