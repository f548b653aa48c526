//! One row of the table, and the macro that turns rows into both typed fields and a list.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::reader::{Keeps, Reader, Repeats, Takes};
use super::shown::Shown;
use super::values::Parsed;
use crate::model::Unit;

/// Under which heading a setting is shown, in the order of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Nesting,
    Straight,
    Orders,
    Rack,
    Leftovers,
    Post,
    Chart,
    Table,
    Cutting,
    Operations,
    Lasers,
    Routers,
    Knives,
    Drawings,
    Lists,
    Quotes,
    Search,
}

impl Section {
    pub const ALL: [(Self, &str); 17] = [
        (Self::Nesting, "Nesting"),
        (Self::Straight, "Saws, shears and glass"),
        (Self::Orders, "Orders"),
        (Self::Rack, "Rack"),
        (Self::Leftovers, "Leftovers"),
        (Self::Post, "Post"),
        (Self::Chart, "Cut chart"),
        (Self::Table, "Table"),
        (Self::Cutting, "Cutting"),
        (Self::Operations, "Operations"),
        (Self::Lasers, "Lasers"),
        (Self::Routers, "Routers"),
        (Self::Knives, "Knives"),
        (Self::Drawings, "Drawings"),
        (Self::Lists, "Lists and file names"),
        (Self::Quotes, "Quotes"),
        (Self::Search, "Search"),
    ];
}

/// Whom a setting belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Owner {
    /// The shop or its machine, so that it holds from one job to the next.
    Shop,
    /// A row of the cut chart, which the job may override.
    Row,
    Job,
    /// Each part may have its own.
    Part,
}

/// The first stage that must run again when a setting changes, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    Read,
    Nest,
    Plan,
    Write,
    /// What has been made stays as good as it was.
    None,
}

type Set<S> = Box<dyn Fn(&mut S, &[String], &Path) -> Parsed<()> + Send + Sync>;
type Check<S> = Box<dyn Fn(&S) -> Parsed<()> + Send + Sync>;

/// What the table says of one setting. `S` holds the values.
#[derive(Serialize)]
#[serde(bound = "")]
pub struct Row<S> {
    /// As a flag, and as a key of a job file.
    pub name: &'static str,
    #[serde(skip)]
    pub section: Section,
    pub owner: Owner,
    pub stage: Stage,
    /// For the command line.
    #[serde(skip)]
    pub help: &'static str,
    /// What holds if it is not given, as a value or in words.
    pub usual: Option<&'static str>,
    #[serde(flatten)]
    pub takes: Takes,
    #[serde(flatten)]
    pub shown: Shown,
    #[serde(skip)]
    pub(super) set: Set<S>,
    #[serde(skip)]
    pub(super) check: Check<S>,
    /// The names of its group and its field.
    #[serde(skip)]
    pub(super) field: (&'static str, &'static str),
    /// Gives its field the default again.
    #[serde(skip)]
    pub(super) reset: fn(&mut S),
}

/// The way from all values to one field.
pub struct Field<S, F> {
    pub read: fn(&S) -> &F,
    pub write: fn(&mut S) -> &mut F,
}

/// How a row's texts get into its field, and how that is held to its range.
pub fn bind<S: 'static, T: 'static, F: Keeps<T> + 'static>(
    reader: Reader<T>,
    field: Field<S, F>,
) -> (Takes, Set<S>, Check<S>) {
    let takes = reader.takes.clone();
    let checker = Arc::new(reader);
    let reader = checker.clone();
    let set = move |all: &mut S, texts: &[String], folder: &Path| {
        let values: Vec<_> = texts
            .iter()
            .map(|text| reader.read(text, folder))
            .collect::<Parsed<_>>()?;
        let own = (field.write)(all);
        if reader.takes.repeats == Repeats::Replacing {
            own.empty();
        }
        values.into_iter().for_each(|value| own.keep(value));
        Ok(())
    };
    let check = move |all: &S| {
        (field.read)(all)
            .kept()
            .into_iter()
            .try_for_each(|value| checker.check(value))
    };
    (takes, Box::new(set), Box::new(check))
}

/// All values, of which `Group` has some.
pub trait Holds<Group> {
    fn group(&self) -> &Group;
    fn group_mut(&mut self) -> &mut Group;
}

/// Declares groups of fields, and the settings that fill each field. `table/mod.rs` explains the form of a row.
macro_rules! groups {
    (@or $default:expr) => { $default };
    (@or) => { Default::default() };
    (@some $usual:literal) => { Some($usual) };
    (@some) => { None };
    ($(
        $(#[$about_group:meta])*
        $Group:ident {$(
            $(#[$about_field:meta])*
            $field:ident: $Type:ty $(= $default:expr)?, $(
                $name:literal $section:ident $owner:ident $stage:ident $reader:expr, $help:literal $(default $usual:literal)?,
                $shown:expr;
            )+
        )*}
    )*) => {
        use $crate::settings::setting::{Field, Holds, Owner, Row, Section, Stage, bind};
        $(
            #[derive(Clone, Debug, PartialEq)]
            $(#[$about_group])*
            pub struct $Group {
                $($(#[$about_field])* pub $field: $Type,)*
            }

            impl Default for $Group {
                fn default() -> Self {
                    Self { $($field: groups!(@or $($default)?),)* }
                }
            }

            impl $Group {
                pub(super) fn rows<S: Holds<Self> + 'static>() -> Vec<Row<S>> {
                    vec![$($({
                        let field = Field::<S, $Type> {
                            read: |all| &all.group().$field,
                            write: |all| &mut all.group_mut().$field,
                        };
                        let (takes, set, check) = bind($reader, field);
                        Row {
                            name: $name,
                            section: Section::$section,
                            owner: Owner::$owner,
                            stage: Stage::$stage,
                            help: $help,
                            usual: groups!(@some $($usual)?),
                            takes,
                            shown: $shown,
                            set,
                            check,
                            field: (stringify!($Group), stringify!($field)),
                            reset: |all: &mut S| all.group_mut().$field = $Group::default().$field,
                        }
                    },)+)*]
                }
            }
        )*
    };
}

pub(super) use groups;

/// Where a value comes from. Each overrides those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layer {
    /// The shop's `machine.toml`.
    Defaults,
    /// A named machine's file.
    Machine,
    JobFile,
    /// The command line, or a call of the library.
    Caller,
}

/// A setting as it was given.
#[derive(Clone, Debug)]
pub struct Given {
    pub name: &'static str,
    pub texts: Vec<String>,
    /// Paths are relative to it.
    pub folder: PathBuf,
    pub layer: Layer,
    /// Of lengths that name none.
    pub unit: Unit,
}

/// Which of the shop's machines is in force.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedMachine {
    pub name: String,
    pub file: PathBuf,
    /// Of bare numbers, and of what the operator reads.
    pub unit: Unit,
    /// The one that chose it.
    pub layer: Layer,
}
