/// An error is the message of the first.
pub fn tree(text: &str) -> Result<String, String> {
    let tree = super::parse_policies(text);
    tree.map(|tree| format!("{tree:?}"))
        .map_err(|errors| errors.to_string())
}
