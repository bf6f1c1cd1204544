//! Timing, peak memory, and printing.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use coterie_app::{App, Config, Event};
use coterie_product_tests::Device;
use serde_json::{Value, json};

pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Seconds of this process's user and system time, on all threads.
pub fn cpu_time<T>(work: impl FnOnce() -> T) -> f64 {
    let before = cpu_time::ProcessTime::now();
    work();
    before.elapsed().as_secs_f64()
}

pub fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) * percent / 100]
}

/// The medians of two pieces of work that take turns, so that a busy moment weighs on both.
pub fn side_by_side<T>(pair: [&T; 2], mut work: impl FnMut(&T) -> f64) -> [f64; 2] {
    let runs: Vec<[f64; 2]> = (0..101).map(|_| pair.map(&mut work)).collect();
    [0, 1].map(|side| percentile(runs.iter().map(|run| run[side]).collect(), 50))
}

pub fn row(work: &str, budget: &str, result: impl Display, ratio: Option<f64>) {
    println!("| {work} | {budget} | {result} | {} |", ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default());
}

pub fn compared(work: &str, budget: &str, [own, other]: [f64; 2]) {
    row(work, budget, format!("{:.1} ms against {:.1} ms", own * 1000.0, other * 1000.0), Some(own / other));
}

pub struct Run {
    pub seconds: f64,
    /// Until only the search index was left to do.
    pub readable: f64,
    pub megabytes: f64,
}

impl Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

/// Makes the calls in a process of their own, so that its peak memory is theirs.
pub fn in_a_process(person: &Device, calls: Value) -> Run {
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    command.arg("child").arg(&person.app.config.home).arg(calls.to_string()).stderr(std::process::Stdio::inherit());
    let [seconds, readable, megabytes] = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    Run { seconds, readable, megabytes }
}

pub fn as_child(home: &str, calls: &str) {
    let key_file = std::path::Path::new(home).with_file_name("key");
    let (app, start) =
        (App::new(Config { home: home.into(), key_file: Some(key_file), ..Config::default() }), Instant::now());
    let readable = Arc::new(OnceLock::new());
    let noted = Arc::clone(&readable);
    app.listen(move |event| {
        !matches!(event, Event::Changed { .. }) || noted.set(start.elapsed().as_secs_f64()).is_err()
    });
    for (command, args) in serde_json::from_str::<Vec<(String, Value)>>(calls).unwrap() {
        app.call(&command, None, args).unwrap();
    }
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kilobytes: f64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok()).unwrap();
    println!("{}", json!([seconds, readable.get().unwrap_or(&seconds), kilobytes * 1024.0 / 1e6]));
}
