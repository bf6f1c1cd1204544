//! The worker's side, and starting one.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use crate::pieces::{Format, Piece, Send, Task};
use crate::supervising::{LONGEST, MOST_MEMORY};
use crate::{html, office, pdf, sheets};

const ASKED: &str = "COTERIE_DOCUMENT_WORKER";
const THREAD: &str = "document";
/// It is reserved, not used.
const STACK_BYTES: usize = 256 << 20;
const LOOK_EVERY: Duration = Duration::from_millis(4);

static CAN_START_AGAIN: AtomicBool = AtomicBool::new(false);

/// A program calls this before all else. If it was started as a worker, this reads one document and exits.
///
/// In a program that does not, documents are read on a thread. That contains a panic, but cannot bound memory or end a
/// hang, which is then left running.
pub fn work_if_asked() {
    if std::env::var_os(ASKED).is_none() {
        return CAN_START_AGAIN.store(true, Ordering::Relaxed);
    }
    // A core dump would be a readable copy of the document.
    #[cfg(unix)]
    rustix::process::setrlimit(
        rustix::process::Resource::Core,
        rustix::process::Rlimit { current: Some(0), maximum: Some(0) },
    )
    .ok();
    let (work, start) = (on_a_thread(|| serve().ok()), Instant::now());
    // The time limit ends a worker whose parent has died.
    while work.as_ref().is_ok_and(|work| !work.is_finished()) && start.elapsed() < 2 * LONGEST {
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > MOST_MEMORY) {
            print(&Piece::OutOfMemory);
            break;
        }
        std::thread::sleep(LOOK_EVERY);
    }
    std::process::exit(0)
}

fn print(piece: &Piece) -> bool {
    let line = serde_json::to_string(piece).unwrap_or_default() + "\n";
    let mut out = io::stdout().lock();
    out.write_all(line.as_bytes()).and_then(|()| out.flush()).is_ok()
}

fn serve() -> io::Result<()> {
    let (mut input, mut task, mut bytes) = (io::stdin().lock(), String::new(), Vec::new());
    input.read_line(&mut task)?;
    input.read_to_end(&mut bytes)?;
    perform(serde_json::from_str(&task)?, &bytes, &mut |piece| print(&piece));
    Ok(())
}

fn perform(task: Task, bytes: &[u8], send: Send) {
    let work = AssertUnwindSafe(|| match task {
        Task::Text { format: Format::Pdf, first_page } => pdf::read(bytes, first_page, send),
        Task::Text { format: Format::Office, .. } => office::read(bytes, send),
        Task::Text { format: Format::Html, .. } => {
            send(Piece::Text(html::to_text(&String::from_utf8_lossy(bytes))));
            Ok(())
        }
        Task::Sheets => sheets::read(bytes, send),
    });
    if let Ok(ended) = catch_unwind(work) {
        send(ended.map_or_else(Piece::Fault, |()| Piece::Done));
    }
}

/// A panic's message may quote the document, and is of no use to whoever sees it, so this thread's is not printed.
fn on_a_thread<T: std::marker::Send + 'static>(
    work: impl FnOnce() -> T + std::marker::Send + 'static,
) -> io::Result<std::thread::JoinHandle<T>> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if std::thread::current().name() != Some(THREAD) {
                usual(panic);
            }
        }));
    });
    std::thread::Builder::new().name(THREAD.into()).stack_size(STACK_BYTES).spawn(work)
}

/// Dropping it ends its process.
pub(crate) struct Worker {
    pub pieces: Receiver<Piece>,
    process: Option<Child>,
}

impl Worker {
    pub fn start(task: Task, bytes: &Arc<Vec<u8>>) -> Self {
        let (send, pieces) = sync_channel(64);
        let process = CAN_START_AGAIN.load(Ordering::Relaxed).then(|| start_again(task, bytes, &send).ok()).flatten();
        if process.is_none() {
            let bytes = Arc::clone(bytes);
            on_a_thread(move || perform(task, &bytes, &mut |piece| send.send(piece).is_ok())).ok();
        }
        Self { pieces, process }
    }
}

fn start_again(task: Task, bytes: &Arc<Vec<u8>>, send: &SyncSender<Piece>) -> io::Result<Child> {
    // This name still leads to the running program after an upgrade has replaced its file.
    let program = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
    let mut command = Command::new(program);
    command.env(ASKED, "1").env_remove("COTERIE_PASSPHRASE");
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (pipes, bytes, send) = (process.stdin.take().zip(process.stdout.take()), Arc::clone(bytes), send.clone());
    std::thread::spawn(move || {
        let (mut input, output) = pipes?;
        writeln!(input, "{}", serde_json::to_string(&task).ok()?).and_then(|()| input.write_all(&bytes)).ok()?;
        drop(input);
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        lines.try_for_each(|line| send.send(serde_json::from_str(&line).ok()?).ok())
    });
    Ok(process)
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            process.kill().ok();
            process.wait().ok();
        }
    }
}
