//! The command line. It turns arguments into a command of the table, and the result into text.

mod arguments;
mod columns;
mod output;
mod progress;
mod prompt;
mod request;
mod streaming;
mod temporary;

use arguments::{Arguments, Plan};
use clap::Parser;
use coterie_app::{App, Attention, Config, ErrorCode, Result};
use output::Output;
use request::{Request, Show};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const WRONG_USAGE: u8 = 2;

fn main() {
    coterie_app::work_if_asked();
    App::exit(status())
}

fn status() -> u8 {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return wrong_usage(&error),
    };
    let output = Output { json: arguments.json };
    if let Some(question) = arguments.command.question().filter(|question| !prompt::confirm(question)) {
        output.error(&ErrorCode::Invalid.because(format!("{question} If you are sure, add --yes.")));
        return WRONG_USAGE;
    }
    run(arguments, &output).unwrap_or_else(|error| {
        output.error(&error);
        FAILURE
    })
}

fn wrong_usage(error: &clap::Error) -> u8 {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        Output { json: true }.error(&ErrorCode::Invalid.because(error.render().to_string().trim()));
    } else {
        error.print().ok();
    }
    if error.use_stderr() { WRONG_USAGE } else { SUCCESS }
}

fn run(arguments: Arguments, output: &Output) -> Result<u8> {
    let (app, workspace) = (App::new(Config::from_environment()?), arguments.workspace.as_deref());
    let notices = Output { json: output.json };
    let plan = arguments.command.plan()?;
    if matches!(plan, Plan::Once(_)) {
        app.listen(move |event| {
            match event {
                coterie_app::Event::Notice { text, .. } => notices.warn(text),
                coterie_app::Event::Browser { url, causes, .. } => {
                    notices.warn(&format!("Waiting for {url}\n{}", causes.join("\n")))
                }
                _ => {}
            }
            true
        });
    }
    match plan {
        Plan::Once(request) => once(&app, workspace, &request, output),
        Plan::Watch(request) => {
            match once(&app, workspace, &request, output) {
                Err(error) if error.code == ErrorCode::RemoteUnavailable => output.warn(&error.message),
                first => drop(first?),
            }
            output.warn("Keeping every workspace in sync. Press Ctrl-C to stop.");
            keep_syncing(&app, output)
        }
        Plan::Stream(request) => {
            streaming::follow_replies(&app, output);
            let result = prompt::unlocking(&app, &request, |args| app.call(request.command, workspace, args));
            if !output.json {
                output::print("\n");
            }
            let result = result?;
            output.result(&request, &result);
            if !output.json {
                output.warn(&output::fill("Go on with --conversation {conversation}", &result));
            }
            app.finish_chores();
            Ok(SUCCESS)
        }
        Plan::Temporary(request, message) => {
            open(&app, workspace)?;
            temporary::hold(&app, workspace, request, message, output).map(|()| SUCCESS)
        }
        Plan::Serve(port) => {
            open(&app, None)?;
            let server = coterie_api::Server::start(&app, port)?;
            output::print_json(&serde_json::json!({"url": server.url, "token": app.passing_token()}));
            keep_syncing(&app, output)
        }
        Plan::Mcp(allow_writes) => {
            let slug = open(&app, workspace)?;
            app.start_background(Attention::All);
            coterie_api::mcp::serve(&app, slug.clone(), allow_writes)?;
            app.sync_briefly(Some(&slug), coterie_app::LAST_SYNC);
            Ok(SUCCESS)
        }
        Plan::Print(text) => {
            output::print(&String::from_utf8_lossy(&text));
            Ok(SUCCESS)
        }
    }
}

/// Unlocks the account, and gives the workspace's slug.
fn open(app: &App, workspace: Option<&str>) -> Result<String> {
    let request = Request::new("workspace.show", &(), Show::Text(""));
    Ok(output::fill("{slug}", &prompt::unlocking(app, &request, |args| app.call(request.command, workspace, args))?))
}

fn keep_syncing(app: &App, output: &Output) -> ! {
    let output = Output { json: output.json };
    app.listen(move |event| {
        if let coterie_app::Event::Reminder { workspace, id, .. } = event {
            output.warn(&format!("A reminder is due: coterie -w {workspace} show {id}"));
        } else if *event == coterie_app::Event::Locked {
            output.warn("The account is locked, so nothing is syncing. Start this again.");
        }
        true
    });
    app.start_background(Attention::All);
    loop {
        std::thread::park();
    }
}

fn once(app: &App, workspace: Option<&str>, request: &Request, output: &Output) -> Result<u8> {
    let result = prompt::unlocking(app, request, |args| {
        progress::showing(app, output, || app.call(request.command, workspace, args))
    })?;
    output.result(request, &result);
    Ok(if result["ok"] == false { FAILURE } else { SUCCESS })
}

#[test]
fn no_two_arguments_of_any_command_clash() {
    <Arguments as clap::CommandFactory>::command().debug_assert();
}
