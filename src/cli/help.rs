//! Keeps `-h` to one screen. `--help` has every flag.

use std::ffi::OsString;

use clap::{Arg, Command, Parser};

/// The flags that `-h` leaves out: those for unusual files, and for tuning.
const RARE: &str = "to from radius item columns decimal angles axes pick rows anchor strict \
    margin rotations seed threads effort strategy solver_option keep model epsilon step inline \
    templates shard start_from replace merge drawn_as drawings seeds compare";

pub fn parse<A: Parser>(arguments: impl IntoIterator<Item = OsString>) -> Result<A, clap::Error> {
    let mut command = A::command().mut_subcommands(shortened);
    A::from_arg_matches(&command.try_get_matches_from_mut(arguments)?)
}

fn shortened(command: Command) -> Command {
    let shorten = |flag: Arg| {
        let is_rare = RARE.split_whitespace().any(|name| flag.get_id() == name);
        let whole = flag.get_help().cloned().unwrap_or_default();
        let text = whole.to_string();
        let ends = [": ", "; ", ". ", " [default"].map(|end| text.find(end).unwrap_or(text.len()));
        let clause = text[..ends.into_iter().min().unwrap_or_default()].to_owned();
        let long = flag.get_long_help().cloned().unwrap_or(whole);
        flag.hide_short_help(is_rare).long_help(long).help(clause)
    };
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let first_two: Vec<&str> =
        examples.lines().take_while(|line| !line.is_empty()).take(3).collect();
    let short = format!("{}\n\n--help lists every flag.", first_two.join("\n"));
    command.mut_args(shorten).after_long_help(examples).after_help(short)
}
