//! A solve's work follows its items, and not its container's area or its coordinates.
//!
//! Work is counted in bytes allocated, which no clock affects. That takes a process of its own.
#![cfg(feature = "embedded")]
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use ovalpack::{ReadOptions, SolveOptions};

static BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.fetch_add(layout.size(), Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ITEMS: [&str; 5] = [
    "r: 1",
    "a: 1, b: 0.5, t: 0.5",
    "shape: square, side: 1",
    "shape: rectangle, width: 1, height: 0.005, corner_radius: 0.001",
    "vertices: [[0, 0], [1, 0], [0, 2]], rotations_deg: [0, 180]",
];

/// Each has a length L.
const GIVEN: [&str; 6] = [
    "{shape: circle, radius: L}",
    "{shape: ellipse, a: L, b: 9}",
    "{shape: rectangle, width: L, height: L}",
    "{shape: rectangle, width: 9, height: L, center: [L, L]}",
    "{shape: hexagon, side: L}",
    "{vertices: [[0, 0], [L, 0], [0, L]]}",
];

#[test]
fn work_does_not_grow_with_the_room() {
    let far = ", {r: 1, x: L, y: 0, fixed: true}";
    let mut cases = Vec::new();
    for container in GIVEN {
        cases.push((container, "", SolveOptions::default().keep_container()));
        cases.push((container, "", SolveOptions::default().most()));
    }
    for (container, fixed) in
        [("circle", far), ("rectangle", far), ("{shape: rectangle, height: L}", "")]
    {
        cases.push((container, fixed, SolveOptions::default()));
    }
    for (seed, (container, fixed, options)) in (0..).zip(cases) {
        // The solver's iterations depend on scaling, and are bounded by themselves.
        let options = options.seed(seed).effort(1).threads(1).solver("embedded");
        let options = options.solver_option("max_iter=10").unwrap();
        for item in ITEMS {
            let [near, vast] = ["1e3", "1e7"].map(|length| {
                let text = format!("container: {container}\nitems: [{{{item}, count: 6}}{fixed}]");
                let text = text.replace('L', length);
                let loaded = ovalpack::parse("i.yaml", text, &ReadOptions::default()).unwrap();
                let before = BYTES.load(Ordering::Relaxed);
                let solved = ovalpack::solve(loaded.instance(), &options);
                solved.unwrap_or_else(|error| panic!("{container}, {item}, {length}: {error}"));
                BYTES.load(Ordering::Relaxed) - before
            });
            assert!(vast < 4 * near + (1 << 26), "{container}, {item}: {near} and {vast} bytes");
        }
    }
}
