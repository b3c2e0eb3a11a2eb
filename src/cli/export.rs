//! `ovalpack export`.

use std::collections::HashMap;
use std::path::PathBuf;

use super::console::Console;
use super::exit::{Exit, Failure};
use super::input::InputFlags;
use super::output::once_each;
use crate::api::front::Pairs;
use crate::api::model_paths::{
    check_stem, choose_target, is_one_stream, make_folder, names_folder, stem_of, target_of,
};
use crate::api::{ExportOptions, Exported, Exporter, Formulation, Loaded, Target, Watch};

const EXAMPLES: &str = "\
Examples:
  ovalpack export kpc:36 --to nl -o m.nl
  ipopt m.nl -AMPL bound_relax_factor=0 tol=1e-10 && ovalpack verify m.sol
  ovalpack export kpc:all --to pyomo -o models/
  ovalpack export big.yaml --model separating --start big.yaml --near -o m.nl
  ovalpack export kpc:1 --global -o m.nl && scip m.nl -AMPL";

/// Write an instance as a model for an outside solver
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, or built-in problems such as kpc:36, kpc:113-140 or kpc:all
    #[arg(required = true, value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    /// The language [default: told from the output's extension]
    #[arg(long, value_name = "TARGET", ignore_case = true)]
    to: Option<Target>,
    /// The model's file, or a folder for a model of each instance
    #[arg(short, long, value_name = "FILE_OR_DIR")]
    output: PathBuf,
    /// The formulation [default: lagrange, or separating where that cannot state the instance]
    #[arg(long, ignore_case = true)]
    model: Option<Formulation>,
    /// The least value of one egg's equation on another, for the lagrange model. It is not a length
    #[arg(long, value_name = "E", default_value_t = 0.0, allow_negative_numbers = true)]
    epsilon: f64,
    /// Start from this packing of the instance [default: the instance's own poses, if it has any]
    #[arg(long, value_name = "PACKING")]
    start: Option<PathBuf>,
    /// Start from the random layout with this seed [default: 0]
    #[arg(long, value_name = "N", conflicts_with = "start")]
    seed: Option<u64>,
    /// List only the pairs that are near at the start, and limit moves so that no others can meet
    #[arg(long)]
    near: bool,
    /// With --near, how far a centre may move along each axis, in median radii
    #[arg(long, value_name = "RADII", requires = "near", default_value_t = Pairs::DEFAULT_STEP)]
    step: f64,
    /// Write it for a global solver: tight bounds, no symmetries, and a cutoff from --start or a short search
    #[arg(long)]
    global: bool,
    /// Keep the container, and maximise the sum of the items' sizes
    #[arg(long)]
    free_sizes: bool,
    /// Write an .nl without defined variables, for solvers that mishandle them
    #[arg(long)]
    inline: bool,
    /// A folder whose templates replace the built-in ones of the same names
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let target = choose_target(arguments.to, &arguments.output)?;
    let options = arguments.options(console)?;
    let exporter = Exporter::new(target, &options)?;
    let mut exit = Exit::Done;
    let mut fail = |error| {
        console.error(error);
        exit = Exit::BadInput;
    };
    let flags = arguments.input.to_solve(false, &[]);
    let inputs = flags.each(&arguments.instances, false);
    let inputs: Vec<Loaded> = inputs.filter_map(|input| input.map_err(&mut fail).ok()).collect();
    let is_batch = arguments.instances.len() > 1 || inputs.len() > 1;
    let stems = arguments.stems(target, &inputs, is_batch)?;
    let (mut notes, mut warnings) = (Vec::new(), Vec::new());
    for (input, stem) in inputs.iter().zip(&stems) {
        let named = |text: &String| (input.name(), text.clone());
        notes.extend(input.source().notes.iter().map(named));
        warnings.extend(input.warnings().iter().map(named));
        match exporter.export(input.into(), stem, Watch::default()) {
            Ok(exported) => {
                print(&exported, !is_batch, console);
                notes.extend(exported.notes.iter().map(named));
                warnings.extend(exported.warnings.iter().map(named));
            }
            Err(error) => fail(error.at(input.name())),
        }
    }
    let grouped =
        |all: &[(&str, String)]| once_each(all.iter().map(|(name, text)| (*name, &**text)));
    grouped(&notes).iter().for_each(|note| console.note(note));
    grouped(&warnings).iter().for_each(|warning| console.warning(warning));
    Ok(exit)
}

impl Arguments {
    fn options(&self, console: Console) -> Result<ExportOptions, Failure> {
        Ok(ExportOptions {
            formulation: self.model,
            epsilon: self.epsilon,
            seed: self.seed,
            start: self.start.as_ref().map(|name| self.input.start(name, console)).transpose()?,
            start_name: self.start.as_ref().map(|name| name.display().to_string()),
            step: self.near.then_some(self.step),
            inline: self.inline,
            global: self.global,
            free_sizes: self.free_sizes,
            templates: self.templates.clone(),
        })
    }

    /// Each model's path without an extension. Nothing is written if any is unfit.
    fn stems(
        &self,
        target: Target,
        inputs: &[Loaded],
        is_batch: bool,
    ) -> Result<Vec<PathBuf>, Failure> {
        let output = &self.output;
        let is_folder = names_folder(output);
        if is_batch && !is_folder && (is_one_stream(output) || target_of(output).is_some()) {
            let output = output.display();
            return Err(Failure::bad_input(format!(
                "{output}: several models need a folder: give one to -o, such as models/"
            )));
        }
        let stem = |input: &Loaded| stem_of(output, is_folder || is_batch, input.name());
        let stems: Vec<PathBuf> = inputs.iter().map(stem).collect();
        self.check_stems(target, inputs, &stems)?;
        if (is_folder || is_batch) && !inputs.is_empty() {
            make_folder(output)?;
        }
        Ok(stems)
    }

    fn check_stems(
        &self,
        target: Target,
        inputs: &[Loaded],
        stems: &[PathBuf],
    ) -> Result<(), Failure> {
        let sources: Vec<_> = self.instances.iter().chain(&self.start).cloned().collect();
        let mut owners = HashMap::new();
        for (input, stem) in inputs.iter().zip(stems) {
            if let Some(other) = owners.insert(stem, input.name()) {
                return Err(Failure::bad_input(format!(
                    "{}: {other} would be written to {} too: export them apart",
                    input.name(),
                    target.paths(stem)[0].display()
                )));
            }
            check_stem(target, stem, &sources).map_err(|error| error.at(input.name()))?;
        }
        Ok(())
    }
}

fn print(exported: &Exported, shows_how_to_solve: bool, console: Console) {
    let Exported { files, variables, constraints, command, .. } = exported;
    if is_one_stream(&files[0]) {
        return;
    }
    let path = files[0].display();
    console.result(format_args!("{path}: {variables} variables, {constraints} constraints"));
    if let Some(command) = command.as_ref().filter(|_| shows_how_to_solve) {
        console.note(format_args!("to solve it: {command}"));
    }
}
