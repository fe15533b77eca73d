//! Against `syn`'s own parser of types.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Each `T` is a place for another type, and each `B` for a bound.
const TYPES: &str = "u8 | r#type | Self | ! | _ | () | (T) | (T,) | (T, T) | [T] | [T; 4] | [T; N * 2] | &T | &&T | \
    &'a mut T | *const T | *mut T | ::a::b::C | crate::A<T> | self::super::A::<T, T,> | A<> | A<'a, T>::C<T> | \
    A<3, -1, true, 'x', { 1 + 2 }> | <T>::A | <T as A<T>>::C::D | m!(any thing) | a::m![] | m!{ , } | fn() | fn(T) -> T | \
    fn(a: T, _: T,) | for<'a, 'b> unsafe extern \"C\" fn(#[cfg(x)] a::C, ...) -> ! | extern fn(T) | (dyn B) | \
    Rc<dyn B + B> | Rc<dyn B + 'a +> | (impl B) | Rc<A + B>";
const BOUNDS: &str = "Send | ::a::C<T> | Fn(T, T) -> (T) | Fn::() | for<'a> FnMut(&'a T) | (Send) | A<Item = T> | \
    A<Item<'a> = T> | A<Item: B + B> | A<N = 3> | A<Item: ?Sized + 'a>";

fn random(forms: &str, depth: usize, rng: &mut fastrand::Rng) -> String {
    let forms: Vec<_> = forms.split(" | ").collect();
    let form = forms[if depth == 0 {
        0
    } else {
        rng.usize(..forms.len())
    }];
    let mut fill = |letter| match letter {
        'T' => format!(" {} ", random(TYPES, depth - 1, rng)),
        'B' => format!(" {} ", random(BOUNDS, depth - 1, rng)),
        _ => letter.to_string(),
    };
    form.chars().map(&mut fill).collect()
}

fn is_type(text: &str) -> Option<(bool, bool)> {
    let tokens: TokenStream = text.parse().ok()?;
    let trees: Vec<_> = tokens.clone().into_iter().collect();
    Some((
        super::length(super::ty, &trees).ok() == Some(trees.len()),
        syn::parse2::<syn::Type>(tokens).is_ok(),
    ))
}

#[test]
fn takes_the_types_that_syn_takes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text = random(TYPES, 4, &mut rng);
        assert_eq!(is_type(&text), Some((true, true)), "{text}");
    }
}

#[test]
fn agrees_with_syn_on_nearly_all_damaged_types() {
    let (mut rng, mut wrong, mut missed) = (fastrand::Rng::with_seed(2), 0, 0);
    for _ in 0..5000 {
        let text = random(TYPES, 3, &mut rng);
        let mut words: Vec<_> = text.split_inclusive([' ', '<', '>', ',']).collect();
        words.remove(rng.usize(..words.len()));
        let text = words.concat();
        if let Some((ours, theirs)) = is_type(&text) {
            assert!(ours || !theirs, "{text}");
            wrong += usize::from(!theirs);
            missed += usize::from(ours && !theirs);
        }
    }
    assert!(wrong > 1000 && missed * 20 < wrong, "{missed} of {wrong}");
}

#[test]
fn sees_through_what_macro_rules_passes_on() {
    for text in [
        "u8",
        "&'a [u8]",
        "(u8, u8)",
        "[u8; 2]",
        "dyn A + B",
        "'a",
        "3",
        "-3",
        "{ 3 }",
        "1 + 2",
        "N as usize",
    ] {
        let passed = TokenTree::from(Group::new(Delimiter::None, text.parse().unwrap()));
        let inner = [lex("A<"), vec![passed], lex(">")]
            .concat()
            .into_iter()
            .collect();
        let trees = [Group::new(Delimiter::Parenthesis, inner).into()];
        assert_eq!(super::length(super::ty, &trees).ok(), Some(1), "{text}");
    }
}

fn lex(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}
