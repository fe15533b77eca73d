//! Numbers the node kinds and the fields of a `%tree`, and labels alternatives with them.
//!
//! Tokens, named skips, rules and `%node` directives each give a kind, whose variant is the name in
//! upper camel case. Two different names that give the same variant are an error.

use super::labels::Owner;
use super::lowering::Lowering;
use super::names::Meaning;
use crate::ast::lexer::EntryKind;
use crate::ast::{Alternative, Element, ElementKind, Expr, Name, Rule};
use crate::diagnostic::Diagnostic;
use crate::grammar::Kind;
use crate::limits;
use lr_tables::{FieldId, KindId, Label};

/// Converts a name to that of its variant. Both `if_stmt` and `IF_STMT` become `IfStmt`, and
/// `XMLName` stays as it is.
pub fn upper_camel_case(name: &str) -> String {
    let name = name.trim_start_matches("r#");
    let has_lower = name.contains(char::is_lowercase);
    let word = |word: &str| {
        let mut characters = word.chars();
        let first = characters.next().into_iter().flat_map(char::to_uppercase);
        let rest = characters.as_str();
        first.collect::<String>()
            + &if has_lower {
                rest.into()
            } else {
                rest.to_lowercase()
            }
    };
    name.split('_').map(word).collect()
}

/// Returns whether the rule makes no node of its own, so that its children go to its parent.
fn is_hidden(rule: &Rule) -> bool {
    rule.inline || rule.name.text.starts_with('_')
}

impl Lowering<'_> {
    /// Returns the kind for `name`, which is added if it is new.
    fn kind(&mut self, name: &Name, owner: Owner) -> KindId {
        let variant = upper_camel_case(&name.text);
        let labels = &mut self.labels;
        let next = KindId::new(labels.kinds.all.len());
        let (id, earlier) = labels
            .variants
            .entry(variant.clone())
            .or_insert((next, owner.clone()));
        let (id, earlier) = (*id, earlier.clone());
        if id == next {
            labels.kinds.all.push(Kind::Variant(variant.clone()));
        }
        let problem = match (&earlier, &owner) {
            _ if variant == "Self" || !variant.starts_with(char::is_alphabetic) => {
                "cannot be a variant".into()
            }
            _ if id.index() == limits::TREE_NAMES => {
                format!("is past the limit of {} kinds", limits::TREE_NAMES)
            }
            (Owner::Rule(_), Owner::Node) => return id,
            _ if earlier == owner => return id,
            (Owner::BuiltIn, _) => "every tree has already".into(),
            (Owner::Token(other) | Owner::Skip(other) | Owner::Rule(other), _) => {
                format!("`{other}` has already")
            }
            (Owner::Node, _) => "a `%node` has already".into(),
        };
        let message = format!(
            "`{}` would have the kind `{variant}`, which {problem}",
            name.text
        );
        self.report(Diagnostic::error(name.loc, message).help("rename it"));
        id
    }

    /// Returns whether an alternative makes a node of its rule's kind. It does not if it has a
    /// `%node`, if the rule is hidden, or if it consists of a single symbol.
    fn makes_node(&self, rule: &Rule, alternative: &Alternative) -> bool {
        let is_symbol = |element: &Element| match &element.kind {
            ElementKind::Expr(Expr::Symbol(symbol, _)) => {
                !symbol.text.starts_with('(')
                    && !matches!(self.names.find(symbol), Some(Meaning::List(_)))
            }
            _ => false,
        };
        let mut symbols = alternative
            .elements
            .iter()
            .filter(|it| matches!(it.kind, ElementKind::Expr(_)));
        let is_single = symbols.next().is_some_and(is_symbol) && symbols.next().is_none();
        alternative.node.is_none() && !is_hidden(rule) && !is_single
    }

    /// Returns whether the names in an alternative become fields. An alternative of a single symbol
    /// makes no node, so its name would become a field of every node that uses the rule. Only a
    /// hidden rule is meant to do that.
    pub(super) fn has_fields(&self, rule: &Rule, alternative: &Alternative) -> bool {
        alternative.node.is_some() || is_hidden(rule) || self.makes_node(rule, alternative)
    }

    /// Numbers every kind and field in advance, so that rules that are never instantiated have
    /// theirs too.
    pub(super) fn declare_kinds(&mut self) {
        let ast = self.ast;
        if ast.tree.is_none() {
            return;
        }
        for name in ["Error", "Skipped"] {
            self.kind(
                &Name {
                    text: name.into(),
                    ..Name::default()
                },
                Owner::BuiltIn,
            );
        }
        self.labels
            .variants
            .insert("Literal".into(), (KindId::ERROR, Owner::BuiltIn));
        self.labels.fields.intern(String::new());
        for token in &ast.tokens {
            let count = self.labels.kinds.all.len();
            if let Some(name) = &token.name {
                self.kind(name, Owner::Token(name.text.clone()));
            }
            // This adds a kind for a token that has no name or whose name clashed, so that every
            // token has a number of its own.
            let alias = token.alias.as_ref().map_or("", |it| &it.text);
            self.labels
                .kinds
                .all
                .resize(count + 1, Kind::Literal(alias.into()));
        }
        for entry in ast.lexer.iter().flat_map(|it| &it.entries) {
            let kind = match &entry.kind {
                EntryKind::Skip(Some(text), _) => {
                    let name = Name {
                        text: text.clone(),
                        loc: entry.loc,
                    };
                    Some(self.kind(&name, Owner::Skip(text.clone())))
                }
                _ => None,
            };
            self.labels.kinds.skips.push(kind);
        }
        for start in self.names.starts.clone() {
            let name = &ast.rules[start].name;
            let kind = self.kind(name, Owner::Rule(name.text.clone()));
            self.labels.kinds.roots.push(kind);
        }
        let (marked, plain): (Vec<_>, Vec<_>) =
            ast.alternatives().partition(|(_, it)| it.node.is_some());
        for (rule, alternative) in plain.into_iter().chain(marked) {
            self.node_label(self.names.head(ast, rule), alternative);
            for element in &alternative.elements {
                self.field_label(element);
            }
        }
        self.labels
            .kinds
            .fields
            .clone_from(&self.labels.fields.values);
        self.grammar.tree = Some(self.labels.kinds.clone());
    }

    pub(super) fn node_label(&mut self, rule: &Rule, alternative: &Alternative) -> Option<Label> {
        self.ast.tree.as_ref()?;
        let (name, owner) = match &alternative.node {
            Some(name) => (name, Owner::Node),
            None if self.makes_node(rule, alternative) => {
                (&rule.name, Owner::Rule(rule.name.text.clone()))
            }
            None => return None,
        };
        Some(Label::Node(self.kind(name, owner)))
    }

    pub(super) fn field_label(&mut self, element: &Element) -> Option<Label> {
        self.ast.tree.as_ref()?;
        let name = element.binding.as_ref()?;
        let number = self
            .labels
            .fields
            .intern(name.text.trim_start_matches("r#").into());
        // Field 0 is reserved for the separators of lists, and does not count towards the limit.
        if number == limits::TREE_NAMES + 1 {
            let message = format!("a tree may have {} fields at most", limits::TREE_NAMES);
            self.report(Diagnostic::error(name.loc, message));
        }
        Some(Label::Field(FieldId::new(number)))
    }

    pub(super) fn separator_label(&self) -> Option<Label> {
        (self.labels.fields.values.len() > 1).then_some(Label::Field(FieldId::SEPARATOR))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_variants() {
        let variants = ["if_stmt", "IF_STMT", "XMLName", "r#type"].map(upper_camel_case);
        assert_eq!(variants, ["IfStmt", "IfStmt", "XMLName", "Type"]);
    }
}
