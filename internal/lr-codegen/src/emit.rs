//! Puts the output together, and writes the two structs and their main impls.
//!
//! The user's struct has the entry points. It also has every function that contains the user's
//! code, so that `Self` means that struct in an action. The hidden struct `__LrStacks` holds the
//! value stacks and implements the driver's traits. Everything but the user's struct and the enum
//! of `%tree` is inside an unnamed constant, so that it adds no names to the user's module.

use crate::emitter::{Emitter, Generics, number, stack};
use crate::merges::shared_stack;
use crate::{actions, attributes};
use lr_automata::Compiled;
use lr_automata::encode::Encoded;
use lr_grammar::ast::Ast;
use lr_grammar::semantics::ValueType;
use lr_syntax::{Parameter, ParameterKind, Rust};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The size in bytes of the largest value for which actions are inlined into the driver's loop. The
/// optimiser does not always let the arms of a `match` share stack space, so larger values would
/// make the frame huge.
const MAX_VALUE_SIZE: usize = 256;

/// A limit on the size of the largest value multiplied by the number of productions. Past it,
/// moving the values takes longer than the calls that inlining saves, and the loop is slow to
/// compile.
const MAX_SIZE_TIMES_PRODUCTIONS: usize = 6_400;

/// Returns the code of the parser. `errors` are the tokens that report the grammar's errors, which
/// become part of the result. Without `tables`, the parser is a stub.
pub fn parser(
    ast: &Ast,
    rust: &Rust,
    compiled: &Compiled,
    tables: Option<&Encoded>,
    errors: TokenStream,
) -> TokenStream {
    let Some(header) = &rust.header else {
        return errors;
    };
    // If mistakes have left some types unknown, the errors are put inside a type that stands for
    // them. The compiler reports nothing further about a type that contains an error.
    let has_unknown = ast.incomplete && !errors.is_empty();
    let (before, within) = match has_unknown {
        true => (
            quote!(),
            quote!(type __Unknown = <[(); { #errors }] as __lr::Mistaken>::Unknown;),
        ),
        false => (errors, quote!()),
    };
    let mut emitter = Emitter {
        ast,
        rust,
        header,
        compiled,
        tables,
        generics: Generics::new(header),
        runtime: rust.runtime.clone().unwrap_or_else(|| quote!(::lr_runtime)),
        unknown: has_unknown.then(|| quote!(__Unknown)),
        spans: false,
        types: Vec::new(),
        action_names: actions::names(ast, &compiled.semantics),
        calling_signature: TokenStream::new(),
    };
    emitter.spans = emitter.tracks_spans();
    emitter.calling_signature = emitter.write_calling_signature();
    emitter.write_types();
    let all = emitter.all(within);
    let items = &rust.items;
    quote!(#before #items #all)
}

impl Emitter<'_> {
    fn all(&self, errors: TokenStream) -> TokenStream {
        let parts = [
            errors,
            self.stacks_struct(),
            self.private_functions(),
            self.patterns(),
            self.actions_impl(),
            self.lexical_impl(),
            self.placeholders_impl(),
            self.merges_impl(),
            self.grammar_impls(),
            self.entry_points(),
            self.tree_impl(),
            self.editor_items(),
        ];
        let runtime = &self.runtime;
        let declaration = self.user_struct();
        let kinds = self.kind_enum();
        let shared = attributes::shared(self.rust);
        quote! {
            #declaration
            #kinds

            #shared
            const _: () = {
                use #runtime::__private as __lr;
                #(#parts)*
            };
        }
    }

    fn user_struct(&self) -> TokenStream {
        let attributes = attributes::own(self.rust);
        let visibility = &self.header.visibility;
        let name = &self.header.name;
        let bounds = &self.header.bounds;
        let declared = &self.generics.declared;
        let marker = self.marker();
        let generics = (!declared.is_empty()).then(|| quote!(<#declared>(#marker)));
        quote! {
            #attributes
            #[allow(clippy::type_complexity)]
            #visibility struct #name #generics #bounds;
        }
    }

    /// Returns the type of a field that uses all the struct's generic parameters. It also mentions
    /// the grammar's types, so that the struct gets the lifetime bounds that they imply.
    fn marker(&self) -> TokenStream {
        let mut mentioned = Vec::new();
        for Parameter { kind, name, .. } in &self.header.parameters {
            match kind {
                ParameterKind::Lifetime => mentioned.push(quote!(&#name ())),
                ParameterKind::Type => mentioned.push(name.clone()),
                ParameterKind::Const => {}
            }
        }
        for (ty, tokens) in self.compiled.semantics.types.iter().zip(&self.types) {
            if matches!(ty, ValueType::Written(_, arguments) if arguments.is_empty()) {
                mentioned.push(tokens.clone());
            }
        }
        mentioned.extend(self.rust.token_type.clone());
        mentioned.extend(self.rust.error.clone());
        mentioned.extend(self.rust.context.as_ref().map(|(_, ty)| ty.clone()));
        let phantom = quote!(::core::marker::PhantomData);
        quote!(#phantom<fn() -> (#(#phantom<#mentioned>,)*)>)
    }

    fn stacks_struct(&self) -> TokenStream {
        let visibility = &self.header.visibility;
        let bounds = &self.header.bounds;
        let declared = &self.generics.declared;
        let grammar = self.grammar_type();
        let used = self.used_types();
        let fields = used.iter().copied().map(stack);
        let shared = self.shared_types();
        let fields = fields.chain(shared.iter().copied().map(shared_stack));
        let types = used.iter().chain(&shared).map(|&ty| &self.types[ty]);
        let errok = self.has_errok().then(|| quote!(errok: __lr::bool,));
        quote! {
            #[doc(hidden)]
            #visibility struct __LrStacks<#declared> #bounds {
                #(#fields: __lr::Vec<#types>,)*
                #errok
                grammar: __lr::PhantomData<fn() -> #grammar>,
            }
        }
    }

    fn private_functions(&self) -> TokenStream {
        let stacks = self.stacks_type();
        let used = self.used_types();
        let fields = used.iter().copied().map(stack);
        let fields = fields.chain(self.shared_types().into_iter().map(shared_stack));
        let types = used.iter().map(|&ty| self.types[ty].clone());
        let inlined = types.chain([self.token_type(), self.error_type()]);
        let small = self.inlines().then(|| {
            let productions = self.compiled.grammar.productions.len();
            let most = number(MAX_VALUE_SIZE.min(MAX_SIZE_TIMES_PRODUCTIONS / productions));
            quote!(const __VALUES_ARE_SMALL: __lr::bool = __lr::are_small(&[#(__lr::size_of::<#inlined>()),*], #most);)
        });
        let actions = self.actions();
        let reductions = self.reductions();
        let values = self.value_functions();
        let errok = self.has_errok().then(|| quote!(errok: false,));
        let items = quote! {
            #small
            #actions
            #reductions
            #values

            #[inline]
            fn __stacks() -> #stacks {
                __LrStacks { #(#fields: __lr::Vec::new(),)* #errok grammar: __lr::PhantomData }
            }
        };
        let block = self.implement(self.grammar_type(), items);
        quote! {
            // The user wrote the actions' bodies, but not their signatures.
            #[allow(
                clippy::borrowed_box, clippy::boxed_local, clippy::diverging_sub_expression,
                clippy::large_types_passed_by_value, clippy::needless_pass_by_value, clippy::ptr_arg,
                clippy::ref_option, clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref,
                clippy::type_complexity, clippy::unnecessary_box_returns, clippy::unnecessary_wraps,
                clippy::vec_box, clippy::fn_params_excessive_bools, clippy::missing_const_for_fn,
                clippy::option_option, clippy::result_large_err
            )]
            #block
        }
    }

    fn tables_function(&self) -> TokenStream {
        let tables = match self.tables {
            Some(Encoded { bytes, names, .. }) => {
                let length = number(bytes.len());
                let bytes = Literal::byte_string(bytes);
                // `__TABLES` is a constant so that the optimiser can fold the sizes into the
                // driver. The bytes are a static so that the program has only one copy of them.
                quote! {
                    static __BYTES: [__lr::u8; #length] = *#bytes;
                    const __TABLES: &__lr::Tables = &__lr::Tables::new(&__BYTES, &[#(#names),*]);
                    __TABLES
                }
            }
            None => quote!(__lr::tables_disagree()),
        };
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn tables(&self) -> &'static __lr::Tables { #tables }
        }
    }

    fn actions_impl(&self) -> TokenStream {
        let [token, context, error, position] =
            ["Token", "Context", "ActionError", "Position"].map(|name| self.associated(name));
        let strategy = self.strategy();
        let spans = self.spans;
        let bounds = self.compiled.grammar.has_bounds;
        let functions = [
            self.tables_function(),
            self.classifying_functions(),
            self.shift_function(),
            self.shift_missing_function().unwrap_or_default(),
            self.reduce_function(),
            self.discard_function().unwrap_or_default(),
            self.inlined_functions(),
        ];
        let stacks = self.stacks_type();
        let message_function = (!self.compiled.grammar.messages.is_empty()).then(|| {
            quote!(
                fn message<__Token, __Tracer: __lr::Tracer>(
                    __session: &mut __lr::Session<'_, Self, __Token, __Tracer>,
                    __unexpected: __lr::Terminal,
                ) -> __lr::Option<&'static __lr::str> {
                    __lr::find_message(__session, __unexpected)
                }
            )
        });
        let items = quote! {
            type Token = #token;
            type Context = #context;
            type Error = #error;
            type Position = #position;
            type Strategy = #strategy;
            const TRACKS_SPANS: __lr::bool = #spans;
            const TRACKS_BOUNDS: __lr::bool = #bounds;
            #message_function
            #(#functions)*
        };
        self.implement(quote!(__lr::Actions for #stacks), items)
    }

    /// Returns the impls of `Grammar`, and of the marker traits that enable recovery and tracing.
    fn grammar_impls(&self) -> TokenStream {
        let runtime = &self.runtime;
        let grammar = self.grammar_type();
        let token = self.token_type();
        let context = self.rust.context.as_ref();
        let context = context.map_or_else(|| quote!(()), |(_, ty)| ty.clone());
        let error = self.error_type();
        let position = self.position_type();
        let stacks = self.stacks_type();
        let items = quote! {
            type Token = #token;
            type Context = #context;
            type ActionError = #error;
            type Position = #position;
            type __Generated = #stacks;
        };
        let mut impls = self.implement(quote!(#runtime::Grammar for #grammar), items);
        impls.extend(self.implement(quote!(#runtime::Recoverable for #grammar), quote!()));
        if self.ast.trace {
            impls.extend(self.implement(quote!(#runtime::Traced for #grammar), quote!()));
        }
        impls
    }
}
