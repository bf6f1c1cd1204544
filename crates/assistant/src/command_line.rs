//! A program and its arguments as one line of text, and finding that program. No shell runs it.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

/// Where installers put programs, and a program that was started from the Finder or a launcher does not look.
const USUAL_FOLDERS: [&str; 2] = ["/opt/homebrew/bin", "/usr/local/bin"];
const USUAL_HOME_FOLDERS: [&str; 4] = [".local/bin", ".cargo/bin", ".volta/bin", ".bun/bin"];

/// By the rules of this system. `None` if a quote is not closed.
pub fn split(line: &str) -> Option<Vec<String>> {
    if cfg!(windows) { split_as_windows(line) } else { shlex::split(line) }
}

pub fn join<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    if cfg!(windows) { join_as_windows(words) } else { shlex::try_join(words).unwrap_or_default() }
}

/// A backslash and an apostrophe are parts of paths there. Between double quotes, two stand for one.
fn split_as_windows(line: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut is_quoted) = (Vec::new(), None::<String>, false);
    let mut chars = line.chars().peekable();
    while let Some(next) = chars.next() {
        match next {
            '"' if is_quoted && chars.next_if_eq(&'"').is_some() => word.get_or_insert_default().push('"'),
            '"' => (is_quoted, _) = (!is_quoted, word.get_or_insert_default()),
            space if space.is_whitespace() && !is_quoted => words.extend(word.take()),
            other => word.get_or_insert_default().push(other),
        }
    }
    words.extend(word);
    (!is_quoted).then_some(words)
}

fn join_as_windows<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let is_plain = |word: &str| !word.is_empty() && !word.contains(|c: char| c.is_whitespace() || c == '"');
    let quoted = |word: &str| if is_plain(word) { word.into() } else { format!("\"{}\"", word.replace('"', "\"\"")) };
    words.into_iter().map(quoted).collect::<Vec<String>>().join(" ")
}

/// This process's PATH, and then the usual folders that it lacks.
pub fn search_path() -> OsString {
    let own = std::env::var_os("PATH").unwrap_or_default();
    let mut folders = Vec::from_iter(std::env::split_paths(&own));
    let at_home = std::env::home_dir().into_iter().flat_map(|home| USUAL_HOME_FOLDERS.map(|it| home.join(it)));
    let usual =
        USUAL_FOLDERS.map(PathBuf::from).into_iter().chain(at_home).filter(|it| it.is_absolute() && it.is_dir());
    folders.extend(Vec::from_iter(usual.filter(|it| !folders.contains(it))));
    std::env::join_paths(folders).unwrap_or(own)
}

/// On Windows `npx` is `npx.cmd`, which starting a process does not look for.
pub fn program(name: &str, path: &OsStr) -> PathBuf {
    let found = cfg!(windows).then(|| which::which_in(name, Some(path), ".").ok()).flatten();
    found.unwrap_or_else(|| name.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes_and_every_line_reads_back() {
        let words =
            split_as_windows(r#"node  C:\tools\server.js "C:\Users\O'Brien\My notes\" \\nas\a #1 "" "say ""hi""" "#)
                .unwrap();
        assert_eq!(
            words,
            ["node", r"C:\tools\server.js", r"C:\Users\O'Brien\My notes\", r"\\nas\a", "#1", "", r#"say "hi""#]
        );
        assert_eq!(split_as_windows(&join_as_windows(words.iter().map(String::as_str))).as_ref(), Some(&words));
        assert_eq!(split(&join(words.iter().map(String::as_str))), Some(words));
        assert_eq!(split_as_windows(r#"node "open"#), None);
    }

    #[cfg(windows)]
    #[test]
    fn a_script_is_found_without_its_ending() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("npx"), "#!/bin/sh").unwrap();
        std::fs::write(folder.path().join("npx.cmd"), "@echo %1").unwrap();
        let output =
            std::process::Command::new(program("npx", folder.path().as_os_str())).arg("found").output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "found");
    }
}
