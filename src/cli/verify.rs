//! `ovalpack verify`.

mod table;

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::console::{Console, printable};
use super::exit::{Exit, Failure};
use super::input::{InputFlags, warn_of};
use super::output::{check_one_printed, check_spares, print_beside};
use crate::api::front::{
    Number, check_writable, is_standard_stream, parse_tolerance, withdraw_certificate,
};
use crate::api::{self, Claim, Contact, Error, ErrorKind, Loaded, Verdict, Verification};
use table::{Table, paint};

/// Prove that a packing is valid, or by how much it is not
///
/// The violation is the deepest overlap or protrusion, for the numbers exactly as written. It is
/// bounded from both sides, and the verdict is certified (it is 0), within-tolerance, violated or
/// undecided. Several files give a table.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ovalpack verify packing.yaml
  ovalpack verify circles.csv --container unit-square --tol 0 --certificate proof.json

Exit codes: 0 certified or within tolerance, 1 violated, 2 bad input, 3 undecided.")]
pub struct Arguments {
    /// Packings in any format, or - for standard input
    #[arg(required = true, value_name = "PACKING")]
    packings: Vec<PathBuf>,
    /// The deepest violation to accept [default: 1e-10 of the container's circumradius, and at most
    /// 1e-6 of a typical item]
    #[arg(long, value_name = "LENGTH", value_parser = parse_tolerance, allow_hyphen_values = true)]
    tol: Option<Number>,
    /// List each line maximum, and each root of the tangency equations for near pairs
    #[arg(long)]
    contacts: bool,
    /// For one certified packing, write a proof; `ovalpack checker` prints check_certificate.py,
    /// which rechecks it
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Compare with a published value, in the tables' measure: for equal items the container's side
    /// or radius at items of size 1, for a strip its length, and otherwise as --target of solve
    #[arg(long, value_name = "VALUE", value_parser = |text: &str| Claim::new(text))]
    claim: Option<Claim>,
    /// Take the sum of the items' sizes for the score, and not the container
    #[arg(long)]
    free_sizes: bool,
    /// Print a line of JSON for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

/// One file's report, with what else was asked for.
struct Judged<'a> {
    input: &'a Loaded,
    verification: Verification<'a>,
    contacts: Option<Vec<Contact>>,
    /// Whether a certificate was written, if one was asked for.
    certificate: Option<bool>,
    /// What --claim and --free-sizes add to the JSON and to the text.
    comparison: (Map<String, Value>, Option<String>),
    exit: Exit,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    arguments.check_certificate_path()?;
    let as_table = arguments.packings.len() > 1
        && !arguments.contacts
        && !arguments.json
        && arguments.claim.is_none();
    let print = |line: String| print_beside(arguments.certificate.as_deref(), console, line);
    let mut table = Table::default();
    let mut highest = Exit::Done;
    for input in arguments.input.each(&arguments.packings, arguments.certificate.is_none()) {
        let reported = input.and_then(|input| {
            let judged = arguments.judge(&input, console)?;
            if arguments.json {
                print(judged.to_json().to_string());
            } else if as_table {
                let read_as = judged.read_as().map(|it| format!("read as {it}"));
                table.add(
                    input.name(),
                    &judged.verification,
                    &[read_as.into_iter().collect(), judged.notes()].concat(),
                );
            } else {
                print(judged.describe(console));
            }
            Ok(judged.exit)
        });
        highest = highest.max(reported.unwrap_or_else(|error| {
            console.error(&error);
            if arguments.json {
                print(json!({"file": error.input(), "error": error.to_string()}).to_string());
            }
            match arguments.certificate.as_deref().map(withdraw_certificate) {
                Some(Ok(Some(removal))) => Console { quiet: false }.warning(removal),
                Some(Err(error)) => console.error(error),
                Some(Ok(None)) | None => {}
            }
            table.add_unread(error.input().unwrap_or_default());
            Exit::BadInput
        }));
    }
    if as_table {
        print(table.render(console));
    }
    Ok(highest)
}

impl Arguments {
    fn check_certificate_path(&self) -> Result<(), Failure> {
        let Some(path) = &self.certificate else { return Ok(()) };
        let [packing] = &self.packings[..] else {
            return Err(Failure::bad_input("--certificate holds one packing: give one file"));
        };
        let is_printed = is_standard_stream(path);
        check_one_printed(&[("--certificate -", is_printed), ("--json", self.json)])?;
        check_spares(path, packing, "the certificate")?;
        // This happens to whoever takes --certificate for a switch, and lists two packings.
        if path.is_file() && !is_printed && api::load(path).is_ok() {
            return Err(Failure::bad_input(format_args!(
                "{}: the certificate would replace this packing: --certificate takes a new name",
                path.display()
            )));
        }
        Ok(check_writable(path)?)
    }

    /// The verdict is reported even if the contacts or the certificate cannot be had.
    fn judge<'a>(&self, input: &'a Loaded, console: Console) -> Result<Judged<'a>, Error> {
        let (name, packing) = (input.name(), input.packing()?);
        warn_of(input, console);
        let verification = Verification::of(packing, self.tol.as_ref());
        let comparison =
            verification.comparison(self.claim.as_ref(), self.free_sizes, self.input.gives_size());
        let comparison =
            comparison.map_err(|error| Error::read(name.to_owned(), error).at(name))?;
        let mut exit = match verification.report().verdict() {
            Verdict::Certified | Verdict::WithinTolerance => Exit::Done,
            Verdict::Violated => Exit::Violated,
            Verdict::Undecided => Exit::Undecided,
        };
        let mut fail = |message: String| {
            console.error(message);
            exit = exit.max(Exit::BadInput);
        };
        let contacts = self.contacts.then(|| verification.contacts()).and_then(|listed| {
            listed.map_err(|error| fail(format!("{name}: {error}: leave out --contacts"))).ok()
        });
        let saved = self.certificate.as_ref().map(|path| verification.save_certificate(path));
        match &saved {
            // A file that was asked for is missing, which --quiet must not hide.
            Some(Err(reason)) if reason.kind() == ErrorKind::NoCertificate => {
                Console { quiet: false }
                    .warning(format_args!("{name}: no certificate was written: {reason}"))
            }
            Some(Err(error)) => fail(error.to_string()),
            Some(Ok(())) | None => {}
        }
        let certificate = saved.map(|saved| saved.is_ok());
        Ok(Judged { input, verification, contacts, certificate, comparison, exit })
    }
}

impl Judged<'_> {
    fn read_as(&self) -> Option<String> {
        self.input.source().read_as(self.input.instance().items())
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = [self.input.source().notes.clone(), self.verification.notes()].concat();
        if let Ok(packing) = self.input.packing() {
            notes.extend(self.input.source().hints(packing, self.verification.report()));
        }
        if self.certificate == Some(true) {
            notes.push("the certificate was written".to_owned());
        }
        notes
    }

    fn describe(&self, console: Console) -> String {
        let (name, verdict) = (printable(&self.input.name()), self.verification.report().verdict());
        let mut lines =
            self.verification.lines(self.notes(), self.contacts.as_deref().unwrap_or(&[]));
        lines.splice(..0, self.read_as().map(|it| format!("  {:<14}{it}", "read as")));
        lines.extend(self.comparison.1.clone());
        format!("{name}: {}\n{}", paint(verdict, console), printable(&lines.join("\n")))
    }

    fn to_json(&self) -> Value {
        let mut object = self.verification.json(self.input.source());
        object.extend(self.comparison.0.clone());
        object.extend(self.certificate.map(|written| ("certificate".to_owned(), json!(written))));
        if let Some(contacts) = &self.contacts {
            object.insert("contacts".to_owned(), contacts.iter().map(Contact::json).collect());
        }
        Value::Object(object)
    }
}
