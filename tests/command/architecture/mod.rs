//! Which of the crate's modules may use which.

mod sources;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use crate::support::{Scratch, in_repository};
use sources::{Segments, Sources};

/// Each uses only those before it.
const LAYERS: &str = "parallel geometry problem formats verify wording interface kpc files pieces algebra \
    contacts repair model export solver search nest solve polish bound draw bench api cli python";

fn ours() -> Sources {
    Sources::read(&[Path::new(&in_repository("src/core")), Path::new(&in_repository("src"))])
}

/// Each module that names another top-level module, with that one's name.
fn uses(sources: &Sources) -> BTreeSet<(Segments, String)> {
    let modules = sources.modules().filter(|module| !module.is_empty());
    let named = modules.flat_map(|module| {
        sources.paths(module).into_iter().map(|path| (module.clone(), path[0].clone()))
    });
    named.filter(|(module, used)| module[0] != *used).collect()
}

/// The shortest circle of imports through each file. A file may use what its own folder's root defines.
fn circles(sources: &Sources) -> BTreeSet<Vec<String>> {
    let imports = |module: &Segments| {
        sources.imports(module).into_iter().filter(|other| !module.starts_with(other)).collect()
    };
    let direct: BTreeMap<_, Vec<_>> = sources.modules().map(|one| (one, imports(one))).collect();
    let shortest_through = |start: &Segments| {
        let (mut seen, mut chains) = (BTreeSet::new(), VecDeque::from([vec![start]]));
        while let Some(mut chain) = chains.pop_front() {
            let next = &direct[chain[chain.len() - 1]];
            if next.contains(start) {
                chain.sort();
                return Some(chain.iter().map(|module| module.join("/")).collect());
            }
            let fresh = next.iter().filter(|module| seen.insert(*module));
            chains.extend(fresh.map(|module| [&chain[..], &[module]].concat()));
        }
        None
    };
    sources.modules().filter_map(shortest_through).collect()
}

#[test]
fn each_module_uses_only_those_before_it() {
    let rank = |name: &str| {
        let mut layers = LAYERS.split_whitespace();
        layers.position(|layer| layer == name).unwrap_or_else(|| panic!("no layer {name}"))
    };
    for (module, used) in uses(&ours()) {
        assert!(rank(&used) < rank(&module[0]), "{} uses {used}", module.join("/"));
    }
}

#[test]
fn the_fronts_use_only_the_library_and_the_proof_only_the_problem() {
    let uses = uses(&ours());
    let used_by = |layer: &str| -> BTreeSet<&str> {
        uses.iter().filter(|(module, _)| module[0] == layer).map(|(_, used)| &**used).collect()
    };
    assert_eq!(used_by("cli"), ["api"].into());
    // The wheel's command starts in `python`, whose other files are a front like `cli`.
    let beyond_api = uses.iter().filter(|(module, used)| module[0] == "python" && used != "api");
    let beyond_api: Vec<_> = beyond_api.map(|(module, used)| (module.join("/"), &**used)).collect();
    assert_eq!(beyond_api, [("python/command".to_owned(), "cli")]);
    assert_eq!(used_by("verify"), ["geometry", "parallel", "problem"].into());
}

/// Our own formats and the published ones never reach the code that guesses, by any chain of imports.
#[test]
fn only_the_pipeline_of_formats_leads_to_inference() {
    let sources = ours();
    let is_in =
        |module: &Segments, stage: &str| module.len() > 1 && module[..2] == ["formats", stage];
    for (stage, barred) in [
        ("syntax", &["infer", "strict", "build"][..]),
        ("strict", &["infer"]),
        ("build", &["infer"]),
        ("write", &["infer"]),
    ] {
        let mut reached: Vec<Segments> =
            sources.modules().filter(|it| is_in(it, stage)).cloned().collect();
        assert!(reached.len() > 3, "no {stage}");
        for next in 0.. {
            let Some(module) = reached.get(next).cloned() else { break };
            for used in sources.imports(&module) {
                assert!(
                    !barred.iter().any(|it| is_in(&used, it)),
                    "{stage}: {module:?} uses {used:?}"
                );
                reached.extend((!reached.contains(&used) && used.len() > 1).then_some(used));
            }
        }
    }
}

#[test]
fn no_files_import_each_other() {
    let circles = circles(&ours());
    assert_eq!(circles, BTreeSet::new());
}

#[test]
fn a_circle_is_found_through_braces_and_re_exports_but_not_in_tests() {
    let scratch = Scratch::new();
    scratch.write("lib.rs", "mod a;\nmod b;\nmod c;\npub use b::B;\n");
    scratch.write("a.rs", "use crate::{B as Other, c::{self, C}};\npub struct A;\n");
    scratch.write("b.rs", "pub struct B(super::a::A);\n");
    scratch.write("c.rs", "pub struct C;\n#[cfg(test)]\nmod tests {\n    use crate::a::A;\n}\n");
    let found = circles(&Sources::read(&[&scratch.path("")]));
    assert_eq!(found, [vec!["a".to_owned(), "b".to_owned()]].into());
}
