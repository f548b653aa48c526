//! Gives each way of drawing a line its role: by the user's rules, or else by usual names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::names::{Meaning, meaning, says_surface};
use crate::diagnostic::text;
use crate::drawing::options::DrawingOptions;
use crate::drawing::rules::Rule;
use crate::drawing::style::{Cause, Paint, Style};
use crate::error::{Error, Result};
use crate::model::{Operation, OperationKind, Role};
use crate::settings::Target;
use crate::settings::operations::{IGNORE, Operations};
use crate::spelling::folded;

/// Parts of the names of line types.
const IGNORED_LINES: [&str; 11] = [
    "center", "centre", "mitte", "phantom", "dashdot", "divide", "border", "iso04", "iso05",
    "iso08", "iso1",
];
const MARKED_LINES: [&str; 6] = ["dash", "hidden", "verdeckt", "dot", "strich", "acad_iso"];

pub struct Styles<'a> {
    /// Each with whether it has matched.
    rules: Vec<(&'a Rule, bool)>,
    operations: &'a Operations,
    /// By layer, colour and line type, a line each.
    known: FxHashMap<String, Rc<Style>>,
    /// The roles that their patterns give to line types, by name in lower case.
    patterns: FxHashMap<String, Role>,
}

impl<'a> Styles<'a> {
    /// Refuses a rule that names no operation.
    pub fn new(rules: &'a [Rule], options: &'a DrawingOptions) -> Result<Self> {
        let styles = Self {
            rules: rules.iter().map(|rule| (rule, false)).collect(),
            operations: &options.operations,
            known: FxHashMap::default(),
            patterns: FxHashMap::default(),
        };
        let picked = options.picks.iter().map(|pick| &pick.target);
        for target in rules.iter().map(|rule| &rule.target).chain(picked) {
            styles.check(target)?;
        }
        Ok(styles)
    }

    fn operation(&self, name: &str) -> Option<Operation> {
        let plain = || OperationKind::named(name).map(Operation::plain);
        self.operations.get(name).cloned().or_else(plain)
    }

    fn check(&self, Target { name, depth }: &Target) -> Result<()> {
        let kind = self.operation(name).map(|operation| operation.kind);
        if kind.is_none() && name != IGNORE {
            let own = self
                .operations
                .keys()
                .map(String::as_str)
                .filter(|own| OperationKind::named(own).is_none());
            let known: Vec<_> = ["cut", "mark", "fill", "drill", "pocket:DEPTH", IGNORE]
                .into_iter()
                .chain(own)
                .collect();
            return Err(Error::setting(
                format!("a rule names the operation {name:?}, and there is none of that name"),
                text!(
                    "choose {}, or describe it with {operation=}",
                    known.join(", ")
                ),
            ));
        }
        if depth.is_some() && !matches!(kind, Some(OperationKind::Pocket | OperationKind::Drill)) {
            return Err(Error::setting(
                format!("a rule gives {name} a depth, which only a pocket or a drill takes there"),
                text!(
                    "for a groove along a line, name an operation with {operation=}, as in \"groove=mark depth=3\""
                ),
            ));
        }
        Ok(())
    }

    /// `style` with what the user has asked for. Unless it is `is_blind` or has a depth, a drilled hole goes through.
    fn chosen(&self, style: &Style, target: &Target, is_blind: bool, named_by: String) -> Style {
        let operation = self.operation(&target.name);
        let depth = target
            .depth
            .or(operation.as_ref().and_then(|own| own.depth));
        let role = match operation.map(|own| own.kind) {
            None => Role::Ignore,
            Some(OperationKind::Drill) if depth.is_none() && !is_blind => Role::Cut,
            Some(OperationKind::Drill | OperationKind::Pocket) => Role::Pocket,
            Some(OperationKind::Fill) => Role::Fill,
            Some(OperationKind::Mark) => Role::Mark,
            Some(OperationKind::Cut) => Role::Cut,
        };
        Style {
            role,
            operation: Some(target.name.clone()).filter(|name| name != role.name()),
            depth: depth.filter(|_| role == Role::Pocket),
            marks_text: matches!(role, Role::Mark | Role::Fill),
            cause: Cause::Chosen,
            named_by,
            ..style.clone()
        }
    }

    /// For one line, which had `style`.
    pub fn picked(&self, style: &Style, target: &Target) -> Style {
        self.chosen(style, target, false, "the lines that were picked".into())
    }

    /// A layer that is called as one of the job's operations has that. Many are called "cut" by mere habit.
    fn namesake(&self, layer: &str) -> Option<Target> {
        let name = folded(layer.trim());
        (name != Role::Cut.name() && self.operations.contains_key(&name))
            .then_some(Target { name, depth: None })
    }

    /// Makes a line type count as dashed, or as a centre line, whatever it is called.
    pub fn add_broken_line(&mut self, name: &str, is_uneven: bool) {
        self.patterns.insert(
            name.to_lowercase(),
            if is_uneven { Role::Ignore } else { Role::Mark },
        );
    }

    pub fn rules_used(&self) -> Vec<Rule> {
        self.rules
            .iter()
            .filter(|(_, used)| *used)
            .map(|(rule, _)| (*rule).clone())
            .collect()
    }

    /// `traits` are a layer, a colour and a line type.
    pub fn get(&mut self, traits: [&str; 3]) -> Rc<Style> {
        let key = traits.join("\n");
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let style = Rc::new(self.style_of(traits));
        self.known.insert(key, style.clone());
        style
    }

    fn style_of(&mut self, traits: [&str; 3]) -> Style {
        let [layer, colour, line_type] = traits;
        let style = |role: Role, cause: Cause, named_by: String| Style {
            layer: layer.into(),
            colour: colour.into(),
            paint: Paint::Line,
            solid: None,
            is_tinted: true,
            text: None,
            role,
            operation: None,
            depth: None,
            marks_text: matches!(role, Role::Mark | Role::Fill) && says_surface(layer),
            cause,
            named_by,
            is_asked_for: false,
        };
        let of_layer = |role: Role, cause: Cause| style(role, cause, format!("layer {layer:?}"));
        let by_line = self
            .role_of_line(line_type)
            .map(|role| style(role, Cause::Guessed, format!("line type {line_type:?}")));
        let mut found = match (meaning(layer), by_line.clone()) {
            (Meaning::OpenCuts, _) => of_layer(Role::Cut, Cause::Chosen),
            (Meaning::Ignored, _) => of_layer(Role::Ignore, Cause::Guessed),
            (Meaning::Marked, _) => of_layer(Role::Mark, Cause::Guessed),
            (Meaning::Filled, _) => of_layer(Role::Fill, Cause::Guessed),
            (_, Some(by_line)) => by_line,
            (Meaning::Blind, None) => of_layer(Role::Cut, Cause::Blind),
            (Meaning::Doubted, None) => of_layer(Role::Cut, Cause::Doubted),
            (Meaning::Plain, None) => of_layer(Role::Cut, Cause::Plain),
        };
        let is_blind = meaning(layer) == Meaning::Blind;
        if let Some(target) = self.namesake(layer).filter(|_| by_line.is_none()) {
            found = self.chosen(&found, &target, is_blind, found.named_by.clone());
        }
        let mut is_asked_for = false;
        for i in 0..self.rules.len() {
            let rule = self.rules[i].0;
            if !rule.matches(traits) {
                continue;
            }
            self.rules[i].1 = true;
            let asked = self.chosen(&found, &rule.target, is_blind, rule.to_string());
            is_asked_for |= rule.names_one_layer() && asked.role != Role::Ignore;
            let goes_in = matches!(asked.role, Role::Cut | Role::Pocket);
            found = match &by_line {
                // To cut a layer or colour is not to cut its centre lines too.
                Some(by_line) if goes_in && !rule.is_for_line_types() => by_line.clone(),
                // Nor was a rule to cut all that is red made with a pocket in mind.
                _ if asked.role == Role::Cut
                    && found.cause == Cause::Blind
                    && !rule.picks_layers() =>
                {
                    found
                }
                _ => asked,
            };
        }
        Style {
            is_asked_for,
            ..found
        }
    }

    /// `None` for a solid line.
    fn role_of_line(&self, line_type: &str) -> Option<Role> {
        let name = line_type.to_lowercase();
        let is_one_of = |list: &[&str]| list.iter().any(|part| name.contains(part));
        if is_one_of(&IGNORED_LINES) {
            Some(Role::Ignore)
        } else if is_one_of(&MARKED_LINES) {
            Some(Role::Mark)
        } else {
            self.patterns.get(&name).copied()
        }
    }
}
