//! Sorts a map's arrays into packings, each with its centres, its sizes and its other columns.

use std::collections::HashMap;

use super::keys::Role;
use super::kinds::{is_column, is_placed, is_rows, is_sized};
use super::{keys, kinds};
use crate::formats::build::Field;
use crate::formats::syntax::{Entry, Node};

/// The most columns that are gathered beside the centres.
pub const MOST_COLUMNS: usize = 256;

/// One of a map's arrays that has a cell for each item.
#[derive(Clone, Copy)]
pub struct Member<'t> {
    /// Among the map's entries.
    pub index: usize,
    key: &'t str,
    pub heading: &'t str,
    pub node: &'t Node<'t>,
    pub role: Option<Role>,
}

impl Member<'_> {
    pub fn is_called_centers(&self) -> bool {
        self.role == Some(Role::Centers) && self.key.to_lowercase().contains("cent")
    }

    fn gives_position(&self) -> bool {
        self.is_anchor() || self.role == Some(Role::Of(Field::Y))
    }

    pub fn is_size(&self) -> bool {
        matches!(self.role, Some(Role::Of(field)) if kinds::is_size(field))
    }

    fn is_anchor(&self) -> bool {
        matches!(self.role, Some(Role::Centers | Role::Of(Field::X)))
    }
}

/// A map's arrays, grouped by what their keys have in common, as `best_centers` and `best_radii`.
pub struct Arrays<'t> {
    /// Those whose keys are a role and no more.
    plain: Vec<Member<'t>>,
    groups: Vec<Vec<Member<'t>>>,
    /// Those whose keys have no role.
    others: Vec<Member<'t>>,
}

impl<'t> Arrays<'t> {
    pub fn of(entries: &'t [Entry<'t>]) -> Self {
        let mut arrays = Self { plain: Vec::new(), groups: Vec::new(), others: Vec::new() };
        let (mut stems, mut unnamed_rows) = (HashMap::new(), Vec::new());
        for (index, (key, value)) in entries.iter().enumerate().filter(|(_, it)| is_column(&it.1)) {
            let width = value.children().next().map_or(0, Node::len);
            let member = Member { index, key, heading: key, node: value, role: None };
            let Some((role, stem)) = keys::role(key) else {
                let may_be_centers = width == 2 || width > 2 && !keys::names_items(key);
                let is_point = |first: &Node| is_placed(first) && !is_sized(first);
                let are_points = value.children().next().is_some_and(is_point);
                if (are_points || may_be_centers && is_rows(value)) && !keys::names_by_product(key)
                {
                    unnamed_rows.push(member);
                }
                arrays.others.push(member);
                continue;
            };
            let heading = match role {
                Role::Centers if width < 2 => continue,
                Role::Centers => "centers",
                Role::Of(_) if Field::named(key).is_some() => key,
                Role::Of(Field::Theta | Field::Angle) => "angle",
                Role::Of(field) => field.key(),
            };
            let member = Member { heading, role: Some(role), ..member };
            if stem.is_empty() {
                arrays.plain.push(member);
                continue;
            }
            let group = *stems.entry(stem).or_insert(arrays.groups.len());
            arrays.groups.resize(stems.len(), Vec::new());
            arrays.groups[group].push(member);
        }
        arrays.plain.truncate(MOST_COLUMNS);
        // A key such as `minor_radii` that has no centres of its own is one more column.
        let strays = arrays.groups.extract_if(.., |group| !group.iter().any(Member::is_anchor));
        let unnamed = |stray: Member<'t>| Member { heading: stray.key, role: None, ..stray };
        arrays.others.splice(..0, strays.flatten().map(unnamed));
        arrays.others.truncate(MOST_COLUMNS);
        arrays.adopt(&unnamed_rows);
        arrays.drop_wide_centers();
        arrays
    }

    /// Radii that have no centres belong to the rows that are as many, whatever their key.
    fn adopt(&mut self, rows: &[Member<'t>]) {
        let radii = self.plain.iter().find(|member| member.is_size());
        let Some(length) = radii.map(|radii| radii.node.len()) else { return };
        if !self.plain.iter().chain(self.groups.iter().flatten()).any(Member::is_anchor) {
            let centers = |rows: &Member<'t>| {
                vec![Member { heading: "centers", role: Some(Role::Centers), ..*rows }]
            };
            self.groups.extend(rows.iter().filter(|rows| rows.node.len() == length).map(centers));
        }
    }

    /// With no radii beside them, `coords` of three numbers are rows and not centres.
    fn drop_wide_centers(&mut self) {
        let is_wide = |member: &Member| {
            let first = member.node.children().next();
            member.role == Some(Role::Centers) && first.is_some_and(|first| first.len() > 2)
        };
        if !self.plain.iter().any(Member::is_size) {
            for group in self.groups.iter_mut().chain([&mut self.plain]) {
                if !group.iter().any(Member::is_size) {
                    group.retain(|member| !is_wide(member));
                }
            }
        }
    }

    /// Each packing's columns, the centres first.
    pub fn packings(&self) -> impl Iterator<Item = Vec<Member<'t>>> {
        let has_plain = self.plain.iter().any(Member::is_anchor);
        let grouped = self.groups.iter().filter_map(move |group| {
            let has_size = group.iter().any(Member::is_size);
            let is_shared = |plain: &&Member| !(has_plain || has_size && plain.is_size());
            let members = group.iter().chain(self.plain.iter().filter(is_shared));
            // Beside `x` and `y`, a pair such as `grad_x` and `grad_y` is no second packing.
            (has_size || !has_plain).then(|| members.copied().collect())
        });
        grouped.chain([self.plain.clone()]).filter_map(|members| self.complete(members))
    }

    /// Puts the centres first, and adds the other arrays that are as long: they may cast doubt.
    fn complete(&self, mut members: Vec<Member<'t>>) -> Option<Vec<Member<'t>>> {
        let called = members.iter().position(Member::is_called_centers);
        let anchor = members.remove(called.or(members.iter().position(Member::is_anchor))?);
        let has_y = members.iter().any(|member| member.role == Some(Role::Of(Field::Y)));
        if anchor.role != Some(Role::Centers) && !has_y {
            return None;
        }
        let is_round = members.iter().any(|member| member.role == Some(Role::Of(Field::R)));
        members.extend(self.others.iter().filter(|other| other.index != anchor.index));
        members.retain(|member| match member.role {
            _ if member.node.is_list() != anchor.node.is_list() => false,
            // The centres may be given twice over, but not under one key.
            Some(Role::Centers) => member.key == anchor.key,
            _ if member.gives_position() => anchor.role != Some(Role::Centers),
            // Beside centres and radii, these are more likely a log's.
            Some(Role::Of(Field::Count)) => false,
            Some(Role::Of(Field::P | Field::T)) if is_round => false,
            Some(Role::Of(Field::A | Field::B)) if !is_round => true,
            Some(Role::Of(Field::Name | Field::A | Field::B | Field::P | Field::T)) | None => {
                member.node.len() == anchor.node.len()
            }
            // One of the wrong length is kept, so that it is reported.
            Some(Role::Of(_)) => true,
        });
        members.insert(0, anchor);
        Some(members)
    }
}
