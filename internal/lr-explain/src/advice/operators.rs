//! Turns shift/reduce conflicts into a problem of ordering operators, and its solution into a fix.
//!
//! The lookahead token and the production of each conflict are each assigned to an [`Operator`],
//! which is an existing precedence level or a new one. A production that cannot take its precedence
//! from its last token gets a `%prec`. [`Order`] then sorts the operators.

use super::convention::{Convention, Fixity, Rank};
use super::fix::{Fix, Prec, mention};
use super::order::{Constraint, Operator, OperatorId, Order, PrecedenceLine};
use super::trial::BuiltGrammar;
use lr_automata::table::Conflict;
use lr_grammar::ast::{Associativity, Ast, Level};
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, LevelId, Loc, Production, Terminal};
use lr_grammar::sort;
use std::collections::{BTreeMap, HashMap};

/// A shift/reduce conflict, with the kernel item that would continue with its terminal.
pub struct OperatorConflict {
    pub reduce: Production,
    pub terminal: Terminal,
    pub shift: Item,
    /// Whether the shifted token is an operator that competes with `reduce` for its last operand.
    pub between_operators: bool,
}

/// The operators that take part in some conflicts, and the known constraints on their order.
pub struct Operators<'a> {
    ast: &'a Ast,
    grammar: &'a Grammar,
    convention: Convention<'a>,
    pub clashes: Vec<OperatorConflict>,
    operators: Vec<Operator>,
    /// The operator of each token that has no declared precedence.
    of_tokens: HashMap<Terminal, OperatorId>,
    /// The alternatives that get a `%prec`, each with its operator and the name to write after
    /// `%prec`.
    precs: BTreeMap<Loc, (OperatorId, String)>,
    constraints: Vec<Constraint>,
}

fn declared(level: LevelId) -> OperatorId {
    OperatorId(level.0)
}

impl<'a> Operators<'a> {
    pub fn new(
        ast: &'a Ast,
        BuiltGrammar { grammar, built }: BuiltGrammar<'a>,
        conflicts: &[Conflict],
    ) -> Self {
        let convention = Convention::new(grammar);
        let clash = |conflict: &Conflict| {
            let kernel = built.table.resolved.states[conflict.state]
                .kernel
                .iter()
                .copied();
            let is_operator = |item: Item| {
                let info = &grammar.items[item];
                info.dot == 1
                    && convention
                        .fixity(info.production)
                        .is_some_and(|it| it != Fixity::Prefix)
            };
            // If `-` can be infix and can also begin the second operand of a juxtaposition, the
            // infix item is preferred.
            let is_indirect =
                |item: Item| grammar.items[item].next != Some(Symbol::Terminal(conflict.terminal));
            let shift = kernel
                .filter(|&item| grammar.rest[item].terminals.has(conflict.terminal))
                .min_by_key(|&item| (!is_operator(item), is_indirect(item)))?;
            Some(OperatorConflict {
                reduce: conflict.reduce,
                terminal: conflict.terminal,
                shift,
                between_operators: is_operator(shift)
                    && grammar.productions[conflict.reduce].rhs.len() > 1,
            })
        };
        let mut clashes: Vec<_> = conflicts.iter().filter_map(clash).collect();
        sort::by_key(&mut clashes, |it| {
            (!it.between_operators, it.terminal, it.reduce)
        });
        clashes.dedup_by_key(|it| (it.terminal, it.reduce));
        let mut operators = Self {
            ast,
            grammar,
            convention,
            clashes: Vec::new(),
            operators: Vec::new(),
            of_tokens: HashMap::new(),
            precs: BTreeMap::new(),
            constraints: Vec::new(),
        };
        operators.add_declared();
        operators.add_all(&clashes);
        operators.clashes = clashes;
        operators
    }

    /// Adds an operator for each existing precedence level, and guesses its rank from its
    /// productions.
    fn add_declared(&mut self) {
        let grammar = self.grammar;
        let operator = |level: &Level| Operator {
            members: Vec::new(),
            rank: None,
            declared: Some(level.associativity),
        };
        self.operators = grammar.levels.iter().map(operator).collect();
        for (id, info) in Production::up_to(grammar.productions.len()).zip(&grammar.productions) {
            let Some(rank) = self.convention.rank(id) else {
                continue;
            };
            let level = match (self.convention.fixity(id), info.rhs[1]) {
                (Some(Fixity::Postfix), Symbol::Terminal(token)) => grammar.terminals[token].level,
                (Some(Fixity::Postfix), _) => None,
                _ => info.level,
            };
            // A prefix `-` may share the level of the infix `-`, so the loosest use decides the
            // rank of a level.
            if let Some(known) = level.map(|it| &mut self.operators[declared(it)].rank) {
                *known = Some(known.map_or(rank, |known| known.min(rank)));
            }
        }
    }

    /// Assigns operators to the tokens first, and then to the productions. Prefix productions come
    /// last, because they can use a `%prec` if their token already has another precedence.
    fn add_all(&mut self, clashes: &[OperatorConflict]) {
        let mut juxtaposition = None;
        for clash in clashes {
            self.add_token(clash, &mut juxtaposition);
        }
        let mut reduced: Vec<_> = clashes.iter().collect();
        sort::by_key(&mut reduced, |it| {
            let is_prefix = self.convention.fixity(it.reduce) == Some(Fixity::Prefix);
            (!it.between_operators, is_prefix, it.reduce)
        });
        for clash in reduced {
            self.add_production(clash, juxtaposition);
        }
        for clash in clashes.iter().filter(|it| !it.between_operators) {
            self.require(clash.reduce, clash.terminal, Associativity::Right);
        }
    }

    fn add(&mut self, rank: Rank) -> OperatorId {
        self.operators.push(Operator {
            members: Vec::new(),
            rank: Some(rank),
            declared: None,
        });
        OperatorId::new(self.operators.len() - 1)
    }

    fn join(&mut self, operator: OperatorId, token: Terminal) {
        self.of_tokens.insert(token, operator);
        let written = self.grammar.terminals[token].written.clone();
        self.operators[operator].members.push(written);
    }

    fn of_token(&self, token: Terminal) -> Option<OperatorId> {
        let level = self.grammar.terminals[token].level;
        level.map(declared).or(self.of_tokens.get(&token).copied())
    }

    fn of_production(&self, production: Production) -> Option<OperatorId> {
        let info = &self.grammar.productions[production];
        match self.precs.get(&info.loc) {
            Some(&(operator, _)) => Some(operator),
            None => (info.level.map(declared)).or_else(|| self.of_token(info.last_terminal()?)),
        }
    }

    fn add_token(&mut self, clash: &OperatorConflict, juxtaposition: &mut Option<OperatorId>) {
        let production = self.grammar.items[clash.shift].production;
        let fixity = self
            .convention
            .fixity(production)
            .filter(|_| clash.between_operators);
        let own = self.of_token(clash.terminal);
        // If an infix production has a declared level, its operator token joins that level.
        let level = self.grammar.productions[production].level.map(declared);
        let rank = self.convention.rank(production).unwrap_or(Rank::Unknown);
        let operator = match (fixity, own) {
            (Some(Fixity::Juxtaposition), _) => {
                let own = own.filter(|&it| self.operators[it].rank.is_none());
                *juxtaposition
                    .get_or_insert_with(|| level.or(own).unwrap_or_else(|| self.add(rank)))
            }
            (_, Some(own)) => own,
            (Some(Fixity::Infix), None) => level.unwrap_or_else(|| self.add(rank)),
            (Some(_), None) => self.add(rank),
            (None, None) => self.add(Rank::Longer),
        };
        if own.is_none() {
            self.join(operator, clash.terminal);
        }
    }

    /// Makes sure that the production to be reduced has a suitable precedence, through its last
    /// token or through a `%prec`.
    fn add_production(&mut self, clash: &OperatorConflict, juxtaposition: Option<OperatorId>) {
        let info = &self.grammar.productions[clash.reduce];
        let fixity = self.convention.fixity(clash.reduce);
        let rank = self.convention.rank(clash.reduce).unwrap_or(Rank::Keyword);
        if let Some(level) = info.level {
            if rank == Rank::Prefix && self.has_infix_level(level, info.loc) {
                self.name(info.loc, "Prefix", None, rank);
            }
            return;
        }
        if let Some(&(operator, _)) = self.precs.get(&info.loc) {
            // All expansions of an alternative share one `%prec`.
            let known = &mut self.operators[operator];
            if known.declared.is_none() && clash.between_operators {
                known.rank = known.rank.max(Some(rank));
            }
            return;
        }
        let last = info.last_terminal();
        let taken = last.and_then(|last| self.of_token(last));
        let taken_rank = taken.and_then(|it| self.operators[it].rank);
        let first = info.rhs.get(1).and_then(|symbol| symbol.terminal());
        let own = first.filter(|_| fixity == Some(Fixity::Infix));
        match (own.and_then(|it| self.of_token(it)), last) {
            _ if !clash.between_operators => {
                let serves = |it: Rank| it == rank && it != Rank::Longer;
                if !taken_rank.is_some_and(serves) && own.is_none() {
                    let word = self.grammar.terminals[clash.terminal].label.to_lowercase();
                    let preferred_name = if word.ends_with("else") {
                        "NoElse"
                    } else {
                        "Shortest"
                    };
                    self.name(info.loc, preferred_name, None, Rank::Shortest);
                }
            }
            // `->` is both the arrow of function types and a field access, so it needs two levels.
            (Some(_), _) if rank == Rank::Arrow && taken_rank == Some(Rank::Postfix) => {
                self.name(info.loc, "Arrow", None, rank);
            }
            (Some(operator), Some(last)) if taken.is_none() => self.join(operator, last),
            (Some(operator), _) => {
                if let Some(own) =
                    own.filter(|_| taken_rank != Some(rank) && taken != Some(operator))
                {
                    let word = self.grammar.terminals[own].written.clone();
                    self.precs.insert(info.loc, (operator, word));
                }
            }
            (None, None) if fixity == Some(Fixity::Juxtaposition) => {
                self.name(info.loc, "Adjacent", juxtaposition, rank);
            }
            (None, Some(last)) if taken.is_none() => {
                let operator = self.add(rank);
                self.join(operator, last);
            }
            _ if taken_rank == Some(rank) || taken_rank == Some(Rank::Longer) => {}
            _ => {
                let preferred_name = match rank {
                    Rank::Prefix => "Prefix",
                    Rank::Not => "Negation",
                    _ => "Loose",
                };
                self.name(info.loc, preferred_name, None, rank);
            }
        }
    }

    /// Returns whether a prefix operator has its level only because its token is also an infix
    /// operator. That level must be the highest and left-associative, so that giving the prefix
    /// operator a higher one changes no conflict that is already resolved.
    fn has_infix_level(&self, level: LevelId, loc: Loc) -> bool {
        let counterpart = &self.operators[declared(level).index()];
        level.index() + 1 == self.grammar.levels.len()
            && counterpart.declared == Some(Associativity::Left)
            && counterpart.rank.is_some_and(|rank| rank < Rank::Prefix)
            && (self.ast.alternative_at(loc)).is_some_and(|(_, it)| it.prec.is_none())
    }

    /// Gives the alternative at `loc` a `%prec` with a new named level. The name is
    /// `preferred_name`, with a number added if the grammar already uses it. Alternatives that ask
    /// for the same name share the level.
    fn name(&mut self, loc: Loc, preferred_name: &str, operator: Option<OperatorId>, rank: Rank) {
        let rules = self.ast.rules.iter().map(|rule| &rule.name.text);
        let tokens = self.grammar.terminals.iter().flat_map(|info| &info.name);
        let members = self.ast.levels.iter().flat_map(|level| &level.members);
        let taken = rules.chain(tokens).chain(members.map(|it| &it.text));
        let mut name = preferred_name.to_string();
        for number in 2.. {
            if taken.clone().all(|other| *other != name) {
                break;
            }
            name = format!("{preferred_name}{number}");
        }
        let shared = self.precs.values().find(|(_, word)| *word == name);
        let operator = shared.map(|&(shared, _)| shared).unwrap_or_else(|| {
            let operator = operator.unwrap_or_else(|| self.add(rank));
            self.operators[operator].members.push(name.clone());
            operator
        });
        self.precs.insert(loc, (operator, name));
    }

    /// Adds a constraint on how the conflict between `production` and `terminal` is resolved.
    /// `Left` means by reducing, and `Right` by shifting. Returns whether the constraint is new.
    pub fn require(
        &mut self,
        production: Production,
        terminal: Terminal,
        side: Associativity,
    ) -> bool {
        let Some((left, right)) = self.of_production(production).zip(self.of_token(terminal))
        else {
            return false;
        };
        let constraint = Constraint { left, right, side };
        let is_new = !self.constraints.contains(&constraint);
        self.constraints.extend(is_new.then_some(constraint));
        is_new
    }

    /// Returns the operators of the production and of the token in a conflict.
    pub fn pair(&self, clash: &OperatorConflict) -> Option<(OperatorId, OperatorId)> {
        self.of_production(clash.reduce)
            .zip(self.of_token(clash.terminal))
    }

    /// Returns the pairs of operators whose conflicts a `%shift` resolves.
    fn marked(&self) -> Vec<(OperatorId, OperatorId)> {
        let mut pairs = Vec::new();
        for production in Production::up_to(self.grammar.productions.len()) {
            let marks = self.grammar.productions[production].shift_directives.iter();
            for terminal in marks.flat_map(|mark| mark.terminals.terminals()) {
                pairs.extend(self.of_production(production).zip(self.of_token(terminal)));
            }
        }
        pairs
    }

    /// Returns the tokens, in backticks, whose precedence is a guess because they follow no
    /// convention.
    pub fn guesses(&self) -> Vec<String> {
        let is_guess = |it: &&Operator| it.rank == Some(Rank::Unknown) && it.declared.is_none();
        let guesses = self.operators.iter().filter(is_guess);
        let members = guesses
            .filter(|_| self.operators.len() > 1)
            .flat_map(|it| &it.members);
        members.map(|it| format!("`{it}`")).collect()
    }

    /// Returns the fix with the most conventional order that satisfies the constraints, if there is
    /// one.
    pub fn fix(&self) -> Option<Fix> {
        let pairs = self.clashes.iter().map(|clash| self.pair(clash));
        let order = Order {
            operators: &self.operators,
            constraints: &self.constraints,
            pairs: &pairs.collect::<Option<Vec<_>>>()?,
            marked: &self.marked(),
        };
        let lines = order.lines()?;
        let place = |rank| {
            let is_new = |it: &Operator| it.rank == Some(rank) && it.declared.is_none();
            let has = |line: &PrecedenceLine| {
                line.operators.iter().any(|&it| is_new(&self.operators[it]))
            };
            lines.iter().position(has)
        };
        // Nobody wants `and` to bind more loosely than `or`, even if that order loses no sentence.
        if place(Rank::And)
            .zip(place(Rank::Or))
            .is_some_and(|(and, or)| and < or)
        {
            return None;
        }
        let prec = |(&loc, (_, word)): (&Loc, &(_, String))| Prec {
            loc,
            level: word.clone(),
        };
        Some(Fix {
            levels: lines.iter().map(|line| self.level(line)).collect(),
            precs: self.precs.iter().map(prec).collect(),
            ..Fix::default()
        })
    }

    fn level(&self, line: &PrecedenceLine) -> (Level, Option<usize>) {
        let first = line.operators[0].index();
        let own = self.ast.levels.get(first);
        let mut members = own.map_or(Vec::new(), |level| level.members.clone());
        let new = line
            .operators
            .iter()
            .flat_map(|&it| &self.operators[it].members);
        members.extend(new.map(|text| mention(text)));
        let level = Level {
            associativity: line.associativity,
            members,
            loc: own.map_or(Loc::default(), |level| level.loc),
        };
        (level, own.map(|_| first))
    }
}
