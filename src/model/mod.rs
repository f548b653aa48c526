//! The plain types that the stages hand to each other.

mod axes;
mod banding;
mod bit;
mod chart_values;
mod chore;
mod costs;
mod cut_plan;
mod date;
mod dialect;
mod feature;
mod form;
mod grade;
mod guillotine;
mod hand_edits;
mod label;
mod label_sheet;
mod layout;
mod material;
mod nesting;
mod operation;
mod order;
mod part;
mod process;
mod quote;
mod role;
mod stored_part;
mod technique;
mod thickness;
mod unit;

pub use axes::{Corner, Way};
pub use banding::{Band, BandTotal, PanelEdge};
pub use bit::{Bit, BitKind, ToolChange};
pub use chart_values::{ChartValue, ChartValues, ContourSize};
pub use chore::{Chore, Duty};
pub use costs::{Costs, PartCost, Work};
pub use cut_plan::{
    ClosedCut, CutPlan, CutStart, EntryPoint, Figures, FreeingCut, LeadIn, LeadOut, OutlineRun,
    PieceAction, PieceTask, SawPass, ScrapCut, StoredPlan, Tab,
};
pub use date::Date;
pub use dialect::{Code, Dialect, Language, PROGRAM_ROUNDING, Provenance};
pub use feature::{DrawnAs, DrawnTab, Feature, Fill, Pocket};
pub use form::Form;
pub use grade::{Aliases, family, lineage, synonym_of};
pub use guillotine::{Axis, Breakdown, CutAngles, Fate, Guillotine, Portion, StraightCut};
pub use hand_edits::{HandEdits, HandTab};
pub use label::Label;
pub use label_sheet::LabelSheet;
pub use layout::{Around, Askew, EarlierOffcut, Layout, Placement, Sheet, ToolProgram};
pub use material::{SAME_THICKNESS, material_name};
pub use nesting::{Goal, Method, OffcutShape, Rotations};
pub use operation::{Operation, OperationKind};
pub use order::OrderLine;
pub use part::Part;
pub use process::{Constants, CutOrder, CutSettings, Material, Pierce, Process};
pub use quote::{Cents, Charge, LineCosts, Price, Quote, QuoteLine};
pub use role::{Role, Trait};
pub use technique::{Abilities, LeadShape, OwnTechnique};
pub use thickness::Thickness;
pub use unit::{Unit, parse_length};
