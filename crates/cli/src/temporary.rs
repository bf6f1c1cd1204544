//! A temporary chat at the terminal. Its history lives in this process alone.

use std::io::BufRead;

use coterie_app::{App, ErrorCode, Result};
use serde_json::{Value, json};

use crate::output::{Output, print};
use crate::request::Request;
use crate::{prompt, streaming};

fn lines() -> impl Iterator<Item = Value> {
    let mut lines = std::io::stdin().lock().split(b'\n');
    let next = move || {
        if prompt::is_interactive() {
            eprint!("> ");
        }
        Some(String::from_utf8_lossy(&lines.next()?.ok()?).trim_start_matches('\u{feff}').trim().to_owned())
    };
    std::iter::from_fn(next).filter(|line| !line.is_empty()).map(|line| json!({"role": "user", "text": line}))
}

/// Without `only`, it goes on to the end of standard input, and the JSON is the list of the answers.
pub fn hold(app: &App, workspace: Option<&str>, request: Request, only: Option<Value>, output: &Output) -> Result<()> {
    streaming::follow_replies(app, output);
    let (mut messages, mut answers, is_one) = (Vec::new(), Vec::new(), only.is_some());
    for message in only.into_iter().chain((!is_one).then(lines).into_iter().flatten()) {
        messages.push(message);
        let mut args = request.args.clone();
        (args["id"], args["messages"]) = (messages.len().to_string().into(), json!(messages));
        let answer = app.call(request.command, workspace, args).and_then(|answer| {
            messages.push(json!({"role": "assistant", "text": answer["text"]}));
            if !output.json {
                print("\n");
                output.result(&request, &answer);
            }
            answer["error"].as_str().map_or_else(|| Ok(answer.clone()), |error| Err(ErrorCode::Provider.because(error)))
        });
        match answer {
            Ok(answer) => answers.push(answer),
            // The message stays in the history, and goes again with the next.
            Err(error) if !is_one && prompt::is_interactive() => output.warn(&error.message),
            Err(error) => return Err(error),
        }
    }
    if output.json {
        output.result(&request, &if is_one { answers.remove(0) } else { answers.into() });
    }
    Ok(())
}
