//! Which classes a grammar is in, with its precedence ignored.

use lr_core::ast::{Algorithm, Ast};
use lr_core::diagnostic::count;
use lr_core::explain::Explainer;
use lr_core::grammar::{Grammar, Symbol};
use lr_core::limits::TooLarge;
use lr_core::lookahead::Checker;
use lr_core::table::Conflict;
use lr_core::{Built, Diagnostic};
use serde_json::{Map, Value, json};

#[derive(Clone)]
enum Verdict {
    Yes,
    No(String),
    /// A limit was passed, or the grammar has errors.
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
        let mut lowered = lr_core::lower::lower(ast, diagnostics);
        let grammar = &mut lowered.grammar;
        grammar
            .terminals
            .iter_mut()
            .for_each(|terminal| terminal.level = None);
        let found = match (lowered.whole, lowered.loops) {
            (false, _) => vec![(Verdict::Unknown("the grammar has errors".into()), None); 7],
            (true, true) => {
                vec![
                    (
                        Verdict::No("a rule leads back to itself without reading a token".into()),
                        None
                    );
                    7
                ]
            }
            (true, false) => std::iter::once((ll1(grammar), None))
                .chain(lr_classes(grammar))
                .collect(),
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
        let (mut states, mut reasons) = (Map::new(), Map::new());
        for Class {
            key,
            verdict,
            states: number,
            ..
        } in &self.classes
        {
            object[key] = if matches!(verdict, Verdict::Unknown(_)) {
                Value::Null
            } else {
                matches!(verdict, Verdict::Yes).into()
            };
            states.extend(number.map(|number| (key.to_string(), number.into())));
            if let Verdict::No(reason) | Verdict::Unknown(reason) = verdict {
                reasons.insert(key.to_string(), reason.as_str().into());
            }
        }
        (object["states"], object["reasons"]) = (states.into(), reasons.into());
        object
    }
}

fn ll1(grammar: &Grammar) -> Verdict {
    let follow = grammar.follow_sets();
    for rule in grammar.rules() {
        let mut predicted = vec![None; grammar.terminals.len()];
        for &production in &grammar.alternatives[rule] {
            let (mut tokens, nullable) = grammar.rest[grammar.first_items[production]].clone();
            if nullable {
                tokens.union(&follow[rule]);
            }
            for token in tokens.terminals() {
                if let Some(earlier) = predicted[token].replace(production) {
                    let (a, b) = (
                        grammar.show_production(earlier),
                        grammar.show_production(production),
                    );
                    return Verdict::No(format!(
                        "{} predicts both `{a}` and `{b}`",
                        grammar.mention(token)
                    ));
                }
            }
        }
    }
    Verdict::Yes
}

fn describe(grammar: &Grammar, built: &Built, conflict: &Conflict) -> String {
    let rival = Explainer::new(grammar, built).rival_items(conflict)[0];
    let (ours, theirs) = (
        grammar.show_item(grammar.last_item(conflict.reduce)),
        grammar.show_item(rival),
    );
    format!(
        "{} conflict on {}, between `{ours}` and `{theirs}`",
        conflict.kind(),
        grammar.mention(conflict.token)
    )
}

/// The verdict and the state count for each of `LR_CLASSES`.
fn lr_classes(grammar: &Grammar) -> Vec<(Verdict, Option<usize>)> {
    let judge = |built: &Result<Built, TooLarge>| match built {
        Ok(built) => {
            let verdict = built.conflicts.first().map_or(Verdict::Yes, |first| {
                Verdict::No(describe(grammar, built, first))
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
    let canonical = lr_core::automaton::Automaton::build(grammar, Algorithm::Lr1)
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

fn ambiguity(grammar: &Grammar, lalr: &Built) -> Option<String> {
    let explainer = Explainer::new(grammar, lalr);
    let example = lalr
        .conflicts
        .iter()
        .take(10)
        .map(|conflict| explainer.example(conflict))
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
    let mut checker = Checker::new(grammar, &lalr.table);
    for conflict in &lalr.conflicts {
        if let Some(string) = checker.clash(conflict.state, conflict.token, k)? {
            let string =
                grammar.show_symbols(&string.into_iter().map(Symbol::Terminal).collect::<Vec<_>>());
            return Ok(Verdict::No(format!(
                "`{string}` ahead does not settle the {}",
                describe(grammar, lalr, conflict)
            )));
        }
    }
    Ok(Verdict::Yes)
}
