//! Checks an imported module by printing it, reading it back, and building its tables as the macro
//! will.
//!
//! Importers use this to choose an algorithm and to count conflicts. Its diagnostics are moved to
//! the places in the original file that the faulty parts came from.

use super::imported::Imported;
use super::module::{Module, Origin};
use super::print::Printed;
use crate::analysis::Checked;
use crate::formats::rust;
use crate::source::unit::Unit;
use lr_generator::Diagnostic;
use lr_generator::ast::Algorithm;
use lr_generator::explain::Detail;
use lr_generator::table::ConflictCounts;

/// A printed module, and the grammar that was read back from it.
pub struct Trial {
    printed: Printed,
    unit: Unit,
}

impl Trial {
    pub fn new(module: &Module, options: &[String]) -> Self {
        let printed = Printed::new(module);
        let unit = rust::read(&printed.text, options).into_iter().next();
        Self {
            unit: unit.unwrap_or_default(),
            printed,
        }
    }

    /// Returns the numbers of states and conflicts, or `None` if the table cannot be built.
    pub fn counts(&self) -> Option<(usize, ConflictCounts)> {
        let built = lr_generator::compile_rules(&self.unit.ast, &mut Vec::new()).built?;
        Some((built.table.resolved.states.len(), built.counts))
    }

    /// Returns the errors and warnings that the macro would report.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.unit.diagnostics.clone();
        Checked::new(&self.unit.ast, Detail::Causes, &mut diagnostics);
        diagnostics
    }
}

/// Chooses LALR, unless IELR has fewer conflicts. Both are tried with the given `#[cfg]` options,
/// and again with every feature enabled.
pub fn algorithm(module: &Module, options: &[String]) -> Algorithm {
    let helps = |options: &[String]| {
        let mut trial = Trial::new(module, options);
        let conflicts = |trial: &Trial| trial.counts().map(|(_, counts)| counts.total());
        conflicts(&trial)
            .filter(|&it| it > 0)
            .is_some_and(|before| {
                trial.unit.ast.algorithm = Some((Algorithm::Ielr, trial.unit.ast.name.loc));
                conflicts(&trial).is_some_and(|after| after < before)
            })
    };
    let features = features(module);
    match helps(options) || (!features.is_empty() && helps(&features)) {
        true => Algorithm::Ielr,
        false => Algorithm::Lalr,
    }
}

fn features(module: &Module) -> Vec<String> {
    let alternatives = module.rules.iter().flat_map(|rule| &rule.alternatives);
    let heads = module.rules.iter().flat_map(|rule| &rule.head.attributes);
    let attributes = heads.chain(alternatives.flat_map(|it| &it.attributes));
    let names = attributes.flat_map(|text| text.split('"').skip(1).step_by(2));
    names.map(|name| format!("feature={name:?}")).collect()
}

/// Returns the module's grammar, with its locations pointing into the original file.
pub fn read_back(module: &Module, options: &[String]) -> Unit {
    let Trial { printed, mut unit } = Trial::new(module, options);
    for range in &mut unit.ranges {
        let (Origin::Grammar(origin) | Origin::Lexer(origin)) = printed.origin(range);
        *range = origin.clone();
    }
    unit
}

impl Imported {
    /// Prints the module, and adds the diagnostics that the macro would report for it.
    pub(crate) fn finish(mut self, mut module: Module, options: &[String]) -> Self {
        let trial = Trial::new(&module, options);
        let diagnostics = trial.diagnostics();
        // The other generator gave no warnings, so new ones would break a crate that denies
        // warnings.
        if diagnostics.iter().any(|it| !it.is_error()) {
            let attribute = "#[allow(deprecated)] // This hides warnings, which `lr check` shows.";
            module.header.attributes.push(attribute.into());
        }
        for diagnostic in diagnostics {
            self.adopt(&trial, diagnostic);
        }
        self.text = Printed::new(&module).text;
        self
    }

    /// Adds only the errors of a trial, for a grammar whose warnings have already been reported.
    pub(crate) fn adopt_errors(&mut self, trial: &Trial) {
        let errors = trial.diagnostics().into_iter().filter(Diagnostic::is_error);
        errors.for_each(|error| self.adopt(trial, error));
    }

    /// Adds a diagnostic about the printed module, moved to its origin. A related location is
    /// dropped if it falls in the other input file.
    fn adopt(&mut self, Trial { printed, unit }: &Trial, mut diagnostic: Diagnostic) {
        let origin = |loc| printed.origin(unit.ranges.get::<usize>(loc).unwrap_or(&(0..0)));
        let own = origin(diagnostic.loc.index());
        diagnostic.related = diagnostic.related.and_then(|(loc, text)| {
            let other = origin(loc.index());
            let is_near = std::mem::discriminant(other) == std::mem::discriminant(own);
            is_near.then(|| (self.locate(other).1, text))
        });
        let (unit, loc) = self.locate(own);
        unit.diagnostics.push(Diagnostic { loc, ..diagnostic });
    }
}
