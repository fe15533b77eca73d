//! Writes the table as the bytes that `lr-runtime` reads. Its `tables` module describes the format.

pub mod direct;
mod nodes;
mod pack;
mod recovery;

use crate::grammar::{Grammar, Symbol};
use crate::index::{Nonterminal, Production};
use crate::limits::TooLarge;
use crate::semantics::Semantics;
use crate::table::Table;
use nodes::{Entry, Nodes, Target};

/// The most cells that ACTION and GOTO may have together before they are packed.
const DENSE_CELLS: usize = 32_768;
const NONE: u16 = u16::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Keep every state and every step, and their names, for a trace.
    pub plain: bool,
    /// Pack or not, whatever the size.
    pub packed: Option<bool>,
}

pub struct Encoded {
    pub bytes: Vec<u8>,
    pub names: Vec<String>,
    pub packed: bool,
    /// For each nonterminal, the code that its gotos lead to, if they all agree.
    pub targets: Vec<Option<u16>>,
    /// Missing for a trace, for more than one token of lookahead, and for the largest grammars.
    pub direct: Option<direct::Plan>,
}

/// Lists of words, with where each begins.
#[derive(Default)]
struct Lists {
    offsets: Vec<u16>,
    words: Vec<u16>,
}

impl Lists {
    fn push(&mut self, list: impl IntoIterator<Item = u16>) {
        self.words.extend(list);
        self.offsets.extend(wide(self.words.len()));
    }
}

fn wide(number: usize) -> [u16; 2] {
    [number as u16, (number >> 16) as u16]
}

/// Numbers the entries of the table.
struct Codes {
    /// The code of each node: those that read a token come first.
    of_node: Vec<u16>,
    /// The nodes, by code.
    order: Vec<usize>,
    reading: usize,
    rules: usize,
    choices: Vec<u16>,
}

impl Codes {
    fn new(nodes: &Nodes, rules: usize) -> Self {
        let mut order = (0..nodes.list.len()).collect::<Vec<_>>();
        order.sort_by_key(|&node| nodes.list[node].eager.is_some());
        let mut of_node = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(code, &node)| of_node[node] = code as u16);
        let reading = nodes
            .list
            .iter()
            .filter(|node| node.eager.is_none())
            .count();
        Self {
            of_node,
            order,
            reading,
            rules,
            choices: Vec::new(),
        }
    }

    fn target(&self, target: Target) -> u16 {
        match target {
            Target::Node(node) => self.of_node[node as usize],
            Target::Fused(production) => (self.order.len() + production.index()) as u16,
        }
    }

    fn reduce(&self, production: Production) -> u16 {
        (self.order.len() + self.rules + production.index()) as u16
    }

    /// Accept is the code before it, and the choices come after.
    fn error(&self) -> usize {
        self.order.len() + 2 * self.rules + 1
    }

    fn entry(&mut self, entry: &Entry) -> u16 {
        match entry {
            Entry::Shift(target) => self.target(*target),
            Entry::Reduce(production) => self.reduce(*production),
            Entry::Accept => self.error() as u16 - 1,
            Entry::Error => self.error() as u16,
            Entry::Choice(entries) => {
                let mut list = vec![entries.len() as u16];
                list.extend(entries.iter().map(|entry| self.entry(entry)));
                let known = self
                    .choices
                    .windows(list.len())
                    .position(|window| window == list);
                let offset = known.unwrap_or(self.choices.len());
                if known.is_none() {
                    self.choices.extend(list);
                }
                (self.error() + 1 + offset) as u16
            }
        }
    }
}

/// A sparse row of codes, in order of column.
type Row = Vec<(u16, u16)>;

pub fn encode(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    lookahead: usize,
    options: Options,
) -> Result<Encoded, TooLarge> {
    // One more column stands for a token that matches no entry.
    let (columns, nonterminals) = (grammar.terminals.len() + 1, grammar.nonterminals.len());
    let reading = table
        .settled
        .ids()
        .filter(|&state| nodes::eager(grammar, table, state).is_none())
        .count();
    let packed = options
        .packed
        .unwrap_or(reading * (columns + nonterminals) > DENSE_CELLS);
    let bypass = !options.plain && !packed && lookahead == 1;
    let nodes = Nodes::build(grammar, semantics, table, !options.plain, bypass);
    let mut codes = Codes::new(&nodes, grammar.productions.len());
    let in_order = codes
        .order
        .iter()
        .map(|&node| &nodes.list[node])
        .collect::<Vec<_>>();

    let mut actions = Vec::new();
    for node in &in_order[..codes.reading] {
        let mut row = Row::with_capacity(node.actions.len());
        for (token, entry) in &node.actions {
            row.push((token.0 as u16, codes.entry(entry)));
        }
        actions.push(row);
    }
    if codes.error() + codes.choices.len() >= usize::from(NONE) {
        return Err(TooLarge(format!(
            "its states, and twice its alternatives, come to more than {NONE}"
        )));
    }
    let mut gotos = vec![Row::new(); nonterminals];
    for (code, node) in in_order.iter().enumerate() {
        node.gotos
            .iter()
            .for_each(|&(lhs, target)| gotos[lhs].push((code as u16, codes.target(target))));
    }
    let targets = nodes
        .agreed
        .iter()
        .map(|target| Some(codes.target((*target)?)))
        .collect::<Vec<_>>();
    let direct = (!options.plain && lookahead == 1)
        .then(|| direct::plan(grammar, &nodes, &codes))
        .flatten();

    let header = [
        grammar.end().index(),
        codes.reading,
        in_order.len(),
        codes.rules,
        packed.into(),
        lookahead,
    ];
    let mut sections = vec![header.map(|number| number as u16).to_vec()];
    sections.extend(if packed {
        pack::packed(&actions, &gotos, columns, &codes)
    } else {
        pack::dense(&actions, &gotos, columns, &codes)
    });
    sections.push(
        in_order
            .iter()
            .filter_map(|node| Some(node.eager?.0 as u16))
            .collect::<Vec<_>>(),
    );
    let rule = |p: &crate::grammar::ProductionInfo| {
        [
            p.rhs.len() as u16 | u16::from(p.errok) << 15,
            p.lhs.0 as u16,
        ]
    };
    sections.push(
        grammar
            .productions
            .iter()
            .flat_map(rule)
            .collect::<Vec<_>>(),
    );
    sections.push(
        nodes
            .starts
            .iter()
            .map(|&start| codes.target(start))
            .collect::<Vec<_>>(),
    );
    let fallbacks = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.fallback.map_or(NONE, |to| to.0 as u16));
    sections.push(if fallbacks.clone().all(|to| to == NONE) {
        Vec::new()
    } else {
        fallbacks.collect::<Vec<_>>()
    });
    sections.push(codes.choices);
    let origins = in_order.iter().map(|node| node.members[0].0 as u16);
    sections.push(origins.filter(|_| options.plain).collect::<Vec<_>>());

    let mut names = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.label.clone())
        .collect::<Vec<_>>();
    sections.extend(recovery::sections(
        grammar, semantics, table, &in_order, &mut names,
    ));
    if options.plain {
        names.extend(
            Production::up_to(codes.rules).map(|production| grammar.show_production(production)),
        );
        names.extend(
            grammar
                .nonterminals
                .iter()
                .map(|nonterminal| nonterminal.name.clone()),
        );
    }

    let mut bytes = Vec::new();
    for section in sections {
        for word in wide(section.len()).into_iter().chain(section) {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
    }
    Ok(Encoded {
        bytes,
        names,
        packed,
        targets,
        direct,
    })
}

/// The number by which the driver asks for a made-up value of `symbol`.
pub fn symbol_code(grammar: &Grammar, symbol: Symbol) -> u16 {
    match symbol {
        Symbol::Terminal(terminal) => terminal.0 as u16,
        Symbol::Nonterminal(Nonterminal(rule)) => grammar.terminals.len() as u16 + rule as u16,
    }
}
