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
