//! Opening an address in the system browser.

use std::process::{Command, Stdio};

use super::app::App;
use coterie_assistant::command_line;

pub fn open_browser(app: &App, url: &str) -> std::io::Result<()> {
    let Some(mut words) =
        app.config.browser.as_deref().map(|command| command_line::split(command).unwrap_or_default().into_iter())
    else {
        return open::that_detached(url);
    };
    let mut child =
        Command::new(command_line::program(&words.next().unwrap_or_default(), &command_line::search_path()))
            .args(words)
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .spawn()?;
    std::thread::spawn(move || child.wait());
    Ok(())
}
