//! `lr parse`: runs a grammar that has a `%lexer` on a text, and prints the tree, the tokens or the
//! errors.
//!
//! A grammar with `%tree` gets the runtime's syntax tree, exactly as its compiled parser would
//! build it. Any other grammar gets the [`ParseTree`] of its reductions. No Rust code is run, so
//! the command has to stop at a token that has a `%scan` or a `%guard`.

use crate::analysis::Checked;
use crate::commands::parse_tree::{Node, NodeId, ParseTree};
use crate::commands::tokens;
use crate::interpreter;
use crate::output::layout;
use crate::output::outcome::Outcome;
use crate::output::render;
use crate::output::syntax_tree::{self, TreeFormat};
use crate::source::Source;
use lr_generator::Diagnostic;
use lr_generator::ast::Ast;
use lr_generator::ast::lexer::quoted_bytes;
use lr_generator::explain::Detail;
use lr_generator::grammar::{Grammar, Kinds, Origin};
use lr_generator::index::{Production, Terminal};
use lr_runtime::__private::{Limits, ParserOfText, Problem, Tables, TextType, errors_of_text};
use lr_runtime::{Error, LineIndex, Location, Span};
use std::convert::Infallible;

/// The most errors that are shown. Nobody would read more.
const MAX_ERRORS: usize = 100;

pub fn run(
    ast: &Ast,
    input: &Source,
    (tokens, format): (bool, TreeFormat),
    diagnostics: &mut Vec<Diagnostic>,
    outcome: &mut Outcome,
) -> Result<(), String> {
    if ast.lexer.is_none() && !ast.incomplete {
        return Err(format!(
            "`{}` has no `%lexer`, so its tokens come from code that `lr` cannot run: \
             give their names to `lr trace`",
            ast.name.text
        ));
    }
    let mut compiled = Checked::new(ast, Detail::Causes, diagnostics).compiled;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(());
    }
    let Some(tables) = interpreter::tables(ast, &mut compiled, diagnostics) else {
        return Ok(());
    };
    let (grammar, path) = (&compiled.grammar, &input.path);
    if ast.lexer.as_ref().is_some_and(|it| it.reads_bytes) {
        let (text, lines) = (&input.bytes[..], &LineIndex::new(&input.bytes));
        return TextParse {
            grammar,
            tables,
            path,
            text,
            lines,
        }
        .print(ast, tokens, format, outcome);
    }
    let warning =
        render::encoding_warning(input, "a compiled parser could not be given it as it is");
    outcome.messages.extend(warning);
    let (text, lines) = (&input.text[..], &input.lines);
    TextParse {
        grammar,
        tables,
        path,
        text,
        lines,
    }
    .print(ast, tokens, format, outcome)
}

/// A text of the type `S`, and the grammar to parse it with.
struct TextParse<'a, S: ?Sized> {
    grammar: &'a Grammar,
    tables: &'static Tables,
    path: &'a str,
    text: &'a S,
    lines: &'a LineIndex,
}

type TextError<S> = Error<Infallible, Infallible, usize, S>;

impl<S: TextType + ?Sized> TextParse<'_, S> {
    fn print(
        &self,
        ast: &Ast,
        tokens: bool,
        format: TreeFormat,
        outcome: &mut Outcome,
    ) -> Result<(), String> {
        match &self.grammar.tree {
            _ if tokens => self.tokens(outcome),
            Some(kinds) => self.syntax_tree(kinds, format, outcome),
            None if format == TreeFormat::Text => self.parse_tree(outcome),
            None => Err(format!(
                "that format needs a `%tree`, which `{}` does not declare",
                ast.name.text
            )),
        }
    }

    fn bytes(&self) -> &[u8] {
        self.text.to_text().as_bytes()
    }

    fn draw(&self, tree: &ParseTree) -> String {
        let describe = |node: NodeId| {
            let children = tree.children(node).map(|it| self.visible(tree, it));
            (self.label(&tree.nodes[node.0]), children)
        };
        let roots = self.visible(tree, &tree.stack).into_iter();
        roots.map(|root| layout::tree(root, "", describe)).collect()
    }

    /// Replaces each nonterminal that the user did not write as a rule, such as a list or a group,
    /// by its children. A long list is then drawn flat.
    fn visible(&self, tree: &ParseTree, nodes: &[NodeId]) -> Vec<NodeId> {
        let is_rule = |production: Production| {
            let lhs = self.grammar.productions[production].lhs;
            matches!(self.grammar.nonterminals[lhs].origin, Origin::Rule(_))
        };
        let mut visible = Vec::new();
        let mut pending: Vec<_> = nodes.iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            match &tree.nodes[node.0] {
                Node::Nonterminal {
                    production,
                    children,
                    ..
                } if !is_rule(*production) => pending.extend(children.iter().rev()),
                _ => visible.push(node),
            }
        }
        visible
    }

    fn label(&self, node: &Node) -> String {
        match *node {
            Node::Token(terminal, span) => self.token(terminal, span),
            Node::Placeholder(symbol) => self.grammar.written(symbol).into(),
            Node::Nonterminal {
                production,
                derivations,
                ..
            } => {
                let name = self.grammar.rule_name(production);
                match derivations {
                    1 => name.into(),
                    _ => format!("{name} (the first of {derivations} merged readings)"),
                }
            }
        }
    }

    /// Returns the name of a token, followed by its text unless the name already shows it.
    fn token(&self, terminal: Terminal, span: Span) -> String {
        let written = &self.grammar.terminals[terminal].written;
        match quoted_bytes(&self.bytes()[span.range()]) {
            text if text == *written || text == "\"\"" => written.clone(),
            text => format!("{written} {text}"),
        }
    }

    fn show(&self, error: &TextError<S>, outcome: &mut Outcome) {
        let diagnostic = error.diagnostic(self.text);
        outcome.messages += &render::mistake(self.path, self.bytes(), self.lines, &diagnostic);
        outcome.failed = true;
    }

    /// Returns a usage error if the real cause of an error is a `%scan` or a `%guard`, which the
    /// command cannot run.
    fn check_no_scan(&self, error: &TextError<S>) -> Result<(), String> {
        let directive = match error.__problem() {
            Some(Problem::BadScanLength {
                has_guard: true, ..
            }) => "%guard",
            Some(Problem::BadScanLength { .. }) => "%scan",
            _ => return Ok(()),
        };
        let Location { line, column } = self.lines.locate(error.span().start);
        Err(format!(
            "the token at {}:{line}:{column} has a `{directive}`, which is Rust code, and `lr` compiles nothing",
            self.path
        ))
    }

    /// Prints the parse tree. If the text has errors, it is read again as by `diagnose` to find
    /// them all.
    fn parse_tree(&self, outcome: &mut Outcome) -> Result<(), String> {
        let text = self.text;
        let mut tree = ParseTree::new(self.grammar);
        let Err(first) = interpreter::parser_of::<S, _>(self.tables, &mut tree).parse(text) else {
            outcome.output += &self.draw(&tree);
            return Ok(());
        };
        self.check_no_scan(&first)?;
        let parser = ParserOfText {
            tables: self.tables,
            scan: interpreter::no_scan,
            start: 0,
        };
        let all = errors_of_text(
            parser,
            text.to_text(),
            Limits::DEFAULT.max_depth,
            MAX_ERRORS,
        );
        let all = all.into_iter().map(Error::__for_source);
        // After such a token, the rest of the text cannot be split into tokens, so later
        // errors mean nothing.
        for error in all.take_while(|it| self.check_no_scan(it).is_ok()) {
            self.show(&error, outcome);
        }
        Ok(())
    }

    /// Prints the syntax tree that `%tree` builds. There is one even for a text with errors.
    fn syntax_tree(
        &self,
        kinds: &Kinds,
        format: TreeFormat,
        outcome: &mut Outcome,
    ) -> Result<(), String> {
        let tree = interpreter::tree_of(self.tables, kinds, self.text);
        tree.errors()
            .iter()
            .try_for_each(|it| self.check_no_scan(it))?;
        for error in tree.errors().iter().take(MAX_ERRORS) {
            self.show(error, outcome);
        }
        outcome.output += &syntax_tree::write(&tree, self.bytes(), format);
        Ok(())
    }

    fn tokens(&self, outcome: &mut Outcome) -> Result<(), String> {
        let text = self.text;
        let mut error_count = 0;
        for read in tokens::read(self.tables, text.to_text(), interpreter::no_scan) {
            let bad_token = read.bad_token.map(|it| {
                it.error(self.tables, self.bytes(), read.span)
                    .__for_source()
            });
            if bad_token.is_none() && read.terminal != self.tables.sizes.unknown() {
                let Location { line, column } = self.lines.locate(read.span.start);
                let token = self.token(read.terminal, read.span);
                outcome.output += &format!("{line}:{column} {token}\n");
                continue;
            }
            bad_token.iter().try_for_each(|it| self.check_no_scan(it))?;
            error_count += 1;
            outcome.failed = true;
            match bad_token {
                _ if error_count > MAX_ERRORS => {}
                Some(error) => self.show(&error, outcome),
                None => {
                    let message = "no token begins with this";
                    let diagnostic = lr_runtime::Diagnostic::__new(message.into(), read.span);
                    outcome.messages +=
                        &render::mistake(self.path, self.bytes(), self.lines, &diagnostic);
                }
            }
        }
        Ok(())
    }
}
