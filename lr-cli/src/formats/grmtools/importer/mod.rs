//! Imports a grmtools grammar, with its actions and its `.l` file, as one module.
//!
//! The `.l` file becomes `%lexer` blocks. Without one, the module declares a token enum instead.
//! The actions are Rust already, so they are kept, with their `$` variables rewritten.

mod actions;
mod lexer;
mod rules;
mod translator;

use crate::formats::grmtools::reader;
use crate::formats::import::context::Context;
use crate::formats::import::generics::Generics;
use crate::formats::import::imported::Imported;
use crate::formats::import::module::{Module, Origin};
use crate::formats::import::names::{Namer, camel_case};
use crate::formats::import::rust_tokens::mentions;
use crate::formats::import::trial::{self, Trial};
use crate::formats::import::yacc_family;
use crate::source::Source;
use crate::source::unit::Unit;
use actions::Actions;
use lr_generator::ast::Algorithm;
use translator::GrmtoolsTranslator;

pub fn import(source: &Source, unit: Unit, lexer: Option<&Source>) -> Imported {
    let Ok(file) = &reader::read(&source.text, &source.stem()) else {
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
    // Drop the warnings about the original. The finished module is checked later, and would repeat
    // them.
    imported.grammar.diagnostics.clear();
    let mut translator = GrmtoolsTranslator::new(&source.text, file, ast);
    let mut namer = Namer::avoiding_names_in(&source.text);
    let mut module = Module::default();
    module.header.origin = translator.origin(ast.name.loc);
    let useful = yacc_family::useful(&compiled);
    match lexer.map(|it| reader::lexer::read(&it.text)) {
        Some(Ok(rules)) => module.blocks = translator.lexer(&rules, &useful, &mut imported),
        Some(Err(error)) => imported.error(&Origin::Lexer(error.0), error.1),
        None => translator.token_enum(&namer.name("Token"), &mut module),
    }
    if imported.has_failed() {
        return imported;
    }
    let avoided_insertions = translator.avoided_insertions();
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
    module.declarations.extend(avoided_insertions);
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
    module.declare_algorithm(match ast.algorithm {
        Some((Algorithm::Ielr, _)) | None => trial::algorithm(&module, &[]),
        Some((chosen, _)) => chosen,
    });
    if let Some((_, counts)) = Trial::new(&module, &[]).counts() {
        yacc_family::expect(ast, counts, &mut module, &mut imported);
    }
    imported.finish(module, &[])
}
