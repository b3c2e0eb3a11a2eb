//! Generated drawings, which must be refused or read as Chromium shows them and ezdxf places them.

use crate::draw::page::in_browser;
use crate::support::{OVALPACK, Run, Scratch, in_repository, python_with};

#[test]
fn an_svg_is_read_as_chromium_paints_it() {
    let scratch = Scratch::new();
    scratch.write("blank.html", "<!doctype html><title>blank</title>");
    let Some(seen) =
        in_browser(&scratch, "formats/oracles/check_svg.py", &["blank.html", OVALPACK])
    else {
        return;
    };
    assert_eq!(seen["misread"], serde_json::json!([]));
    assert!(seen["read"].as_u64() > Some(100) && seen["refused"].as_u64() > Some(20), "{seen}");
}

#[test]
fn a_dxf_is_read_as_ezdxf_places_it() {
    let Some(python) = python_with("ezdxf") else { return };
    let (scratch, script) =
        (Scratch::new(), in_repository("tests/command/formats/oracles/check_dxf.py"));
    let seen = Run::of(scratch.command(python).args([&script, OVALPACK])).exits(0).json();
    assert_eq!(seen["misread"], serde_json::json!([]));
    assert!(seen["read"].as_u64() > Some(40) && seen["refused"].as_u64() > Some(2), "{seen}");
}

#[test]
fn a_path_is_read_as_chromium_traces_it() {
    let (Some(_), scratch) = (python_with("ezdxf, shapely"), Scratch::new()) else { return };
    scratch.write("blank.html", "<!doctype html><title>blank</title>");
    let script = "formats/oracles/check_paths.py";
    let Some(seen) = in_browser(&scratch, script, &["blank.html", OVALPACK]) else { return };
    assert_eq!(seen["misread"], serde_json::json!([]));
    assert!(seen["read"].as_u64() > Some(40), "{seen}");
}

#[test]
fn a_part_is_within_the_stated_distances_of_ezdxfs_curves() {
    let Some(python) = python_with("ezdxf, shapely") else { return };
    let (scratch, script) =
        (Scratch::new(), in_repository("tests/command/formats/oracles/check_parts.py"));
    let seen = Run::of(scratch.command(python).args(["-B", &script, OVALPACK])).exits(0).json();
    assert_eq!(seen["misread"], serde_json::json!([]));
    assert!(seen["read"].as_u64() > Some(30), "{seen}");
}
