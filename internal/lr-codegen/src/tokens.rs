//! Writes the functions that look at the user's tokens, for a grammar with `%token`.
//!
//! Each entry's pattern is used twice. `classify` matches a borrowed token against all the patterns
//! to find its terminal. When the token is shifted, a function for that terminal matches it again,
//! by value, and pushes the value that it binds.

use crate::emitter::{Emitter, number, stack};
use lr_grammar::bitset::BitSet;
use lr_grammar::index::Terminal;
use lr_syntax::{Replacement, ident, is_punct, rewrite};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

fn shift_function_name(terminal: Terminal) -> Ident {
    format_ident!("__shift{}", terminal.0)
}

/// Replaces the `mut` of each binding in a pattern with `word`.
fn replace_mut(pattern: TokenStream, word: &TokenStream) -> TokenStream {
    rewrite(pattern, |place| {
        let is_mut = matches!(place.tree, TokenTree::Ident(ident) if ident == "mut");
        (is_mut && !is_punct(place.before.last(), '&')).then(|| Replacement::of(word.clone()))
    })
}

impl Emitter<'_> {
    /// The entries of `%token`.
    fn tokens(&self) -> impl Iterator<Item = Terminal> {
        Terminal::up_to(self.rust.matchers.len())
    }

    /// Returns whether an entry has a value, and so has a function that pushes it.
    fn has_value(&self, terminal: Terminal) -> bool {
        self.compiled.grammar.terminals[terminal].ty.is_some()
            && self.pattern(terminal, &quote!(_)).is_some()
    }

    /// The pattern of an entry. For a variant, `field` stands for its one field.
    fn pattern(&self, terminal: Terminal, field: &TokenStream) -> Option<TokenStream> {
        let token = &self.ast.tokens[terminal];
        if let Some(pattern) = &self.rust.matchers[terminal].pattern {
            return Some(pattern.clone());
        }
        let name = token.name.as_ref()?;
        let span = self.rust.spans[name.loc].0;
        let mut path = self.rust.enum_path.clone()?;
        // The path is placed at the entry, so that an error about the variant points there. It gets
        // the macro's hygiene so that lints skip it, since the user did not write it there. Only
        // `$crate` must keep its own hygiene.
        for tree in &mut path {
            let is_crate = matches!(tree, TokenTree::Ident(word) if word == "$crate");
            let hygiene = if is_crate {
                tree.span()
            } else {
                Span::call_site()
            };
            tree.set_span(hygiene.located_at(span));
        }
        let name = ident(&name.text, span);
        Some(match token.ty {
            Some(_) => quote_spanned!(span=> #(#path)*::#name(#field)),
            None => quote_spanned!(span=> #(#path)*::#name { .. }),
        })
    }

    /// Returns a match arm that returns `result` if a borrowed token matches an entry.
    ///
    /// The user writes patterns as for `match token`, so their bindings may move out of the token.
    /// The arm therefore returns from inside its guard, where the bindings are still only borrowed,
    /// and the move is never reached. A guard also keeps the compiler from reporting a later arm as
    /// unreachable.
    fn test(&self, terminal: Terminal, result: impl ToTokens) -> Option<TokenStream> {
        let pattern = replace_mut(self.pattern(terminal, &quote!(_))?, &quote!());
        let is_let = |tree: TokenTree| matches!(tree, TokenTree::Ident(word) if word == "let");
        let condition = match &self.rust.matchers[terminal].guard {
            // A bare `return` would be reported as making the arm unreachable.
            None => quote!(true &&),
            // A guard with a `let` cannot be put in parentheses, and has no `||` to need them.
            Some(guard) if guard.clone().into_iter().any(is_let) => quote!(#guard &&),
            Some(guard) => quote!((#guard) &&),
        };
        Some(quote!(#pattern if #condition return #result => loop {},))
    }

    /// Returns the body of the function that pushes an entry's value. The function returns `None`
    /// if the entry's guard, which accepted the token in `classify`, now rejects it.
    fn take(&self, terminal: Terminal) -> Option<TokenStream> {
        let ty = self.compiled.grammar.terminals[terminal].ty?;
        let stack = stack(ty);
        // If the field has another type than the entry says, the error points at the entry.
        let entry = self.rust.spans[self.ast.tokens[terminal].loc].0;
        let field = quote_spanned!(entry=> __value);
        let pattern = replace_mut(self.pattern(terminal, &field)?, &quote!(mut));
        let matcher = &self.rust.matchers[terminal];
        let guard = matcher.guard.iter();
        let matched = |value| quote!(match __token { #pattern #(if #guard)* => #value, _ => return __lr::None });
        let value = match (&matcher.pattern, &matcher.value, &matcher.binding) {
            (None, ..) => matched(self.checked(field, ty, entry)),
            (_, Some(value), _) => matched(value.clone()),
            (.., Some(name)) => matched(self.checked(quote!(#name), ty, name.span())),
            // With nothing bound, the value is the token itself.
            _ => self.checked(quote!(__token), ty, entry),
        };
        let ty = &self.types[ty];
        Some(quote! {
            let __taken: #ty = #value;
            __lr::Some(__lr::push(&mut __stacks.#stack, __taken))
        })
    }

    /// Returns all the functions that contain the user's patterns. A binding in a pattern need not
    /// be used, so they are put in a trait impl that is marked `automatically_derived`, where the
    /// compiler does not warn of unused variables.
    pub fn patterns(&self) -> TokenStream {
        let token = self.associated("Token");
        let stacks = self.stacks_type();
        let inline = self.inline();
        let mut declarations = TokenStream::new();
        let mut functions = self.tests();
        for terminal in self.tokens() {
            let Some(body) = self.take(terminal) else {
                continue;
            };
            let name = shift_function_name(terminal);
            declarations.extend(quote!(fn #name(_: &mut __S, _: __T) -> __lr::Option<()>;));
            functions.extend(quote! {
                #inline
                fn #name(__stacks: &mut #stacks, mut __token: #token) -> __lr::Option<()> { #body }
            });
        }
        let user = self.grammar_type();
        let block = self.implement(quote!(__Patterns<#stacks, #token> for #user), functions);
        quote! {
            trait __Patterns<__S, __T> {
                fn __classify(_: &__T) -> __lr::u32;
                fn __matches(_: &__T, _: __lr::Terminal) -> __lr::bool;
                #declarations
            }

            #[automatically_derived]
            #[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
            #block
        }
    }

    fn tests(&self) -> TokenStream {
        let terminals = &self.compiled.grammar.terminals;
        let unknown = number(terminals.len());
        let tests = (self.tokens()).filter_map(|it| self.test(it, number(it.index())));
        let targets = terminals.iter().filter_map(|info| info.fallback);
        let targets = BitSet::of(terminals.len(), targets.map(Terminal::index));
        let matches = self
            .tokens()
            .filter(|&it| targets.has(it))
            .filter_map(|target| {
                let key = number(target.index());
                let test = self.test(target, true)?;
                Some(quote!(#key => match *__token { #test _ => false },))
            });
        let token = self.associated("Token");
        let inline = self.inline();
        quote! {
            #inline
            fn __classify(__token: &#token) -> __lr::u32 {
                match *__token { #(#tests)* _ => #unknown }
            }

            fn __matches(__token: &#token, __terminal: __lr::Terminal) -> __lr::bool {
                match __terminal.0 { #(#matches)* _ => false }
            }
        }
    }

    /// `Actions::classify` and `Actions::matches`.
    pub fn classifying_functions(&self) -> TokenStream {
        let token = self.associated("Token");
        let user = self.grammar_type();
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn classify(__token: &#token) -> __lr::Terminal {
                __lr::Terminal(<#user>::__classify(__token))
            }

            #[inline]
            fn matches(__token: &#token, __terminal: __lr::Terminal) -> __lr::bool {
                <#user>::__matches(__token, __terminal)
            }
        }
    }

    /// `Actions::shift`.
    pub fn shift_function(&self) -> TokenStream {
        let valued = self.tokens().filter(|&it| self.has_value(it));
        let (keys, names): (Vec<_>, Vec<_>) = valued
            .map(|it| (number(it.index()), shift_function_name(it)))
            .unzip();
        let user = self.grammar_type();
        let token = self.associated("Token");
        let inline = self.inline();
        let by_pointer = quote!({
            let __function: fn(&mut Self, #token) -> __lr::Option<()> = match __terminal.0 {
                #(#keys => <#user>::#names,)*
                _ => return __lr::Ok(()),
            };
            __function(&mut __v.generated, __token)
        });
        let taken = match self.inlines() {
            true => quote! {
                if <#user>::__VALUES_ARE_SMALL {
                    match __terminal.0 {
                        #(#keys => <#user>::#names(&mut __v.generated, __token),)*
                        _ => __lr::Some(()),
                    }
                } else #by_pointer
            },
            false => by_pointer,
        };
        let body = match keys[..] {
            [] => quote!(__lr::Ok(())),
            _ => quote! {
                let __taken = #taken;
                match __taken {
                    __lr::Some(()) => __lr::Ok(()),
                    __lr::None => __lr::Err(__lr::guard_failed(__span)),
                }
            },
        };
        quote! {
            #inline
            fn shift(
                __v: &mut __lr::Values<'_, Self>,
                __terminal: __lr::Terminal,
                __token: #token,
                __span: __lr::Span<Self::Position>,
            ) -> __lr::Result<(), __lr::Failure<Self>> {
                #body
            }
        }
    }
}
