//! Printing a reply as it comes, and asking at the terminal before a tool acts.

use std::sync::Mutex;

use coterie_app::{App, Event};
use serde_json::json;

use crate::output::{Output, harmless, print};
use crate::prompt;

/// With no terminal to ask at, a tool call is refused.
pub fn follow_replies(app: &App, output: &Output) {
    let (answering, is_json, printed) = (app.clone(), output.json, Mutex::new((String::new(), 0)));
    app.listen(move |event| {
        match event {
            Event::Reply { message, text, .. } if !is_json => {
                // A carriage return waits for what follows it, so that a line ending is never split.
                let text = text.trim_end_matches('\r');
                let Ok(mut printed) = printed.lock() else { return false };
                let (last, length) = std::mem::replace(&mut *printed, (message.clone(), text.len()));
                print(&harmless(text.get(if last == *message { length } else { 0 }..).unwrap_or_default()));
            }
            Event::Approval { approval } => {
                let (app, approval) = (answering.clone(), approval.clone());
                std::thread::spawn(move || {
                    let allow =
                        prompt::confirm(&harmless(&format!("\n{}: {:#}\n", approval.action, approval.arguments)));
                    app.call("chat.approve", Some(&approval.workspace), json!({"id": approval.id, "allow": allow}))
                        .ok();
                });
            }
            _ => {}
        }
        true
    });
}
