pub fn tree(text: &str) -> Result<String, ()> {
    super::parse_grammar(text)
        .map(|tree| format!("{tree:?}"))
        .map_err(drop)
}
