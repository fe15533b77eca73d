//! Runs a crate's own parser and its port on the same files.
//!
//! The `probe` of each has `tree`, which shows all that a parse gives, and `whole` and `ready`,
//! which time a parse from text and from ready tokens. Neither counts dropping the tree.

/// The text less one word, which the seed picks.
#[cfg(not(feature = "time"))]
fn damaged(text: &str, seed: usize) -> String {
    let mut words: Vec<_> = text.split_inclusive([' ', '(', ',']).collect();
    if !words.is_empty() {
        words.remove(seed.wrapping_mul(2_654_435_761) % words.len());
    }
    words.concat()
}

#[cfg(not(feature = "time"))]
fn run(package: &str, files: &[(&str, String)]) {
    let mut refused = 0;
    for (seed, (path, text)) in files.iter().enumerate() {
        for (text, what) in [(text.clone(), "as it is"), (damaged(text, seed), "damaged")] {
            let (theirs, ours) = (original::probe::tree(&text), ported::probe::tree(&text));
            if theirs != ours {
                std::fs::write("theirs.txt", format!("{theirs:?}")).unwrap();
                std::fs::write("ours.txt", format!("{ours:?}")).unwrap();
                std::fs::write("text.txt", text).unwrap();
                panic!("{path}, {what}: see theirs.txt and ours.txt");
            }
            refused += usize::from(ours.is_err());
        }
    }
    let parsed = 2 * files.len() - refused;
    assert!(parsed > files.len() / 2, "too few texts were parsed");
    println!("{package}: {parsed} equal trees, and {refused} texts refused at the same place");
}

#[cfg(feature = "time")]
fn run(package: &str, files: &[(&str, String)]) {
    use std::time::Duration;
    const ROUNDS: usize = 9;
    let runs: [fn(&str) -> Duration; 4] = [
        original::probe::whole,
        ported::probe::whole,
        original::probe::ready,
        ported::probe::ready,
    ];
    let texts = files.iter().map(|(_, text)| text);
    let texts: Vec<_> = texts
        .filter(|it| original::probe::tree(it).is_ok())
        .collect();
    let mut best = [f64::MAX; 4];
    for _ in 0..ROUNDS {
        for (run, best) in runs.iter().zip(&mut best) {
            let total: Duration = texts.iter().map(|text| run(text)).sum();
            *best = best.min(total.as_secs_f64() * 1e3);
        }
    }
    let [theirs, ours, theirs_ready, ours_ready] = best;
    let size = texts.iter().map(|it| it.len()).sum::<usize>() as f64 / 1e6;
    println!(
        "| {package} | {} files, {size:.1} MB | **{ours:.1}** | {theirs:.1} ({:.2}×) \
         | **{ours_ready:.1}** | {theirs_ready:.1} ({:.2}×) |",
        texts.len(),
        theirs / ours,
        theirs_ready / ours_ready
    );
}

fn main() {
    let [_, package, list] = &Vec::from_iter(std::env::args())[..] else {
        panic!("usage: compare PACKAGE LIST");
    };
    let list = std::fs::read_to_string(list).unwrap();
    let read = |path| Some((path, std::fs::read_to_string(path).ok()?));
    let files: Vec<_> = list.lines().filter_map(read).collect();
    assert!(!files.is_empty(), "no file was found");
    // Showing a deep tree recurses.
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    std::thread::scope(|scope| {
        thread
            .spawn_scoped(scope, || run(package, &files))
            .map(drop)
    })
    .unwrap();
}
