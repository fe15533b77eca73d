//! Writes the impl of `Lexical` for a grammar with a `%lexer`.
//!
//! The DFA is in the tables, so only the user's code is written here. Each entry with a value gets
//! a function that computes it from the text, and each token gets one that calls the right entry's
//! function and pushes the result. The `%scan` and `%guard` functions are found by their
//! numbers.

use crate::emitter::{Emitter, located_at, number, stack};
use lr_grammar::index::{Terminal, TypeId};
use lr_syntax::{ParameterKind, TextValue};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

fn value_function_name(terminal: Terminal, variant: usize) -> Ident {
    format_ident!("__value{}_{variant}", terminal.0)
}

fn shift_function_name(terminal: Terminal) -> Ident {
    format_ident!("__shift{}", terminal.0)
}

impl Emitter<'_> {
    /// Returns the lifetime of the input text, which is the struct's first lifetime if it has one.
    pub fn text_lifetime(&self) -> Option<&TokenStream> {
        let first = self.header.parameters.first()?;
        matches!(first.kind, ParameterKind::Lifetime).then_some(&first.name)
    }

    fn reads_bytes(&self) -> bool {
        self.ast.lexer.as_ref().is_some_and(|it| it.reads_bytes)
    }

    /// Returns `[u8]` for a grammar with `%bytes`, and otherwise `str`.
    pub fn text_type(&self) -> TokenStream {
        match self.reads_bytes() {
            true => quote!([::core::primitive::u8]),
            false => quote!(::core::primitive::str),
        }
    }

    fn text_token_type(&self) -> TokenStream {
        let text_type = self.text_type();
        match self.text_lifetime() {
            Some(lifetime) => quote!(__lr::TextToken<#lifetime, #text_type>),
            None => quote!(__lr::TextToken<'_, #text_type>),
        }
    }

    fn tokens_with_values(&self) -> impl Iterator<Item = (Terminal, TypeId)> {
        let terminals = &self.compiled.grammar.terminals;
        let tokens = Terminal::up_to(self.rust.values.len());
        let defined = tokens.filter(|&it| !self.rust.values[it].is_empty());
        defined.filter_map(|it| Some((it, terminals[it].ty?)))
    }

    /// Returns the value of an entry that has no `=>`. That is the text itself for a `&str` or a
    /// `&[u8]`, and otherwise the result of `FromStr`. If the type lacks `FromStr`, the error points
    /// at the entry.
    fn default_value(&self, terminal: Terminal, ty: &TokenStream) -> TokenStream {
        let token = &self.ast.tokens[terminal];
        let span = self.rust.spans[token.loc].0;
        let words = token.ty.as_ref().map_or(&[][..], |ty| &ty.tokens);
        let is_reference_to =
            |target| words.first().is_some_and(|it| it == "&") && words.concat().ends_with(target);
        let text = match self.reads_bytes() {
            true if is_reference_to("[u8]") => return quote!(__text),
            true => quote!(__lr::from_utf8(__text)?),
            false => quote!(__text),
        };
        if words.first().is_some_and(|it| it == "&") && words.last().is_some_and(|it| it == "str") {
            return text;
        }
        let made = quote_spanned!(located_at(span)=> __lr::from_str::<#ty, _>);
        quote! {
            match #made(#text) {
                __lr::Ok(__value) => __value,
                __lr::Err(__error) => return __lr::Err(__error.__bad_value()),
            }
        }
    }

    fn value_function(&self, terminal: Terminal, ty: TypeId, variant: usize) -> TokenStream {
        let ty = &self.types[ty];
        let lifetime = self.text_lifetime();
        let written = &self.rust.values[terminal][variant];
        let text = match written.as_ref().and_then(|it| it.binding.as_ref()) {
            Some(binding) => quote!(#binding),
            None => quote!(__text),
        };
        let value = match written {
            Some(TextValue { expression, .. }) => expression.clone(),
            None => self.default_value(terminal, ty),
        };
        let context = self.associated("Context");
        let variable = self.rust.context.as_ref().filter(|_| written.is_some());
        let variable = variable.map_or_else(|| quote!(_), |(name, _)| quote!(mut #name));
        let name = value_function_name(terminal, variant);
        let text_type = self.text_type();
        quote! {
            #[inline]
            fn #name(#text: &#lifetime #text_type, #variable: &mut #context) -> __lr::Result<#ty, __lr::BadValue> {
                // Without the `if`, the compiler would warn that `Ok` is unreachable when the
                // user's expression always returns an error.
                let __value: #ty = if true { #value } else { __lr::unreachable_value() };
                __lr::Ok(__value)
            }
        }
    }

    /// Returns, for each token with a value, the functions that compute it and the one that pushes
    /// it.
    pub fn value_functions(&self) -> TokenStream {
        let stacks = self.stacks_type();
        let token = self.text_token_type();
        let inline = self.inline();
        let mut functions = TokenStream::new();
        for (terminal, ty) in self.tokens_with_values() {
            let variants = 0..self.rust.values[terminal].len();
            functions.extend(
                variants
                    .clone()
                    .map(|it| self.value_function(terminal, ty, it)),
            );
            let (keys, others): (Vec<_>, Vec<_>) = variants
                .skip(1)
                .map(|it| (number(it), value_function_name(terminal, it)))
                .unzip();
            let first = value_function_name(terminal, 0);
            let name = shift_function_name(terminal);
            let stack = stack(ty);
            functions.extend(quote! {
                #inline
                fn #name(__v: &mut __lr::Values<'_, #stacks>, __token: #token, __span: __lr::Span) -> __lr::Result<(), __lr::BadValue> {
                    let __text = __lr::TextToken::text(__token, __span);
                    let __value = match __token.variant {
                        #(#keys => Self::#others(__text, __v.context),)*
                        _ => Self::#first(__text, __v.context),
                    }?;
                    __lr::push(&mut __v.generated.#stack, __value);
                    __lr::Ok(())
                }
            });
        }
        if self.ast.lexer.is_some() {
            let keys = (0..self.rust.scans.len()).map(number);
            let scans = &self.rust.scans;
            let text_type = self.text_type();
            functions.extend(quote! {
                fn __scan(__scan: __lr::Scan) -> fn(&#text_type, &#text_type) -> __lr::Option<__lr::usize> {
                    match __scan.0 { #(#keys => #scans,)* _ => __lr::tables_disagree() }
                }
            });
        }
        if !self.rust.guards.is_empty() {
            let keys = (0..self.rust.guards.len()).map(number);
            let guards = &self.rust.guards;
            let text_type = self.text_type();
            functions.extend(quote! {
                fn __guard(__guard: __lr::Guard) -> fn(&#text_type, &#text_type, &#text_type) -> __lr::bool {
                    match __guard.0 { #(#keys => #guards,)* _ => __lr::tables_disagree() }
                }
            });
        }
        functions
    }

    pub fn lexical_impl(&self) -> TokenStream {
        if self.ast.lexer.is_none() {
            return TokenStream::new();
        }
        let (keys, names): (Vec<_>, Vec<_>) = self
            .tokens_with_values()
            .map(|(it, _)| (number(it.index()), shift_function_name(it)))
            .unzip();
        let user = self.grammar_type();
        let token = self.text_token_type();
        let inline = self.inline();
        let inlined = self.inlines().then(|| {
            quote! {
                if <#user>::__VALUES_ARE_SMALL {
                    return match __terminal.0 {
                        #(#keys => <#user>::#names(__v, __token, __span),)*
                        _ => __lr::Ok(()),
                    };
                }
            }
        });
        let text_type = self.text_type();
        let call_guard = match self.rust.guards.is_empty() {
            true => quote!(__lr::Callback::Guard(..) => __lr::None),
            false => quote! {
                __lr::Callback::Guard(__guard, __opener) =>
                    <#user>::__guard(__guard)(__matched, __rest, __lr::TextType::from_text(__opener)).then_some(0)
            },
        };
        let items = quote! {
            type Text = #text_type;

            #inline
            fn shift_text(__v: &mut __lr::Values<'_, Self>, __terminal: __lr::Terminal, __token: #token, __span: __lr::Span)
                -> __lr::Result<(), __lr::BadValue>
            {
                #inlined
                let __function: fn(&mut __lr::Values<'_, Self>, #token, __lr::Span) -> __lr::Result<(), __lr::BadValue> =
                    match __terminal.0 {
                        #(#keys => <#user>::#names,)*
                        _ => |_, _, _| __lr::Ok(()),
                    };
                __function(__v, __token, __span)
            }

            fn scan(__callback: __lr::Callback, __matched: __lr::Text, __rest: __lr::Text) -> __lr::Option<__lr::usize> {
                let (__matched, __rest): (&Self::Text, &Self::Text) =
                    (__lr::TextType::from_text(__matched), __lr::TextType::from_text(__rest));
                match __callback {
                    __lr::Callback::Scan(__scan) => <#user>::__scan(__scan)(__matched, __rest),
                    #call_guard
                }
            }
        };
        let lifetime = self.text_lifetime().cloned().unwrap_or_else(|| quote!('_));
        let stacks = self.stacks_type();
        self.implement(quote!(__lr::Lexical<#lifetime> for #stacks), items)
    }
}
