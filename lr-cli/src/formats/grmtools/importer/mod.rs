//! A grammar of grmtools, with its actions and its `.l` file, as a module.

mod actions;
mod lexer;

use crate::formats::grmtools::reader::{self as grmtools, File};
use crate::formats::import::context::Context;
use crate::formats::import::generics::Generics;
use crate::formats::import::module::{self, Block, Line, Module, Origin};
use crate::formats::import::names::{Namer, camel_case};
use crate::formats::import::pieces::mentions;
use crate::formats::import::{Imported, Trial, trial};
use crate::formats::yacc::importer as yacc;
use crate::source::Source;
use crate::source::unit::Unit;
use actions::Actions;
use lr_generator::ast::{Algorithm, Alternative, Ast, Ref, quoted};
use lr_generator::index::Loc;
use std::collections::{HashMap, HashSet};

struct Translator<'a> {
    text: &'a str,
    file: &'a File,
    ast: &'a Ast,
    /// How each symbol is to be written, by how it was.
    symbols: HashMap<String, String>,
    /// For symbols.
    namer: Namer,
}

pub fn import(source: &Source, unit: Unit, lexer: Option<&Source>) -> Imported {
    let Ok(file) = &grmtools::read(&source.text, &source.stem()) else {
        return Imported {
            grammar: unit,
            ..Imported::default()
        };
    };
    let mut imported = Imported {
        grammar: unit,
        ..Imported::default()
    };
    let ast = &std::mem::take(&mut imported.grammar.ast);
    let compiled = lr_generator::compile(ast, &mut imported.grammar.diagnostics);
    if imported.has_failed() {
        return imported;
    }
    // The module's own warnings come later.
    imported.grammar.diagnostics.clear();
    let mut translator = Translator::new(&source.text, file, ast);
    let mut namer = Namer::beside(&source.text);
    let mut module = Module::default();
    module.header.origin = translator.origin(ast.name.loc);
    let useful = yacc::useful(&compiled);
    match lexer.map(|it| grmtools::lexer::read(&it.text)) {
        Some(Ok(rules)) => module.blocks = translator.lexer(&rules, &useful, &mut imported),
        Some(Err(mistake)) => imported.error(&Origin::Lexer(mistake.0), mistake.1),
        None => translator.token_enum(&namer.name("Token"), &mut module),
    }
    if imported.has_failed() {
        return imported;
    }
    translator.name_levels();
    let actions = Actions::new(&translator, &mut namer);
    let mut generics = Generics::new(&file.generics, &[]);
    let types = || file.rule_types.values().chain(&file.action_type);
    for lifetime in ["'lexer", "'input"] {
        if types().any(|ty| mentions(ty, lifetime)) || (lifetime == "'input" && actions.reads_text)
        {
            generics.put_first(lifetime);
        }
    }
    let context = Context::new(actions.parameters(file), &mut generics, &mut namer);
    let name = namer.name(&format!("{}Parser", camel_case(&source.stem())));
    let kind = file
        .settings
        .contains("GenericParseTree")
        .then(|| namer.name("Kind"));
    module.header.text = format!("pub struct {}", generics.declared(&name));
    module.declarations.extend(context.declaration());
    module
        .declarations
        .extend(kind.iter().map(|it| format!("%tree {it};")));
    module.rules = translator.rules(&useful, &actions, &context, &mut imported);
    module
        .declarations
        .extend(translator.declarations(&module.rules));
    module.items = [
        context.item("pub"),
        Some(file.epilogue.clone()),
        actions.support(),
    ]
    .into_iter()
    .flatten()
    .filter(|item| !item.trim().is_empty())
    .collect();

    let input = if lexer.is_some() { "text" } else { "tokens" };
    let call = match kind {
        Some(_) => format!("let tree = {name}::tree({input});"),
        None => {
            let context = context
                .argument(|name| actions.argument(name))
                .unwrap_or_default();
            format!(
                "let lr_runtime::Recovered {{ value, errors, .. }} =\n        {name}::parser({context}).repair({input});"
            )
        }
    };
    module.introduction = vec![
        format!(
            "Imported from {}{}.",
            source.path,
            lexer.map_or(String::new(), |it| format!(" and {}", it.path))
        ),
        "Depend on `lr-runtime`, declare this file with `mod` in place of `lrpar_mod!` and \
         `lrlex_mod!`, and take them out of the build script. Then make no lexer, and call:"
            .into(),
        format!("    {call}"),
    ];
    if lexer.is_none() {
        let text = "No `.l` file was found, so `tokens` gives each token with its range. \
                    `--lexer` names one.";
        module.introduction.push(text.into());
    }
    if !file.unit.ignored.is_empty() {
        let message = format!("not carried over: {}", file.unit.ignored.join(", "));
        imported.note(&module.header.origin, message);
    }
    module.declare_algorithm(match ast.algorithm {
        Some((Algorithm::Ielr, _)) | None => trial::algorithm(&module, &[]),
        Some((chosen, _)) => chosen,
    });
    if let Some((_, counts)) = Trial::new(&module, &[]).counts() {
        yacc::expect(ast, counts, &mut module, &mut imported);
    }
    imported.finish(module, &[])
}

impl<'a> Translator<'a> {
    fn new(text: &'a str, file: &'a File, ast: &'a Ast) -> Self {
        let mut namer = Namer::avoiding(["separated", "separated1", "trailing"]);
        let mut symbols = HashMap::new();
        for rule in &ast.rules {
            let name = &rule.name.text;
            (symbols.entry(name.clone())).or_insert_with(|| namer.name(name));
        }
        Self {
            text,
            file,
            ast,
            symbols,
            namer,
        }
    }

    fn origin(&self, loc: Loc) -> Origin {
        Origin::Grammar(self.file.unit.ranges[loc].clone())
    }

    /// Gives a token a name, unless it has a way to be written.
    fn name(&mut self, alias: &str) -> String {
        let is_word = alias
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '_');
        let wish = if is_word {
            alias.into()
        } else {
            camel_case(alias)
        };
        let entry = self.symbols.entry(quoted(alias));
        entry.or_insert_with(|| self.namer.name(&wish)).clone()
    }

    /// What no lexer makes can still name a level.
    fn name_levels(&mut self) {
        for alias in self.ast.tokens.iter().flat_map(|token| &token.alias) {
            self.name(&alias.text);
        }
    }

    fn token_enum(&mut self, name: &str, module: &mut Module) {
        let mut variants = Vec::new();
        let mut entries = Vec::new();
        for alias in self.ast.tokens.iter().flat_map(|token| &token.alias) {
            let variant = self.name(&alias.text);
            let words = self
                .file
                .words
                .get(&quoted(&alias.text))
                .unwrap_or(&alias.text);
            entries.push(Line {
                origin: self.origin(alias.loc),
                ..Line::new(match *words == variant {
                    true => variant.clone(),
                    false => format!("{variant} {}", quoted(words)),
                })
            });
            variants.push(variant);
        }
        module
            .preamble
            .push(yacc::token_enum(name, variants.iter()));
        let head = format!("%token {name}");
        module.blocks.push(Block { head, entries });
    }

    fn written(&self, symbols: &[Ref]) -> String {
        Vec::from_iter(symbols.iter().map(|it| self.symbols[&it.text].as_str())).join(" ")
    }

    fn declarations(&self, rules: &[module::Rule]) -> Vec<String> {
        let level = |it: &lr_generator::ast::Level| {
            format!(
                "%{} {};",
                it.associativity.keyword(),
                self.written(&it.members)
            )
        };
        let mut lines: Vec<_> = self.ast.levels.iter().map(level).collect();
        let start = self
            .ast
            .starts
            .first()
            .map_or(&self.ast.rules[0].name.text, |it| &it.text);
        let start = &self.symbols[start];
        let first = rules
            .first()
            .and_then(|rule| rule.head.text.split(' ').next());
        lines.extend((first != Some(start)).then(|| format!("%start {start};")));
        lines
    }

    fn rules(
        &self,
        useful: &HashSet<Loc>,
        actions: &Actions,
        context: &Context,
        imported: &mut Imported,
    ) -> Vec<module::Rule> {
        let mut rules = Vec::new();
        let mut seen = HashSet::new();
        for rule in &self.ast.rules {
            let name = &rule.name.text;
            let (kept, dropped): (Vec<_>, Vec<_>) =
                (rule.alternatives.iter()).partition(|it| useful.contains(&it.loc));
            for alternative in dropped.iter().filter(|_| !self.file.unused.contains(name)) {
                let message =
                    format!("an alternative of `{name}` is left out, because no sentence uses it");
                imported.note(&self.origin(alternative.loc), message);
            }
            if kept.is_empty() {
                continue;
            }
            let ty = self
                .file
                .rule_types
                .get(name)
                .or(self.file.action_type.as_ref());
            let ty = ty.filter(|ty| *ty != "()" && actions.are_run && seen.insert(name));
            let text =
                self.symbols[name].clone() + &ty.map_or(String::new(), |it| format!(" -> {it}"));
            let head = Line {
                comments: self.file.comments[&rule.name.loc].clone(),
                origin: self.origin(rule.name.loc),
                ..Line::new(text)
            };
            let alternative = |it: &Alternative| module::Alternative {
                action: actions.translate(self, it, context),
                ..self.alternative(it)
            };
            let alternatives = kept.into_iter().map(alternative).collect();
            rules.push(module::Rule { head, alternatives });
        }
        rules
    }

    /// Without its action.
    fn alternative(&self, alternative: &Alternative) -> module::Alternative {
        let symbols = alternative.elements.iter();
        let mut words: Vec<_> = symbols
            .map(|it| self.symbols[&it.to_string()].clone())
            .collect();
        if words.is_empty() {
            words.push("%empty".into());
        }
        let prec = alternative.prec.iter();
        words.extend(prec.map(|it| format!("%prec {}", self.symbols[&it.text])));
        module::Alternative {
            comments: self.file.comments[&alternative.loc].clone(),
            origin: self.origin(alternative.loc),
            words,
            ..module::Alternative::default()
        }
    }
}
