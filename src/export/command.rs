//! The shell command that solves an exported .nl file.

use std::path::{Path, PathBuf};

use crate::files::{OutputError, write_atomically};
use crate::model::{Model, Start};

/// Before 3.14, Ipopt stops at these among its arguments. It takes them from an options file.
const ONLY_IN_A_FILE: [&str; 1] = ["theta_max_fact"];

/// The command for the model at `path`, and the options file that was written for it, if any.
pub fn prepare_command(
    model: &Model,
    quality: Start,
    path: &Path,
) -> Result<(String, Option<PathBuf>), OutputError> {
    let nl = for_shell(&path.to_string_lossy());
    if model.is_global() {
        // SCIP passes over its arguments, and a pair with `=` in this variable too.
        return Ok((format!("scip_options='limits/gap 1e-4' scip {nl} -AMPL"), None));
    }
    let (mut command, mut text) = (format!("ipopt {nl} -AMPL"), String::new());
    for (name, value) in model.ipopt_options(quality) {
        match ONLY_IN_A_FILE.contains(&name) {
            true => text += &format!("{name} {value}\n"),
            false => command += &format!(" {name}={value}"),
        }
    }
    if text.is_empty() {
        return Ok((command, None));
    }
    let file = path.with_extension("ipopt.opt");
    write_atomically(&file, |sink| sink.write_all(text.as_bytes()))?;
    let named = for_shell(&for_ipopt(&file.to_string_lossy()));
    Ok((format!("{command} option_file_name={named}"), Some(file)))
}

fn is_plain(text: &str) -> bool {
    text.chars().all(|letter| letter.is_alphanumeric() || "/._-+:,@".contains(letter))
}

/// Ipopt splits each argument at its spaces again, unless they are in quotes.
fn for_ipopt(text: &str) -> String {
    if is_plain(text) { text.to_owned() } else { format!("\"{}\"", text.replace('"', "\"\"")) }
}

fn for_shell(text: &str) -> String {
    if is_plain(text) { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
