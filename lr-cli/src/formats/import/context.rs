//! Translates a grammar's parameters into a `%context`.
//!
//! LALRPOP and grmtools pass parameters to every action, whereas lr passes one `&mut` context. A
//! single `&mut T` parameter becomes the context itself. Otherwise the parameters become the fields
//! of a new struct, and the actions are rewritten to use those fields.

use super::code;
use super::generics::Generics;
use super::names::Namer;
use crate::formats::import::rust_tokens::{
    RustToken, matching_brackets, mentions, replaced, tokenize_without_comments,
};

/// A parameter that every action of the original grammar can use.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
}

pub enum Context {
    None,
    /// The grammar has one parameter, of type `&mut T`. This holds its name and `T`.
    Itself(Parameter),
    Struct {
        variable: String,
        name: String,
        fields: Vec<Parameter>,
        generics: Generics,
    },
}

/// Returns the `T` of `&mut T`.
fn referent(ty: &str) -> Option<&str> {
    let tokens = tokenize_without_comments(ty);
    let head = tokens.iter().take(3).find(|token| token.text == "mut");
    Some(ty[head.filter(|_| ty.starts_with('&'))?.end()..].trim())
}

/// Whether the identifier at index `at` is certainly an expression rather than a pattern, so that a
/// field access can replace it. That holds for the receiver of a `.`, and for a whole argument of a
/// call.
fn is_expression(tokens: &[RustToken], partners: &[Option<usize>], at: usize) -> bool {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    if text(at + 1) == "." && text(at + 2) != "." {
        return true;
    }
    let around = (0..at).rev().filter(|&it| partners[it] > Some(at));
    let around: Vec<_> = around.collect();
    let ends_pattern = |&opener: &usize| {
        let after = partners[opener].map_or("", |closer| text(closer + 1));
        ["=", "|", ":", "if", "in"].contains(&after)
    };
    around.first().is_some_and(|&opener| {
        let is_in_closure_head = (opener..at).filter(|&it| text(it) == "|").count() % 2 == 1;
        text(opener) == "(" && !is_in_closure_head
    }) && ["(", ","].contains(&text(at - 1))
        && [")", ","].contains(&text(at + 1))
        && !around.iter().any(ends_pattern)
}

impl Context {
    pub fn new(mut parameters: Vec<Parameter>, generics: &mut Generics, namer: &mut Namer) -> Self {
        let is_sized = |ty: &&str| !ty.starts_with(['[', '(']) && !ty.starts_with("dyn ");
        if let [Parameter { name, ty }] = &parameters[..]
            && let Some(ty) = referent(ty).filter(is_sized)
        {
            return Self::Itself(Parameter {
                ty: generics.name_elided_lifetimes(ty, name, namer),
                name: name.clone(),
            });
        }
        if parameters.is_empty() {
            return Self::None;
        }
        for Parameter { name, ty } in &mut parameters {
            *ty = generics.name_elided_lifetimes(ty, name, namer);
        }
        let types = Vec::from_iter(parameters.iter().map(|it| it.ty.as_str())).join(", ");
        Self::Struct {
            variable: namer.either("context", "parameters"),
            name: namer.either("Context", "Parameters"),
            generics: generics.of(&types),
            fields: parameters,
        }
    }

    pub fn declaration(&self) -> Option<String> {
        let (variable, ty) = match self {
            Self::None => return None,
            Self::Itself(Parameter { name, ty }) => (name, ty.clone()),
            Self::Struct {
                variable,
                name,
                generics,
                ..
            } => (variable, generics.applied(name)),
        };
        Some(format!("%context {variable}: {ty};"))
    }

    /// Returns the declaration of the context's struct, if one is needed.
    pub fn item(&self, visibility: &str) -> Option<String> {
        let Self::Struct {
            name,
            fields,
            generics,
            ..
        } = self
        else {
            return None;
        };
        let field = |Parameter { name, ty }: &Parameter| format!("    pub {name}: {ty},\n");
        let fields: String = fields.iter().map(field).collect();
        let head = generics.declared(name);
        Some(format!(
            "/// What the actions see.\n#[allow(missing_debug_implementations, missing_docs)]\n{visibility} struct {head} {{\n{fields}}}"
        ))
    }

    /// Returns the expression that a caller passes as the context. `value` gives the expression for
    /// each parameter.
    pub fn argument(&self, value: impl Fn(&str) -> String) -> Option<String> {
        let field = |Parameter { name, .. }: &Parameter| match value(name) {
            value if value == *name => value,
            value => format!("{name}: {value}"),
        };
        match self {
            Self::None => None,
            Self::Itself(parameter) => Some(value(&parameter.name)),
            Self::Struct { name, fields, .. } => {
                let fields = Vec::from_iter(fields.iter().map(field)).join(", ");
                Some(format!("&mut {name} {{ {fields} }}"))
            }
        }
    }

    /// Rewrites an action so that it gets the parameters it uses from the context. `copy` returns
    /// the suffix that copies a parameter out of it, such as `.clone()`.
    pub fn bind_parameters(
        &self,
        mut code: String,
        copy: impl Fn(&Parameter) -> &'static str,
    ) -> String {
        let Self::Struct {
            variable, fields, ..
        } = self
        else {
            return code;
        };
        let mut statements = String::new();
        for field in fields {
            let name = &field.name;
            if !code::uses(&code, name) {
                continue;
            }
            let place = format!("{variable}.{name}{}", copy(field));
            let value = referent(&field.ty).map_or(place.clone(), |_| format!("&mut *{place}"));
            let tokens = tokenize_without_comments(&code);
            let partners = matching_brackets(&tokens);
            let uses: Vec<_> = (0..tokens.len())
                .filter(|&at| tokens[at].text == name)
                .collect();
            // If the name might be a new binding, a field name or part of a format string,
            // replacing it is not safe. A local variable of that name is always correct.
            let is_plain = |&at: &usize| {
                is_expression(&tokens, &partners, at) && !code[..tokens[at].start].ends_with('.')
            };
            if !uses.iter().all(is_plain)
                || code::formats(&code, name)
                || mentions(&code, "matches")
            {
                statements += &format!("let {name} = {value};\n");
                continue;
            }
            let edit = |&at: &usize| {
                let is_receiver = tokens[at + 1].text == ".";
                (
                    tokens[at].range(),
                    if is_receiver { &place } else { &value }.clone(),
                )
            };
            code = replaced(&code, uses.iter().map(edit));
        }
        statements + &code
    }
}
