//! The README and the manual, as a reader would follow them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{OVALPACK, Run, Scratch, in_repository, python_with};

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

fn shell(scratch: &Scratch, commands: &str) -> Run {
    let script = format!("ovalpack() {{ \"$0\" \"$@\"; }}\n{commands}");
    Run::of(scratch.command("sh").args(["-ec", &script, OVALPACK]))
}

/// Runs a page as in the checkout. Each `sh` block must succeed, and each command of a `console`
/// block must print the lines that follow it, where `...` stands for any.
#[cfg(unix)]
fn follow(page: &str) {
    let (text, scratch) = (fs::read_to_string(in_repository(page)).unwrap(), Scratch::new());
    for folder in ["instances", "tests"] {
        std::os::unix::fs::symlink(in_repository(folder), scratch.path(folder)).unwrap();
    }
    for block in blocks(&text, "") {
        if let Some(commands) = block.strip_prefix("sh") {
            shell(&scratch, commands).exits(0);
        }
        for step in block.strip_prefix("console").unwrap_or_default().split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let run = shell(&scratch, command);
            let mut printed = run.stdout.lines();
            for line in shown.lines().filter(|line| *line != "...") {
                assert!(printed.any(|it| it == line), "{page}: no `{line}` in {run:?}");
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn the_paper_is_reproduced_as_its_guide_says() {
    follow("docs/guides/paper.md");
}

#[cfg(unix)]
#[test]
fn a_claim_is_refereed_as_its_guide_says() {
    if python_with("mpmath").is_some() {
        follow("docs/guides/referee.md");
    }
}

#[cfg(unix)]
#[test]
fn a_bound_is_proved_as_its_guide_says() {
    if python_with("numpy").is_some() {
        follow("docs/guides/bounds.md");
    }
}

#[cfg(unix)]
#[test]
fn drawings_are_nested_as_their_guide_says() {
    follow("docs/guides/nesting.md");
}

#[cfg(unix)]
#[test]
fn the_references_examples_run() {
    follow("docs/reference/solving.md");
    follow("docs/reference/pictures.md");
}

#[test]
fn the_readmes_commands_run() {
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    let scratch = Scratch::new();
    scratch.write("eggs.yaml", blocks(&readme, "yaml").next().unwrap());
    let lines = blocks(&readme, "sh").flat_map(str::lines);
    // The others install the command and run this test.
    for arguments in lines.filter_map(|line| line.strip_prefix("ovalpack ")) {
        scratch.run(arguments.split('#').next().unwrap()).exits(0);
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
        shell(&scratch, commands).exits(0);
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

fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The name by which a link reaches a heading, as GitHub makes it.
fn anchor(line: &str) -> Option<String> {
    let heading = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    Some(heading.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), ""))
}

#[test]
fn every_page_is_listed_and_every_link_leads_somewhere() {
    let mut pages = vec![PathBuf::from(in_repository("README.md"))];
    let (listing, mut faults) = (prose(&pages[0]), Vec::new());
    for part in ["docs/guides", "docs/reference", "docs/internals"] {
        for entry in fs::read_dir(in_repository(part)).unwrap() {
            let name = format!("{part}/{}", entry.unwrap().file_name().display());
            faults.extend((!listing.contains(&name)).then(|| format!("the README lacks {name}")));
            pages.push(in_repository(&name).into());
        }
    }
    for page in pages {
        for link in prose(&page).split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let link = link.split(')').next().unwrap();
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || prose(&target).lines().filter_map(anchor).any(|it| it == heading);
            if !(target.exists() && (heading.is_empty() || has_heading())) {
                faults.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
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
