//! `lacuna report`: the reader, the replay and the page, in which no text of the trace may be markup.

#![cfg_attr(fuzzing, no_main)]

use std::sync::LazyLock;

use lacuna_report::Report;

lacuna_fuzz::target!(run, lacuna_fuzz::mutate_text);

static TAGS_OF_EMPTY_PAGE: LazyLock<usize> = LazyLock::new(|| {
    let header = br#"{"format":"lacuna-trace","version":1}"#;
    tags(&Report::read(&header[..]).expect("a header is a trace"))
});

fn tags(report: &Report) -> usize {
    report.page("fuzz.trace").expect("every report has a page").matches('<').count()
}

fn run(data: &[u8]) {
    if let Ok(report) = Report::read(data) {
        assert_eq!(tags(&report), *TAGS_OF_EMPTY_PAGE);
    }
}
