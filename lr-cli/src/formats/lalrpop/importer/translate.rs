//! Runs the passes of the LALRPOP importer, and assembles their results into a [`Module`].

use super::errors::{self, Errors};
use super::tokens::Tokens;
use super::translator::LalrpopTranslator;
use super::types::Types;
use super::usage::Usage;
use super::{lexer, precedence, resolve};
use crate::formats::import::code;
use crate::formats::import::context::{Context, Parameter};
use crate::formats::import::generics::Generics;
use crate::formats::import::module::{Line, Module, Origin};
use crate::formats::import::names::{Namer, camel_case};
use crate::formats::lalrpop::reader::{self, LalrpopFile, Verbatim};
use crate::source::Source;
use crate::source::unit::ReadError;
use std::cell::RefCell;

pub fn translate(source: &Source) -> Result<Module, ReadError> {
    let mut file = reader::read(&source.text)?;
    let mut namer = Namer::avoiding_names_in(&source.text);
    resolve::resolve(&mut file, &mut namer)?;
    precedence::expand(&mut file, &mut namer)?;
    let file = &file;
    let starts: Vec<_> = file
        .rules
        .iter()
        .filter(|it| it.visibility.is_some())
        .collect();
    let Some(visibility) = starts.first().and_then(|rule| rule.visibility.as_ref()) else {
        return Err(ReadError(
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
    let tokens = match &file.token_type {
        Some(ty) => Tokens::from_extern(file, ty, &usage, &mut namer),
        None => lexer::translate(file, &usage, &mut namer),
    };
    let errors = Errors::new(file, &usage, &mut namer);
    let mut generics = Generics::new(&file.generics, &file.bounds);
    if file.token_type.is_none() {
        generics.put_first("'input");
    }
    let parameters = parameters(file, &generics, &errors);
    let context = Context::new(parameters, &mut generics, &mut namer);
    let translator = LalrpopTranslator {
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
            // LALRPOP also allows unused variables in a grammar that has parameters.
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

fn verbatim(item: &Verbatim) -> Line {
    Line {
        comments: item.comments.clone(),
        ..Line::new(item.text.clone())
    }
}

/// Returns the parameters that the parser still needs: those that an action uses, and those whose
/// types mention a type parameter, which could not be inferred otherwise.
fn parameters(file: &LalrpopFile, generics: &Generics, errors: &Errors) -> Vec<Parameter> {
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
