//! A LALRPOP file as a module.
//!
//! The passes, in order: [`resolve`] says what each name is, [`precedence`] writes the levels out as
//! rules, [`types`] infers what was left out, and [`usage`] finds the tokens whose values are read.

mod actions;
mod calls;
mod errors;
mod lexer;
mod precedence;
mod resolve;
mod rules;
mod tokens;
mod types;
mod usage;

use crate::formats::import::context::Context;
use crate::formats::import::generics::Generics;
use crate::formats::import::module::{Line, Module, Origin};
use crate::formats::import::names::{Namer, camel_case};
use crate::formats::import::{Imported, code};
use crate::formats::lalrpop::reader::{self as lalrpop, File, Parameter};
use crate::source::Source;
use crate::source::unit::{Mistake, Unit};
use errors::Errors;
use lr_generator::ast::Algorithm;
use std::cell::RefCell;
use std::collections::BTreeSet;
use tokens::Tokens;
use types::Types;
use usage::Usage;

/// What the passes have found out.
struct Translator<'a> {
    file: &'a File,
    types: Types<'a>,
    usage: Usage<'a>,
    tokens: Tokens,
    errors: Errors,
    context: Context,
    /// Those of the groups that have been written so far.
    shapes: RefCell<BTreeSet<rules::Shape>>,
}

pub fn import(source: &Source, unit: Unit) -> Imported {
    let Ok(mut module) = translate(source) else {
        return Imported {
            grammar: unit,
            ..Imported::default()
        };
    };
    module.declare_algorithm(unit.ast.algorithm.map_or(Algorithm::Lalr, |it| it.0));
    if !unit.ast.starts.is_empty() && unit.ast.starts[0].loc == unit.ast.name.loc {
        module.declarations.retain(|it| !it.starts_with("%start"));
        (module.declarations).push(format!("%start {};", unit.ast.starts[0].text));
    }
    Imported::default().finish(module, &source.options)
}

pub fn translate(source: &Source) -> Result<Module, Mistake> {
    let mut file = lalrpop::read(&source.text)?;
    let mut namer = Namer::beside(&source.text);
    resolve::resolve(&mut file, &mut namer)?;
    precedence::expand(&mut file, &mut namer)?;
    let file = &file;
    let starts: Vec<_> = file
        .rules
        .iter()
        .filter(|it| it.visibility.is_some())
        .collect();
    let Some(visibility) = starts.first().and_then(|rule| rule.visibility.as_ref()) else {
        return Err(Mistake(
            file.keyword.clone(),
            "no rule of this grammar is `pub`".into(),
        ));
    };
    let mut starts: Vec<_> = starts.iter().map(|rule| rule.name.as_str()).collect();
    starts.dedup();
    let name = match starts[..] {
        [only] => namer.name(&format!("{}Parser", camel_case(only))),
        _ => namer.name(&format!("{}Parser", camel_case(&source.stem()))),
    };

    let types = Types::infer(file)?;
    let usage = Usage::new(file, &types);
    let tokens = Tokens::new(file, &usage, &mut namer);
    let errors = Errors::new(file, &usage, &mut namer);
    let mut generics = Generics::new(&file.generics, &file.bounds);
    if file.token_type.is_none() {
        generics.put_first("'input");
    }
    let parameters = parameters(file, &generics, &errors);
    let context = Context::new(parameters, &mut generics, &mut namer);
    let translator = Translator {
        file,
        types,
        usage,
        tokens,
        errors,
        context,
        shapes: RefCell::default(),
    };
    Ok(Module {
        introduction: translator.introduction(&source.path, &name, &starts),
        preamble: file.preamble.iter().map(verbatim).collect(),
        header: Line {
            comments: file.comments.clone(),
            // So does LALRPOP, in a grammar with parameters.
            attributes: Vec::from_iter(
                file.parameters
                    .first()
                    .map(|_| "#[allow(unused_variables)]".into()),
            ),
            origin: Origin::Grammar(file.keyword.clone()),
            ..Line::new(format!("{visibility} struct {}", generics.declared(&name)))
        },
        blocks: vec![translator.tokens.block()],
        declarations: translator.declarations(&starts),
        rules: translator.rules(),
        last_comments: file.last_comments.clone(),
        items: (translator.context.item(visibility).into_iter())
            .chain(translator.conversion(visibility))
            .collect(),
    })
}

fn verbatim(item: &lalrpop::Verbatim) -> Line {
    Line {
        comments: item.comments.clone(),
        ..Line::new(item.text.clone())
    }
}

/// Those that an action uses, or that a type parameter may be inferred from.
fn parameters(file: &File, generics: &Generics, errors: &Errors) -> Vec<Parameter> {
    let actions = || file.rules.iter().flat_map(|rule| rule.actions());
    let is_used = |Parameter { name, ty }: &Parameter| {
        generics.has_type_in(ty)
            || actions().any(|action| code::uses(&code::statements(&action.code), name))
    };
    let text = file.token_type.is_none().then(errors::text_parameter);
    let all = file.parameters.iter().cloned().chain(text);
    let mut parameters: Vec<_> = all.filter(is_used).collect();
    if let Some(recovery) = &errors.recovery {
        parameters.retain(|it| it.name != recovery.input.name);
        parameters.push(recovery.input.clone());
    }
    parameters
}

impl Translator<'_> {
    fn declarations(&self, starts: &[&str]) -> Vec<String> {
        let position = self.file.location.as_ref();
        let position = position.filter(|it| *it != "usize" && self.file.token_type.is_some());
        let is_plain = starts == [&self.file.rules[0].name];
        let declarations = [
            position.map(|ty| format!("%position {ty};")),
            self.context.declaration(),
            (self.errors.failure.as_ref()).map(|ty| format!("%error {ty};")),
            self.usage.has_error.then(|| "%resync;".into()),
            (!is_plain).then(|| format!("%start {};", starts.join(" "))),
        ];
        declarations.into_iter().flatten().collect()
    }
}
