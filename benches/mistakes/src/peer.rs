//! Gives tree-sitter the same texts, and judges its trees by the same rule.

use crate::mistake::Mistake;
use crate::outline::{self, Entry};
use tree_sitter::{Language, Parser};

pub fn is_intact(language: &Language, original: &str, damaged: &str, mistake: &Mistake) -> bool {
    let [original, damaged] = [original, damaged].map(|text| outline_of(language, text));
    outline::first_lost(&original, &damaged, mistake).is_none()
}

/// Comments are left out, as trivia is from lr's outlines.
fn outline_of(language: &Language, text: &str) -> Vec<Entry<u16>> {
    let mut parser = Parser::new();
    parser
        .set_language(language)
        .expect("the grammar suits this version of tree-sitter");
    let tree = parser.parse(text, None).expect("the parser has a language");
    let mut outline = Vec::new();
    let mut cursor = tree.walk();
    let mut depth = 0;
    loop {
        let node = cursor.node();
        if node.kind() != "comment" {
            outline.push(Entry {
                kind: node.kind_id(),
                depth,
                range: node.byte_range(),
                is_block: node.kind() == "block",
            });
            if cursor.goto_first_child() {
                depth += 1;
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return outline;
            }
            depth -= 1;
        }
    }
}
