//! The thread that servers are served on, and waiting for work there.

use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};
use tokio::task::JoinHandle;

use crate::{Error, Result};

const TICK: Duration = Duration::from_millis(40);

pub(super) static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| {
    let built = Builder::new_multi_thread().worker_threads(1).thread_name("mcp").enable_all().build();
    built.expect("a thread can be started")
});

/// Work that has begun. Dropping it cancels its request, and leaves the connection as it is.
pub struct Pending<T> {
    task: JoinHandle<()>,
    result: Receiver<T>,
}

impl<T: Send + 'static> Pending<T> {
    pub(super) fn start(work: impl Future<Output = T> + Send + 'static) -> Self {
        let (done, result) = channel();
        Self { task: RUNTIME.spawn(async move { drop(done.send(work.await)) }), result }
    }

    /// Gives up as soon as `go_on` says no.
    pub fn wait(self, go_on: &dyn Fn() -> bool) -> Result<T> {
        loop {
            match self.result.recv_timeout(TICK) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) if go_on() => {}
                Err(_) => return Err(Error::Stopped),
            }
        }
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.task.abort();
    }
}
