//! The README and the manual, as a reader would follow them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{OVALPACK, Run, Scratch, in_repository};

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn the_readmes_commands_run() {
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    let scratch = Scratch::new();
    scratch.write("eggs.yaml", blocks(&readme, "yaml").next().unwrap());
    let lines = blocks(&readme, "sh").flat_map(str::lines).filter(|line| !line.is_empty());
    // That one is running this test.
    for line in lines.filter(|line| *line != "scripts/test") {
        let command = line.split('#').next().unwrap();
        let prefixes = ["cargo run --release -- ", "ovalpack "];
        let arguments = prefixes.iter().find_map(|prefix| command.strip_prefix(prefix));
        scratch.run(arguments.unwrap_or_else(|| panic!("not ovalpack: {line}"))).exits(0);
    }
    for file in ["packing.svg", "packing.html", "packing.csv", "m.py"] {
        assert!(!scratch.read(file).is_empty(), "{file}");
    }
}

#[cfg(unix)]
#[test]
fn the_three_jobs_run_from_their_spreadsheets() {
    let page = fs::read_to_string(in_repository("docs/guides/jobs.md")).unwrap();
    let scratch = Scratch::new();
    for (table, commands) in blocks(&page, "csv").zip(blocks(&page, "sh")) {
        let name = commands.split_whitespace().find(|word| word.ends_with(".csv")).unwrap();
        scratch.write(name, table.trim_start());
        let script = format!("ovalpack() {{ \"$0\" \"$@\"; }}{commands}");
        Run::of(scratch.command("sh").args(["-ec", &script, OVALPACK])).exits(0);
    }
    for packing in ["narrowest", "stock", "nest", "tray"] {
        let report = scratch.run(&format!("verify {packing}.yaml --tol 0 --json")).exits(0).json();
        assert_eq!(report["verdict"], "certified", "{packing}");
    }
    let nest = scratch.read("nest.yaml");
    for rule in ["height: 300", "clearance: 3", "margin: 5", "rotations_deg: [0, 180]"] {
        assert!(nest.contains(rule), "no `{rule}` in: {nest}");
    }
    assert!(scratch.read("nest.dxf").contains("CONTAINER"));
    assert!(scratch.read("tray.csv").contains("jug"));
}

#[test]
fn every_example_is_solved_without_a_warning() {
    for example in fs::read_dir(in_repository("instances/examples")).unwrap() {
        let path = example.unwrap().path();
        let run =
            Scratch::new().ovalpack(&["solve", path.to_str().unwrap(), "--effort=2", "--json"]);
        assert_eq!(run.exits(0).json()["warnings"], serde_json::json!([]), "{path:?}");
    }
}

#[test]
fn every_page_is_listed_and_every_link_leads_to_a_file() {
    let readme = PathBuf::from(in_repository("README.md"));
    let listing = fs::read_to_string(&readme).unwrap();
    let mut pages = vec![readme];
    for entry in fs::read_dir(in_repository("docs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(listing.contains(&format!("docs/{name}")), "the README lacks {name}");
        pages.extend(name.ends_with(".md").then(|| Path::new(&in_repository("docs")).join(name)));
    }
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).collect::<String>();
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(page.with_file_name(".").join(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_command_has_an_example_in_its_help() {
    for command in [
        "solve",
        "export",
        "verify",
        "repair",
        "polish",
        "convert",
        "draw",
        "bench",
        "checker",
        "completions",
    ] {
        let help = Scratch::new().ovalpack(&[command, "--help"]).exits(0).stdout;
        let examples = help.split_once("Example").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("ovalpack {command} ")), "{help}");
    }
}

#[test]
fn completions_name_the_flags_in_every_shell() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Scratch::new().ovalpack(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("keep-container"), "{shell}");
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let violated = in_repository("tests/cases/false-root.yaml");
    let commands: [(&[&str], i32); 5] = [
        (&["verify", &violated], 1),
        (&["convert", "kpc:224", "-o", "-"], 0),
        (&["export", "kpc:224", "--to", "nl", "-o", "-", "--quiet"], 0),
        (&["solve", "kpc:1", "--effort", "1", "--quiet"], 0),
        (&["completions", "bash"], 0),
    ];
    for (arguments, code) in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let scratch = Scratch::new();
        let mut command = scratch.command(OVALPACK);
        let run = Run::of(command.args(arguments).stdout(writer)).exits(code);
        assert_eq!(run.stderr, "", "{arguments:?}");
    }
}

#[test]
fn the_help_leads_to_the_checker_of_certificates() {
    let scratch = Scratch::new();
    assert!(scratch.run("verify --help").exits(0).stdout.contains("`ovalpack checker`"));
    let script = fs::read_to_string(in_repository("scripts/check_certificate.py")).unwrap();
    assert_eq!(scratch.run("checker").exits(0).stdout, script);
}
