//! Tests of the built `ovalpack` command, as users run it. One binary keeps linking short.

mod support;

mod architecture;

mod bench;

mod bound;

mod contacts;

mod draw;

mod export;

mod formats;

mod free_sizes;
mod library;

mod manual;

mod polish;

mod rule_flags;

#[cfg(target_os = "linux")]
mod runs;
mod search;

mod solve;

mod verify;
