//! A progress bar, on a terminal only.

use std::io::IsTerminal;

use coterie_app::{App, Event};
use indicatif::{ProgressBar, ProgressStyle};

use crate::output::Output;

pub fn showing<T>(app: &App, output: &Output, work: impl FnOnce() -> T) -> T {
    if output.json || !std::io::stderr().is_terminal() {
        return work();
    }
    let bar = ProgressBar::no_length();
    let drawn = bar.clone();
    app.listen(move |event| {
        if let Event::Progress { step, done, total, .. } = event {
            let template = if total.is_some() { "{msg} {bar:30} {percent}%" } else { "{msg}…" };
            drawn.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            drawn.set_length(total.unwrap_or_default());
            drawn.set_position(*done);
            drawn.set_message(step.clone());
        }
        !drawn.is_finished()
    });
    let result = work();
    bar.finish_and_clear();
    result
}
