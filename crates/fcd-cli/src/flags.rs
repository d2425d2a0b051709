//! The options of `fcd-api`, spelt as flags.

use std::ffi::{OsStr, OsString};
use std::marker::PhantomData;

use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use fcd_api::{Group, Request, Setting, Spec, Spelling, ValueKind};

/// Which options a command takes.
pub(crate) trait Selection {
    /// What goes without a word in the help. It has no effect, or another way to be given, but a
    /// script can then give one list of options to every command.
    const HIDDEN: &[&str] = &[];

    /// Whether it has the options of `sample`, whatever else it takes.
    const SAMPLES: bool = false;

    fn takes(spec: &Spec) -> bool;

    fn shows(spec: &Spec) -> bool {
        !Self::HIDDEN.contains(&spec.name)
    }
}

fn selected<S: Selection>() -> impl Iterator<Item = &'static Spec> {
    Spec::all().filter(|spec| if spec.group == Group::Sample { S::SAMPLES } else { S::takes(spec) })
}

/// The options that were given, of those that `S` selects.
pub(crate) struct Flags<S> {
    pub(crate) request: Request,
    selection: PhantomData<S>,
}

impl<S: Selection> clap::Args for Flags<S> {
    fn augment_args(command: Command) -> Command {
        // Building the flags of every command would take longer than solving a small instance.
        command.defer(|command| {
            let mut specs: Vec<&Spec> = selected::<S>().collect();
            specs.sort_by_key(|spec| spec.group);
            command.args(specs.into_iter().map(|spec| flag(spec).hide(!S::shows(spec))))
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: Selection> clap::FromArgMatches for Flags<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut request = Request::default();
        for spec in selected::<S>() {
            let values = match spec.kind {
                ValueKind::Switch => spec
                    .parse("true".as_ref())
                    .into_iter()
                    .filter(|_| matches.get_flag(spec.name))
                    .collect(),
                _ => matches.get_many(spec.name).into_iter().flatten().cloned().collect(),
            };
            let kind = clap::error::ErrorKind::ValueValidation;
            let lists = || matches.get_raw_occurrences(spec.name).into_iter().flatten();
            if spec.kind == ValueKind::CommaList
                && lists().count() > 1
                && lists().any(|it| it.len() > 1)
            {
                let why = "--counts is given twice, which would set the parties of two elections against each \
                           other; give one election, or add them up, as in ash=ash16+ash20,elm=elm16+elm20\n";
                return Err(clap::Error::raw(kind, why));
            }
            request.set(spec, values);
        }
        Ok(Flags { request, selection: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

fn flag(spec: &'static Spec) -> Arg {
    let arg = Arg::new(spec.name)
        .help(Spelling::Flags.message(spec.help()))
        .help_heading(spec.group.heading());
    let arg = match spec.name {
        "k" => arg.short('k').long("districts"),
        "n" => arg.short('n').long("samples"),
        "color" => arg.long("color").alias("colour"),
        "tolerance" => arg.long("tolerance").allow_hyphen_values(true),
        name => arg.long(name.replace('_', "-")),
    };
    if spec.kind == ValueKind::Switch {
        return arg.action(ArgAction::SetTrue);
    }
    arg.action(if spec.kind == ValueKind::One { ArgAction::Set } else { ArgAction::Append })
        .value_delimiter((spec.kind == ValueKind::CommaList).then_some(','))
        .value_name(spec.value_name)
        .value_parser(Checked(spec))
        .value_hint(if spec.names_file("file".as_ref()) {
            clap::ValueHint::AnyPath
        } else {
            clap::ValueHint::Unknown
        })
        // So that a negative number gets its own error, and is not taken for a flag.
        .allow_negative_numbers(true)
}

/// Has clap report a value that the option does not take.
#[derive(Clone)]
struct Checked(&'static Spec);

impl TypedValueParser for Checked {
    type Value = Setting;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        text: &OsStr,
    ) -> Result<Setting, clap::Error> {
        let spec = self.0;
        let parse = move |text: OsString| spec.parse(&text);
        OsStringValueParser::new().try_map(parse).parse_ref(command, arg, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let choices = self.0.choices();
        (!choices.is_empty()).then(|| Box::new(choices.into_iter().map(PossibleValue::new)) as _)
    }
}

/// Whether an option concerns only the solver.
pub(crate) fn is_for_solving(spec: &Spec) -> bool {
    matches!(spec.group, Group::Method | Group::Limits) || ["compact", "shape"].contains(&spec.name)
}
