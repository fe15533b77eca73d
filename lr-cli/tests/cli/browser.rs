//! Tests the content of the HTML report, and runs `browser.js` on it in a real browser.

use lr_testing::{assert_has, lr};
use std::process::Command;

const GRAMMAR: &str = r#"grammar! {
    struct G;
    %token T { N, If "if", Else "else", Less "<b>", Star "*" }
    s : "if" e s | "if" e s "else" s | N ;
    e : e "<b>" e | e "*" e | N ;
}"#;

#[test]
fn each_conflict_has_its_example_and_its_advice() {
    let page = lr("report --format html", GRAMMAR).stdout;
    for words in [
        "class=\"explanation\"",
        "can be read in two ways",
        "help: to remove",
    ] {
        assert_eq!(page.matches(words).count(), 5, "{words}");
    }
    assert_has(&page, "not settled, so the build fails");
    assert!(!page.contains("settled by default") && !page.contains("<b>"));
    let accepted = lr(
        "report --format html",
        GRAMMAR.replace("s :", "%expect 5; s :"),
    );
    assert!(!accepted.stdout.contains("the build fails"));
}

#[test]
#[ignore = "needs Chromium"]
fn links_and_the_filter_work_and_the_drawing_fills_its_place() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("page.html");
    let script = format!(
        "<script type=\"module\">{}</script></body>",
        include_str!("browser.js")
    );
    let page = lr("report --format html", GRAMMAR).stdout;
    std::fs::write(&path, page.replace("</body>", &script)).unwrap();
    let output = Command::new("chromium")
        .args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--virtual-time-budget=10000",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ])
        // Chromium refuses to start as root without this. It only opens our own page.
        .arg("--no-sandbox")
        .arg(format!(
            "--user-data-dir={}",
            directory.path().join("profile").display()
        ))
        .arg("--dump-dom")
        .arg(&path)
        .output()
        .expect("Chromium");
    let dom = String::from_utf8_lossy(&output.stdout);
    let title = dom.split("title>").nth(1);
    assert_eq!(
        title,
        Some("passed</"),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
