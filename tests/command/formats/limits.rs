//! Past a limit, the answer is a refusal that names it, in 2 GB of memory.

use crate::support::{OVALPACK, Run, Scratch};

/// Converts `input` with the address space capped, where the system can do that.
fn capped(scratch: &Scratch) -> Run {
    if !cfg!(target_os = "linux") {
        return scratch.run("convert input --container circle -o out.yaml");
    }
    let script = "ulimit -v 2000000; exec \"$0\" convert input --container circle -o out.yaml";
    Run::of(scratch.command("sh").args(["-c", script, OVALPACK]))
}

#[track_caller]
pub fn refused(text: impl AsRef<[u8]>, phrase: &str) {
    let scratch = Scratch::new();
    scratch.write("input", text);
    capped(&scratch).exits(2).says(&[phrase]);
    assert!(!scratch.path("out.yaml").exists());
}

#[test]
fn numbers_and_counts() {
    let (too_long, long) = ("1".repeat(1001), format!("1.{}", "1".repeat(990)));
    for (item, phrase) in [
        ("r: 1e999999999", "out of range"),
        ("r: 1, x: 1e-999999999, y: 0", "out of range"),
        ("r: 1e101", "1e100"),
        ("r: 1e-101", "1e-100"),
        ("a: 1, b: 1, p: 66", "2 to 64"),
        ("a: 2, b: 1, t: -11", "limit of 20"),
        ("r: 1, count: 1000001", "1,000,000"),
        ("r: 1, count: 1e300", "1,000,000"),
        ("r: 1, count: 0", "whole number"),
        (&format!("r: {too_long}"), "1,000 digits"),
        (&format!("a: {long}, b: {long}, count: 1000000"), "512 MB"),
    ] {
        refused(format!("items:\n  - {{{item}}}\n"), phrase);
    }
    refused("container: {shape: polygon, sides: 1e30}\nitems: [{r: 1}]", "1,000 sides");
    refused("#PACKING\n#CONTAINER\nCircle\n1\n1 0 0\n#CONTENT\nCircle\n1e15\n1 0 0\n", "1,000,000");
    refused(format!("r,name\n1,{}\n", "n".repeat(2_000_000)), "1 MB");
    refused("2.5\n".repeat(1_000_001), "1,000,000");
    refused(format!("x,y,r\n0,0,1{}\n", ",".repeat(20_000)), "16,384");
}

#[test]
fn nesting_in_every_syntax() {
    let deep = |opening: &str| opening.repeat(200_000);
    for text in [
        deep("["),
        deep("{"),
        deep("{\"items\":"),
        format!("items: {}", deep("[")),
        format!("items:\n{}1", deep("- ")),
        format!("items:\n  - {}", deep("{a: ")),
        (0..100).fold("items:\n".to_owned(), |text, depth| text + &" ".repeat(depth + 1) + "a:\n"),
    ] {
        refused(&text, "64 levels");
    }
}

#[test]
fn alias_bombs() {
    let level = |n: usize| format!("  - &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
    let levels: String = (1..30).map(level).collect();
    refused(format!("items:\n  - &a0 {{r: 1}}\n{levels}"), "line 3");
    refused(format!("bomb:\n  - &a0 x\n{levels}items: *a29\n"), "100 times its size");
    let name = "n".repeat(1_000_000);
    refused(
        format!("items:\n  - &a {{r: 1, name: {name}}}\n{}", "  - *a\n".repeat(9999)),
        "512 MB",
    );
    refused("items:\n  - &a {r: 1, <<: *a}\n", "limit");
}

#[test]
fn a_file_past_512_mb_is_not_read() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("input")).unwrap().set_len((512 << 20) + 1).unwrap();
    capped(&scratch).exits(2).says(&["512 MB"]);
}

#[test]
fn a_million_circles_are_within_the_limits() {
    let scratch = Scratch::new();
    scratch
        .write("input", format!("items:\n{}", "- r: 0.5\n  x: 1.25\n  y: -2\n".repeat(1_000_000)));
    capped(&scratch).exits(0);
    assert_eq!(scratch.read("out.yaml").matches("{r: 0.5, x: 1.25, y: -2}").count(), 1_000_000);
}
