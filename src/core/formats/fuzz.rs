//! A seeded mutation fuzzer over every reader. `OVALPACK_FUZZ_CASES` makes it run longer.
//!
//! No input may cause a panic, and whatever is accepted must come back from our own formats.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, panic};

use clap::ValueEnum;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use super::build::reading::Reading;
use super::read::read_bytes;
use super::round_trips::through;
use super::strict::native::yaml;
use super::syntax::archive::Archive;
use super::syntax::tree::Node;
use super::syntax::{literal, text};
use super::write::adapt::{Margin, adapt, obstacle};
use super::write::content::Content;
use super::{AngleUnit, Axes, Format, ReadOptions, parse_container};

#[rustfmt::skip]
const SNIPPETS: &[&str] = &[
    "\n", "\r", " ", "  ", "\t", ",", ";", ":", ": ", ":=", "\"", "'", "#", " #", "- ", "-", ".", "/", "\\",
    "\\\n", "[", "]", "{", "}", "(", ")", "(*", "*)", "/*", "&a ", "*a", "<<: ", "? ", "|", ">", "!", "%",
    "---\n", "...\n", "~", "null", "0", "1", "2", "64", "1/3", "1,234", "e", "e99", "e-99", "e-2000",
    "1e100", "NaN", "*^", "`", "Pi", "°", "θ", "−", "é", "\u{a0}", "\u{85}", "\u{2028}", "\u{feff}",
    "\0", "items:", "count", "name", "radius", "center", "format", "param", "# container: circle\n",
    "99999999999999999999", "array(", "=", "None", "\"radii\": ", "\"children\": ", "\"n\": 2, ", "[], ",
    "shape", "rectangle", "width", "vertices", "[0, 0], ", "fixed: true, ", "rotations_deg", "theta_deg", "fit",
];

fn samples(folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/command/formats").join(folder);
    let read = |entry: fs::DirEntry| (entry.file_name().into(), fs::read(entry.path()).unwrap());
    let mut samples: Vec<_> = fs::read_dir(folder).unwrap().flatten().map(read).collect();
    samples.sort();
    samples
}

fn mutate(bytes: &mut Vec<u8>, donor: &[u8], random: &mut Xoshiro256PlusPlus) {
    let mut span = |length: usize, most: usize| {
        let start = random.random_range(0..=length);
        start..random.random_range(start..=length.min(start + most))
    };
    let (place, piece) = (span(bytes.len(), 6), span(donor.len(), 60));
    let snippet = SNIPPETS.choose(random).unwrap().bytes();
    match random.random_range(0..16) {
        0 => bytes.truncate(place.start),
        1 => bytes.insert(place.start, random.random()),
        2..5 => drop(bytes.drain(place)),
        5..7 => drop(bytes.splice(place, donor[piece].iter().copied())),
        7..10 => drop(bytes.splice(place, snippet)),
        _ => drop(bytes.splice(place.start..place.start, snippet)),
    }
}

/// An archive's checksums would stop a mutation before it reached a member's reader.
fn with_a_mutated_member(bytes: &[u8], random: &mut Xoshiro256PlusPlus) -> Option<Vec<u8>> {
    let archive = Archive::open(bytes).ok().filter(|_| random.random_bool(0.8))?;
    let names: Vec<_> = archive.names().collect();
    let (chosen, mut packed) = (names.choose(random)?, Vec::new());
    let mut writer = rawzip::ZipArchiveWriter::new(&mut packed);
    for name in &names {
        let mut member = archive.unpack(name).ok()?;
        if name == chosen {
            mutate(&mut member, &archive.unpack(name).ok()?, random);
        }
        let (mut entry, settings) = writer.new_file(name).start().ok()?;
        let mut stored = settings.wrap(&mut entry);
        stored.write_all(&member).ok()?;
        let (_, descriptor) = stored.finish().ok()?;
        entry.finish(descriptor).ok()?;
    }
    writer.finish().ok()?;
    Some(packed)
}

fn options(random: &mut Xoshiro256PlusPlus) -> ReadOptions {
    let specs = ["circle", "unit-square", "{shape: polygon, sides: 5, side: 3}"];
    ReadOptions {
        from: Format::value_variants().choose(random).copied().filter(|_| random.random_bool(0.1)),
        container: parse_container(specs.choose(random).unwrap())
            .ok()
            .filter(|_| random.random_bool(0.7)),
        radius: "0.25".parse().ok().filter(|_| random.random_bool(0.1)),
        rotations: random.random_bool(0.1).then(|| [0.into(), 90.into()].into()),
        columns: ["x,y,r", "name,x,y,r", "_,a,b,x,y,theta_deg", "r"]
            .choose(random)
            .and_then(|order| super::parse_columns(order).ok())
            .filter(|_| random.random_bool(0.15)),
        decimal: random.random_bool(0.05).then_some(super::DecimalMark::Comma),
        angles: AngleUnit::value_variants()
            .choose(random)
            .copied()
            .filter(|_| random.random_bool(0.1)),
        axes: Axes::value_variants().choose(random).copied().filter(|_| random.random_bool(0.05)),
        pick: random.random_bool(0.1).then(|| random.random_range(1..3).to_string()),
        item: ["polygon:6", "{a: 2, b: 1, theta_deg: 30}"]
            .choose(random)
            .and_then(|spec| super::parse_item(spec).ok())
            .filter(|_| random.random_bool(0.08)),
        rows: random.random_bool(0.05).then(|| random.random_range(1..4)..=usize::MAX),
        anchor: random.random_bool(0.1).then_some(super::Anchor::Corner),
        ..ReadOptions::default()
    }
}

/// Returns whether the input was accepted.
fn check(bytes: &[u8], name: &Path, options: &ReadOptions) -> bool {
    let Ok(loaded) = read_bytes(bytes.to_vec(), name, options) else { return false };
    let (document, content) = (&loaded.document, Content::of(&loaded.document));
    if content.instance.items().len() > 100 {
        return true;
    }
    for format in [Format::Yaml, Format::Json, Format::Csv] {
        assert_eq!(&through(format, document), document, "{format}");
    }
    for format in [Format::Pac, Format::Packomania, Format::Ampl] {
        if obstacle(format, content.instance).is_none()
            && content.instance.container().size().is_some()
        {
            let _ = adapt(format, content, Margin::Shrink);
        }
    }
    true
}

/// Our parser must take whatever is JSON, and find in it what a JSON parser does.
fn check_json_parser(bytes: &[u8]) {
    fn agree(node: &Node, json: &Value) -> bool {
        // Of a key that is repeated, serde_json keeps the last value.
        let last = |key: &str| node.entries().iter().rfind(|(other, _)| other == key);
        match json {
            Value::Array(all) => {
                node.len() == all.len() && node.children().zip(all).all(|(n, j)| agree(n, j))
            }
            Value::Object(all) => {
                node.entries().iter().all(|(key, _)| all.contains_key(key.as_ref()))
                    && all.iter().all(|(key, j)| last(key).is_some_and(|(_, n)| agree(n, j)))
            }
            Value::Number(number) => node.text().and_then(|it| it.parse().ok()) == number.as_f64(),
            Value::String(text) => node.text() == Some(text),
            Value::Bool(truth) => node.text() == Some(&truth.to_string()),
            Value::Null => node.is_leaf() && node.text().is_none(),
        }
    }
    let Ok(text) = text::decode(bytes.to_vec(), &mut Vec::new()) else { return };
    if let Ok(json @ (Value::Array(_) | Value::Object(_))) = serde_json::from_str(&text) {
        assert!(agree(&literal::parse_literal(&text, false).unwrap().root, &json));
    }
}

/// Our shortcut through plain YAML must accept only what the full parser reads the same.
fn check_yaml_shortcut(bytes: &[u8], options: &ReadOptions) {
    let Ok(text) = text::decode(bytes.to_vec(), &mut Vec::new()) else { return };
    // The shortcut alone passes over a blank line that holds a tab or a no-break space.
    let text: String = text::lines(&text).flat_map(|line| [line.text, "\n"]).collect();
    let [short, whole] = [yaml::read_yaml, yaml::read_whole].map(|read| {
        let mut reading = Reading::new(Path::new(""), options);
        read(&text, &mut reading).and_then(|()| reading.finish()).ok().map(|all| all.document)
    });
    assert_eq!(short, whole);
}

#[test]
fn what_the_fuzzer_found_stays_mended() {
    for ending in ["y: \n0.75}\n", "y: 0.75, \nname: lid}\n", "y: 0.75}\n\t", "y: 0.75}\n\u{a0}"] {
        let text = format!("name: n\ncontainer: circle\nitems:\n  - {{r: 0.4, x: 0, {ending}");
        let loaded = read_bytes(text.into(), Path::new("-"), &ReadOptions::default()).unwrap();
        assert_eq!(loaded.document.packing().unwrap().placements()[0].y().text(), "0.75");
    }
}

#[test]
fn mutated_files_are_read_or_refused() {
    fuzz("samples", cases());
}

#[test]
fn mutated_files_from_the_field_are_read_or_refused() {
    fuzz("field/small", cases() / 4);
    fuzz("tilted", cases() / 20);
    fuzz("faults", cases() / 10);
}

/// These files are far longer, so they get fewer cases.
#[test]
fn other_programs_mutated_files_are_read_or_refused() {
    fuzz("written", cases() / 40);
}

fn cases() -> u64 {
    env::var("OVALPACK_FUZZ_CASES").map_or(20_000, |cases| cases.parse().unwrap())
}

fn fuzz(folder: &str, cases: u64) {
    let samples = samples(folder);
    let (mut accepted, mut failures) = (0, Vec::new());
    for seed in 0..cases {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (name, mut bytes) = samples.choose(random).unwrap().clone();
        for _ in 0..random.random_range(1..4) {
            match with_a_mutated_member(&bytes, random) {
                Some(archive) => bytes = archive,
                None => mutate(&mut bytes, &samples.choose(random).unwrap().1, random),
            }
        }
        let options = options(random);
        let outcome = panic::catch_unwind(|| {
            if name.extension().is_some_and(|extension| extension == "yaml") {
                check_yaml_shortcut(&bytes, &options);
            }
            if name.extension().is_some_and(|extension| extension == "json") {
                check_json_parser(&bytes);
            }
            check(&bytes, &name, &options)
        });
        match outcome {
            Ok(was_accepted) => accepted += u64::from(was_accepted),
            Err(_) if failures.len() == 10 => break,
            Err(_) => failures.push((seed, name, String::from_utf8_lossy(&bytes).into_owned())),
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(accepted > cases / 50, "only {accepted} got past the parsers");
}
