//! Running a server's program, so that nothing which it starts outlives it or Coterie.

use std::process::Stdio;
use std::time::Duration;

use rmcp::transport::TokioChildProcess;
use rmcp::transport::child_process::process_wrap::tokio::{CommandWrap, KillOnDrop};
use tokio::io::AsyncReadExt;
use tokio::process::{Child, ChildStderr, Command};
use tokio::sync::watch;

use super::secrets::Secrets;
use super::{Cause, Failure, Program};
use crate::command_line;

const MOST_KEPT_BYTES: usize = 32 << 10;
const MOST_SHOWN_BYTES: usize = 2000;
const LAST_WORDS: Duration = Duration::from_millis(300);

/// Leads the server's process group, and ends the group once its own input closes. The system closes that however
/// Coterie ends, even by a signal or a crash. The first pause lets a server finish by itself.
#[cfg(unix)]
const GUARD: &str = "trap '' HUP INT TERM TTIN TTOU; read -r line; sleep 1; kill -s TERM 0; sleep 2; kill -s KILL 0";

/// CREATE_NO_WINDOW.
#[cfg(windows)]
const NO_CONSOLE: u32 = 0x0800_0000;

/// Dropping it ends the program, and all that it has started.
pub(super) struct Guard {
    _leader: Option<Child>,
}

#[cfg(unix)]
fn guard(server: &mut Command) -> std::io::Result<Guard> {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", GUARD]).env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path))).current_dir("/");
    let leader = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0).spawn()?;
    server.process_group(leader.id().and_then(|id| id.try_into().ok()).ok_or(std::io::ErrorKind::NotFound)?);
    Ok(Guard { _leader: Some(leader) })
}

/// Windows ends the server's job object when its handle closes.
#[cfg(not(unix))]
fn guard(_: &mut Command) -> std::io::Result<Guard> {
    Ok(Guard { _leader: None })
}

pub(super) fn start(program: &Program) -> Result<(TokioChildProcess, Guard, Stderr), Failure> {
    let failed = |error| Cause::NotStarted.with(format!("{}: {error}", program.command));
    let given = program.env.iter().find(|(name, _)| name.eq_ignore_ascii_case("PATH"));
    let path = given.map_or_else(command_line::search_path, |(_, path)| path.into());
    let mut command = Command::new(command_line::program(&program.command, &path));
    command.env("PATH", path);
    // What unlocks Coterie is no business of the server's.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("COTERIE_")) {
        command.env_remove(name);
    }
    let guard = guard(command.args(&program.args).envs(&program.env)).map_err(failed)?;
    let mut command = CommandWrap::from(command);
    command.wrap(KillOnDrop);
    #[cfg(windows)]
    command.wrap(rmcp::transport::child_process::process_wrap::tokio::CreationFlags(NO_CONSOLE));
    let builder = TokioChildProcess::builder(command).process_tree_cleanup(cfg!(not(unix)));
    let (process, stderr) = builder.stderr(Stdio::piped()).spawn().map_err(failed)?;
    Ok((process, guard, Stderr::follow(stderr.expect("it is piped"))))
}

/// The end of what a program has written to standard error. It is kept in memory only.
#[derive(Clone)]
pub(super) struct Stderr(watch::Receiver<Vec<u8>>);

impl Stderr {
    fn follow(mut pipe: ChildStderr) -> Self {
        let (kept, reader) = watch::channel(Vec::new());
        tokio::spawn(async move {
            let mut piece = [0; 4096];
            while let Ok(length @ 1..) = pipe.read(&mut piece).await {
                kept.send_modify(|kept| {
                    kept.extend(&piece[..length]);
                    kept.drain(..kept.len().saturating_sub(MOST_KEPT_BYTES));
                });
            }
        });
        Self(reader)
    }

    /// Waits a moment for the pipe to close, since a program's end can be noticed before its last words are read.
    pub async fn tail(mut self, secrets: &Secrets) -> String {
        tokio::time::timeout(LAST_WORDS, self.0.wait_for(|_| false)).await.ok();
        let kept = self.0.borrow();
        let text = without_colours(&String::from_utf8_lossy(&kept));
        let text = if kept.len() == MOST_KEPT_BYTES { secrets.mask_tail(&text) } else { secrets.mask(&text) };
        let text = text.trim();
        match text.ceil_char_boundary(text.len().saturating_sub(MOST_SHOWN_BYTES)) {
            0 => text.into(),
            start => format!("…{}", &text[start..]),
        }
    }
}

fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let start = pieces.next();
    let rest = pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    start.into_iter().chain(rest).collect()
}
