//! The crate's source files, and which of them each one imports from.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path such as `crate::problem::Item`. A module's own has no `crate`.
pub type Segments = Vec<String>;

/// Each module that is built outside tests, with the words and signs of its code.
pub struct Sources(BTreeMap<Segments, Vec<String>>);

impl Sources {
    /// The crates in these folders, as if they were one. The last one's root stands for all.
    pub fn read(folders: &[&Path]) -> Self {
        let mut sources = Self(BTreeMap::new());
        for folder in folders {
            sources.add(folder, Vec::new(), &folder.join("lib.rs"));
        }
        sources
    }

    fn add(&mut self, root: &Path, module: Segments, file: &Path) {
        let tokens = tokens(&fs::read_to_string(file).unwrap());
        for declaration in tokens.windows(3).filter(|words| words[0] == "mod" && words[2] == ";") {
            let child = [&module[..], &declaration[1..2]].concat();
            let stem = root.join(child.join("/"));
            let file = Some(stem.with_extension("rs")).filter(|file| file.exists());
            self.add(root, child, &file.unwrap_or(stem.join("mod.rs")));
        }
        self.0.insert(module, tokens);
    }

    pub fn modules(&self) -> impl Iterator<Item = &Segments> {
        self.0.keys()
    }

    /// The paths that a module names within the crate, from the crate's root.
    pub fn paths(&self, module: &Segments) -> Vec<Segments> {
        let tokens = &self.0[module];
        let starts = (0..tokens.len()).filter(|&at| {
            tokens.get(at + 1).is_some_and(|next| next == "::")
                && (at == 0 || tokens[at - 1] != "::")
        });
        let written = starts.flat_map(|at| expand(&mut tokens[at..].iter().peekable()));
        written.filter_map(|path| self.absolute(module, &path)).collect()
    }

    /// The other modules that define what a module names. Re-exports are followed.
    pub fn imports(&self, module: &Segments) -> BTreeSet<Segments> {
        let all = self.paths(module).into_iter().map(|path| self.definer(&path));
        all.filter(|other| other != module).collect()
    }

    fn absolute(&self, module: &[String], path: &[String]) -> Option<Segments> {
        match path[0].as_str() {
            "crate" | "ovalpack_core" => Some(path[1..].to_vec()),
            "super" if path[1] == "super" => self.absolute(module.split_last()?.1, &path[1..]),
            "super" => Some([module.split_last()?.1, &path[1..]].concat()),
            _ => {
                self.0.contains_key(&[module, &path[..1]].concat()).then(|| [module, path].concat())
            }
        }
    }

    fn definer(&self, path: &Segments) -> Segments {
        let length =
            (0..=path.len()).rfind(|&length| self.0.contains_key(&path[..length])).unwrap();
        let module = path[..length].to_vec();
        let Some(name) = path.get(length) else { return module };
        let is_its_import = |other: &Segments| other.last() == Some(name) && other != path;
        let is_defined = self.0[&module].windows(2).any(|words| {
            ["fn", "struct", "enum", "trait", "type", "const"].contains(&&*words[0])
                && words[1] == *name
        });
        let import = (!is_defined).then(|| self.paths(&module).into_iter().find(is_its_import));
        import.flatten().map_or(module, |path| self.definer(&path))
    }
}

/// The paths that start here: one, or several if it has braces.
fn expand<'a>(tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a String>>) -> Vec<Segments> {
    let Some(first) = tokens.next() else { return Vec::new() };
    if first == "{" {
        let mut paths = Vec::new();
        while tokens.next_if(|token| *token == "}").is_none() {
            paths.extend(expand(tokens));
            while tokens.next_if(|token| ![",", "}"].contains(&token.as_str())).is_some() {}
            tokens.next_if(|token| *token == ",");
        }
        return paths;
    }
    let rests = tokens.next_if(|token| *token == "::").map_or(vec![vec![]], |_| expand(tokens));
    rests.into_iter().map(|rest| [vec![first.clone()], rest].concat()).collect()
}

/// The words and signs of a formatted file, without comments or what only tests use.
fn tokens(text: &str) -> Vec<String> {
    let (mut code, mut lines) = (String::new(), text.lines());
    while let Some(line) = lines.next() {
        if line == "#[cfg(test)]" || line.starts_with("#[cfg(any(test") {
            // A top-level item ends on the first line that closes it without any indentation.
            lines.find(|line| !line.starts_with(' ') && line.ends_with([';', '}']));
        } else if !line.trim_start().starts_with("//") {
            code.extend([line, " "]);
        }
    }
    let mut spaced = String::new();
    for letter in code.replace("::", "§").chars() {
        match letter {
            '§' => spaced.push_str(" :: "),
            _ if letter.is_alphanumeric() || letter == '_' => spaced.push(letter),
            _ => spaced.extend([' ', letter, ' ']),
        }
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
