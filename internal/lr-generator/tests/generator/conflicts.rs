//! Tables settle and count whole sets of cells at once. That must give what a look at each cell
//! gives.

use lr_generator::Built;
use lr_generator::ast::Algorithm;
use lr_generator::grammar::Grammar;
use lr_generator::index::Terminal;
use lr_generator::table::{Action, Cell, ConflictKind};
use lr_testing::random::{Features, grammars};
use lr_testing::{assert_has, compile, lr, square};

fn check_cells(grammar: &Grammar, built: &Built, text: &str) {
    let table = &built.table;
    let renumber = |action| match action {
        Action::Shift(old) => Action::Shift(
            table
                .resolved
                .ids()
                .find(|&new| table.origins[new] == old)
                .unwrap(),
        ),
        other => other,
    };
    let mut kinds = Vec::new();
    let mut useful = vec![false; grammar.levels.len()];
    for (id, &origin) in table.resolved.ids().zip(&table.origins) {
        let state = &built.automaton.states[origin];
        for terminal in Terminal::up_to(grammar.terminals.len()) {
            let shift = state.shift(terminal);
            let reductions: Vec<_> = state.reductions_on(terminal).collect();
            if reductions.len() + usize::from(shift.is_some()) < 2 {
                assert_eq!(table.cell(id, terminal), None, "{text}");
                continue;
            }
            let mut cell = Cell::resolve(grammar, terminal, shift, &reductions, |production, _| {
                useful[grammar.productions[production].level.unwrap()] = true;
                useful[grammar.terminals[terminal].level.unwrap()] = true;
            });
            cell.shift = cell.shift.map(renumber);
            if cell.shift.is_some() && !cell.reductions.is_empty() {
                kinds.push(ConflictKind::ShiftReduce);
            }
            kinds.extend(
                cell.reductions
                    .iter()
                    .skip(1)
                    .map(|_| ConflictKind::ReduceReduce),
            );
            assert_eq!(
                table.action(grammar, id, terminal),
                Some(cell.winner()),
                "{text}"
            );
            assert_eq!(table.cell(id, terminal), Some(cell), "{text}");
        }
    }
    assert_eq!(table.useful_levels(grammar), useful, "{text}");
    let listed: Vec<_> = table.conflicts().map(|conflict| conflict.kind()).collect();
    assert_eq!(listed, kinds, "{text}");
    for kind in ConflictKind::ALL {
        let wanted = kinds.iter().filter(|&&other| other == kind).count();
        assert_eq!(built.counts.of(kind), wanted, "{text}");
        assert_eq!(table.conflicts_of(&[kind]).count(), wanted, "{text}");
    }
}

#[test]
fn sets_of_cells_are_settled_as_each_cell_is() {
    let features = Features {
        precedence: true,
        ..Features::default()
    };
    let samples = grammars(15, features).take(1_000).map(|sample| sample.text);
    // Accepting takes part as a shift does.
    let at_the_end = ["left", "right", "nonassoc"].map(|side| {
        format!("%token END 0\n%{side} END\n%%\ns : 'a' | s t ; t : 'b' | %prec END | END ;")
    });
    for text in samples.chain(at_the_end) {
        for algorithm in [Algorithm::Lr0, Algorithm::Lalr] {
            let (compiled, _) = compile(&text, algorithm);
            check_cells(&compiled.grammar, &compiled.built.unwrap(), &text);
        }
    }
}

#[test]
fn millions_of_conflicts_are_counted_exactly() {
    let count = |text: String| {
        let (compiled, _) = compile(&text, Algorithm::Lalr);
        let counts = compiled.built.unwrap().counts;
        (counts.shift_reduce, counts.reduce_reduce)
    };
    let three = square(3_000, "%token", &["a", "b", "c"], "a : ; b : ; c : ;");
    assert_eq!(count(three), (0, 18_000_000));
    assert_eq!(
        count(square(1_100, "%token", &["", "t"], "")),
        (1_210_000, 0)
    );
    // With a level for each token, every cell has its own verdict.
    assert_eq!(count(square(1_100, "%left", &["", "t"], "")), (0, 0));
    assert_eq!(
        count(square(1_100, "%precedence", &["", "t"], "")),
        (1_100, 0)
    );
}

#[test]
fn an_unexpected_conflict_is_found_behind_millions_that_are_expected() {
    let rules = "a : ; b : ; s : 'x' e ; e : e '+' e | 'n' ;";
    let text = format!(
        "%expect-rr 4000000\n{}",
        square(2_000, "%token", &["a", "b"], rules)
    );
    let stderr = lr("check", text).stderr;
    assert_eq!(stderr.matches("error:").count(), 1, "{stderr}");
    assert_has(&stderr, "shift/reduce conflict on `'+'`");
}

#[test]
fn sets_of_lookaheads_have_a_limit() {
    let empties: Vec<_> = (0..100).map(|number| format!("a{number}")).collect();
    let rules = format!(
        "y : {} ; {} : ;",
        empties.join(" | "),
        empties.join(" : ; ")
    );
    let stderr = lr("check", square(3_000, "%token", &["y"], &rules)).stderr;
    assert_has(&stderr, "its sets of lookaheads take more than");
}
