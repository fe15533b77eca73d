//! `lr classify`: decides which of LL(1), LR(0), SLR(1), LALR(1) and LR(1) to LR(3) a grammar is
//! in.
//!
//! The classes are properties of the productions alone, so precedence and `%shift` are removed
//! first. Up to LALR(1), the table is built and searched for conflicts. For LR(k), only the
//! conflicts of the LALR(1) table are examined, to see whether k tokens of lookahead resolve them.

use lr_generator::ast::{Algorithm, Ast};
use lr_generator::automaton::Automaton;
use lr_generator::diagnostic::count;
use lr_generator::explain::Explainer;
use lr_generator::grammar::{First, Grammar, Symbol};
use lr_generator::limits::TooLarge;
use lr_generator::lookahead::LookaheadChecker;
use lr_generator::table::Conflict;
use lr_generator::{Built, Diagnostic};
use serde_json::{Map, Value, json};

#[derive(Clone)]
enum Verdict {
    Yes,
    No(String),
    /// The question could not be decided, because a limit was exceeded or the grammar has errors.
    Unknown(String),
}

struct Class {
    key: &'static str,
    title: &'static str,
    verdict: Verdict,
    states: Option<usize>,
}

pub struct Classes {
    name: String,
    classes: Vec<Class>,
}

const LR_CLASSES: [Algorithm; 6] = [
    Algorithm::Lr0,
    Algorithm::Slr,
    Algorithm::Lalr,
    Algorithm::Lr1,
    Algorithm::Lr2,
    Algorithm::Lr3,
];

impl Classes {
    pub fn of(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Self {
        // The generator may inline helper rules to avoid conflicts. Compiling first finds out which
        // ones it does, so that the productions classified are those of the real parser.
        let expansions = lr_generator::compile(ast, &mut Vec::new()).expansions;
        let mut lowered = lr_generator::lower::lower(ast, expansions, diagnostics);
        let grammar = &mut lowered.grammar;
        for terminal in &mut grammar.terminals {
            terminal.level = None;
        }
        for production in &mut grammar.productions {
            production.shift_directives.clear();
        }
        let all = |verdict| vec![(verdict, None); 1 + LR_CLASSES.len()];
        let found = if !lowered.is_valid {
            all(Verdict::Unknown("the grammar has errors".into()))
        } else if lowered.loops {
            all(Verdict::No(
                "a rule leads back to itself without reading a token".into(),
            ))
        } else {
            [vec![(ll1(grammar), None)], lr_classes(grammar)].concat()
        };
        let names = std::iter::once(("ll1", "LL(1)"))
            .chain(LR_CLASSES.map(|class| (class.keyword(), class.title())));
        let classes = names
            .zip(found)
            .map(|((key, title), (verdict, states))| Class {
                key,
                title,
                verdict,
                states,
            });
        Self {
            name: ast.name.text.clone(),
            classes: classes.collect(),
        }
    }

    pub fn text(&self) -> String {
        let line = |class: &Class| {
            let (answer, reason) = match &class.verdict {
                Verdict::Yes => ("yes", ""),
                Verdict::No(reason) => ("no", reason.as_str()),
                Verdict::Unknown(reason) => ("?", reason.as_str()),
            };
            let states = class
                .states
                .map_or(String::new(), |states| count(states, "state"));
            format!("  {:8} {answer:4} {states:>12}  {reason}", class.title)
                .trim_end()
                .to_string()
                + "\n"
        };
        format!(
            "{}\n{}",
            self.name,
            self.classes.iter().map(line).collect::<String>()
        )
    }

    pub fn json(&self) -> Value {
        let mut object = json!({ "name": self.name });
        let mut states = Map::new();
        let mut reasons = Map::new();
        for class in &self.classes {
            object[class.key] = match class.verdict {
                Verdict::Yes => true.into(),
                Verdict::No(_) => false.into(),
                Verdict::Unknown(_) => Value::Null,
            };
            if let Some(number) = class.states {
                states.insert(class.key.into(), number.into());
            }
            if let Verdict::No(reason) | Verdict::Unknown(reason) = &class.verdict {
                reasons.insert(class.key.into(), reason.as_str().into());
            }
        }
        object["states"] = states.into();
        object["reasons"] = reasons.into();
        object
    }
}

/// A grammar is LL(1) if no terminal predicts two productions of the same nonterminal.
fn ll1(grammar: &Grammar) -> Verdict {
    let follow = grammar.follow_sets();
    for nonterminal in grammar.rules() {
        let mut predicted = vec![None; grammar.terminals.len()];
        for &production in &grammar.productions_of[nonterminal] {
            let First {
                mut terminals,
                nullable,
            } = grammar.rest[grammar.first_items[production]].clone();
            if nullable {
                terminals.union(&follow[nonterminal]);
            }
            for terminal in terminals.terminals() {
                if let Some(earlier) = predicted[terminal].replace(production) {
                    let a = grammar.show_production(earlier);
                    let b = grammar.show_production(production);
                    return Verdict::No(format!(
                        "{} predicts both `{a}` and `{b}`",
                        grammar.mention(terminal)
                    ));
                }
            }
        }
    }
    Verdict::Yes
}

fn describe(grammar: &Grammar, built: &Built, conflict: &Conflict) -> String {
    let rival = Explainer::new(grammar, built).competing_items(conflict)[0];
    let ours = grammar.show_item(grammar.last_item(conflict.reduce));
    let theirs = grammar.show_item(rival);
    format!(
        "{} conflict on {}, between `{ours}` and `{theirs}`",
        conflict.kind(),
        grammar.mention(conflict.terminal)
    )
}

/// Returns the verdict and the number of states for each of `LR_CLASSES`.
fn lr_classes(grammar: &Grammar) -> Vec<(Verdict, Option<usize>)> {
    let judge = |built: &Result<Built, TooLarge>| match built {
        Ok(built) => {
            let verdict = built
                .table
                .conflicts()
                .next()
                .map_or(Verdict::Yes, |first| {
                    Verdict::No(describe(grammar, built, &first))
                });
            (verdict, Some(built.automaton.states.len()))
        }
        Err(limit) => (Verdict::Unknown(limit.0.clone()), None),
    };
    let lalr = Built::new(grammar, Algorithm::Lalr);
    let mut found = [Algorithm::Lr0, Algorithm::Slr]
        .map(|algorithm| judge(&Built::new(grammar, algorithm)))
        .to_vec();
    found.push(judge(&lalr));
    // The canonical automaton may be too large to build, and is needed only for its size.
    let canonical = Automaton::build(grammar, Algorithm::Lr1)
        .ok()
        .map(|built| built.states.len());
    let ambiguity = lalr.as_ref().ok().and_then(|lalr| ambiguity(grammar, lalr));
    for k in 1..=3 {
        let verdict = match (&found[found.len() - 1].0, &lalr, &ambiguity) {
            (Verdict::Yes, ..) => Verdict::Yes,
            (.., Some(reason)) => Verdict::No(reason.clone()),
            (_, Ok(lalr), _) => {
                lr_k(grammar, lalr, k).unwrap_or_else(|limit| Verdict::Unknown(limit.0))
            }
            (verdict, Err(_), _) => verdict.clone(),
        };
        found.push((verdict, canonical.filter(|_| k == 1)));
    }
    found
}

/// Looks for a proof of ambiguity in the first few conflicts. An ambiguous grammar is not LR(k) for
/// any k.
fn ambiguity(grammar: &Grammar, lalr: &Built) -> Option<String> {
    let explainer = Explainer::new(grammar, lalr);
    let example = lalr
        .table
        .conflicts()
        .take(10)
        .map(|conflict| explainer.example(&conflict))
        .find(|example| example.ambiguous)?;
    let form = example.derivations[0].form();
    let form = if form.is_empty() {
        "%empty".into()
    } else {
        grammar.show_symbols(&form)
    };
    Some(format!("it is ambiguous: `{form}` has two derivations"))
}

fn lr_k(grammar: &Grammar, lalr: &Built, k: usize) -> Result<Verdict, TooLarge> {
    let mut checker = LookaheadChecker::new(grammar, &lalr.table);
    for conflict in lalr.table.conflicts() {
        if let Some(string) = checker.common_lookahead(conflict.state, conflict.terminal, k)? {
            let string =
                grammar.show_symbols(&string.into_iter().map(Symbol::Terminal).collect::<Vec<_>>());
            return Ok(Verdict::No(format!(
                "`{string}` ahead does not settle the {}",
                describe(grammar, lalr, &conflict)
            )));
        }
    }
    Ok(Verdict::Yes)
}
