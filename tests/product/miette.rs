//! Errors and diagnostics as miette draws them.

use lr_runtime::grammar;

grammar! {
    struct List;
    %lexer { %skip r"\s+", Name = r"\p{L}+" }
    list : "[" separated<Name, ","> "]" ;
}

#[test]
fn miette_shows_the_end_of_input() {
    for text in ["[a, b", "[a, b\n\n", "[a, é"] {
        let error = List::parse(text).unwrap_err();
        let reports = [
            miette::Report::new(error.diagnostic(text)),
            miette::Report::new(error),
        ];
        for report in reports.map(|it| it.with_source_code(text)) {
            let primary = report.labels().unwrap().find(|it| it.primary()).unwrap();
            assert_eq!(
                (primary.offset(), primary.len()),
                (text.trim_end().len(), 0)
            );
            let mut shown = String::new();
            let handler = miette::NarratableReportHandler::new();
            handler.render_report(&mut shown, report.as_ref()).unwrap();
            assert!(shown.contains("label at line 1, column"), "{shown}");
            // The graphical handler draws only the labels that begin before the end of the text.
            assert!(
                report
                    .labels()
                    .unwrap()
                    .any(|it| it.offset() < text.len() && it.offset() + 1 >= primary.offset())
            );
        }
    }
}
