//! One run of a server's program, or one session at its address, from the handshake to the end.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rmcp::model::{CallToolRequestParams, CallToolResult, ClientConfig, ErrorCode, Implementation, ProtocolVersion};
use rmcp::service::{ClientCacheConfig, ClientLifecycleMode, ClientServiceExt, RunningService};
use rmcp::{RoleClient, ServiceError};
use serde_json::Value;
use tokio::sync::{RwLock, watch};
use tokio::time::{sleep, timeout};

use super::pending::RUNTIME;
use super::process::{self, Guard, Stderr};
use super::secrets::Secrets;
use super::{Cause, Failure, Reach, http};
use crate::Tool;

/// A launcher may have to download the server first.
const LONGEST_START: Duration = Duration::from_secs(60);
const LONGEST_END: Duration = Duration::from_secs(4);
const LONGEST_EXIT: Duration = Duration::from_secs(2);
const LOOK_EVERY: Duration = Duration::from_millis(500);

/// Each connection listens until it has wholly ended.
static EXITING: LazyLock<watch::Sender<bool>> = LazyLock::new(|| watch::Sender::new(false));

/// For a process that is about to exit: ends every session, and gives the servers a moment to finish.
pub fn stop_all() {
    let start = Instant::now();
    EXITING.send_replace(true);
    while EXITING.receiver_count() > 0 && start.elapsed() < LONGEST_EXIT {
        std::thread::sleep(Duration::from_millis(5));
    }
}

type Service = RunningService<RoleClient, ClientConfig>;

enum Phase {
    Starting,
    /// Requests share the service, and only closing needs it alone.
    Ready(Arc<RwLock<Service>>),
    Over(Failure),
}

pub(super) struct Connection {
    reach: Reach,
    phase: watch::Sender<Phase>,
    has_ended: watch::Sender<bool>,
    stderr: Mutex<Option<Stderr>>,
    /// As last listed. It is `None` until the server has first answered.
    tools: Mutex<Option<Vec<Tool>>>,
}

impl Connection {
    /// Starts in the background once `previous` has ended, which may hold a port or a lock that this one needs.
    pub fn start(reach: Reach, previous: Option<Arc<Self>>) -> Arc<Self> {
        let (phase, has_ended) = (watch::Sender::new(Phase::Starting), watch::Sender::new(false));
        let connection = Arc::new(Self { reach, phase, has_ended, stderr: Mutex::default(), tools: Mutex::default() });
        let (this, mut exiting) = (Arc::clone(&connection), EXITING.subscribe());
        RUNTIME.spawn(async move {
            if let Some(previous) = previous {
                previous.close();
                previous.ended().await;
            }
            let mut opened = None;
            let failure = tokio::select! {
                biased;
                failure = this.over() => failure,
                _ = exiting.wait_for(|exiting| *exiting) => Cause::ShutDown.into(),
                failure = this.live(&mut opened) => failure,
            };
            this.end(failure);
            if let Some((service, guard)) = opened {
                drop(guard);
                timeout(LONGEST_END, async { service.write().await.close().await }).await.ok();
            }
            this.has_ended.send_replace(true);
        });
        connection
    }

    async fn live(&self, opened: &mut Option<(Arc<RwLock<Service>>, Option<Guard>)>) -> Failure {
        let (service, guard) = match timeout(LONGEST_START, self.open()).await {
            Ok(Ok(opened)) => opened,
            Ok(Err(failure)) => return failure,
            Err(_) => return Cause::Silent.into(),
        };
        // The tools are asked for before each reply, which also shows whether the server is still there.
        service.set_response_cache_config(ClientCacheConfig::disabled()).await;
        let (peer, service) = (service.peer().clone(), Arc::new(RwLock::new(service)));
        *opened = Some((Arc::clone(&service), guard));
        self.advance(Phase::Ready(service));
        while !peer.is_transport_closed() {
            sleep(LOOK_EVERY).await;
        }
        Cause::Ended.into()
    }

    /// The handshake comes first, since older servers may crash on, or ignore, any other first request. A server that
    /// refuses it is tried afresh in the protocol that has none.
    async fn open(&self) -> Result<(Service, Option<Guard>), Failure> {
        match self.greet(ClientLifecycleMode::Initialize).await {
            Err(refusal) if matches!(refusal.cause, Cause::Reported | Cause::Improper) => {
                let preferred_versions = vec![ProtocolVersion::V_2026_07_28];
                self.greet(ClientLifecycleMode::Discover { preferred_versions }).await.or(Err(refusal))
            }
            other => other,
        }
    }

    async fn greet(&self, mode: ClientLifecycleMode) -> Result<(Service, Option<Guard>), Failure> {
        let mut client = ClientConfig::default();
        client.client_info = Implementation::new("coterie", env!("CARGO_PKG_VERSION"));
        client.protocol_version = ProtocolVersion::LATEST_WITH_INITIALIZE;
        Ok(match &self.reach {
            Reach::Endpoint(endpoint) => (client.serve_with_lifecycle(http::transport(endpoint)?, mode).await?, None),
            Reach::Program(program) => {
                let (transport, guard, stderr) = process::start(program)?;
                *self.stderr.lock() = Some(stderr);
                (client.serve_with_lifecycle(transport, mode).await?, Some(guard))
            }
        })
    }

    fn advance(&self, next: Phase) {
        self.phase.send_modify(|phase| {
            if !matches!(phase, Phase::Over(_)) {
                *phase = next;
            }
        });
    }

    pub fn end(&self, failure: Failure) {
        self.advance(Phase::Over(failure));
    }

    pub fn close(&self) {
        self.end(Cause::ShutDown.into());
    }

    pub async fn ended(&self) {
        self.has_ended.subscribe().wait_for(|has_ended| *has_ended).await.ok();
    }

    /// Why it is over, if it is.
    pub fn failure(&self) -> Option<Failure> {
        match &*self.phase.borrow() {
            Phase::Over(failure) => Some(failure.clone()),
            Phase::Ready(service) if service.try_read().is_ok_and(|service| service.is_transport_closed()) => {
                Some(Cause::Ended.into())
            }
            _ => None,
        }
    }

    async fn over(&self) -> Failure {
        self.phase.subscribe().wait_for(|phase| matches!(phase, Phase::Over(_))).await.ok();
        self.failure().expect("it stays over")
    }

    async fn ready(&self) -> Result<Arc<RwLock<Service>>, Failure> {
        self.phase.subscribe().wait_for(|phase| !matches!(phase, Phase::Starting)).await.ok();
        match &*self.phase.borrow() {
            Phase::Ready(service) => Ok(Arc::clone(service)),
            Phase::Over(failure) => Err(failure.clone()),
            Phase::Starting => unreachable!("it never starts twice"),
        }
    }

    async fn unless_over<T>(&self, request: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
        tokio::select! {
            biased;
            result = request => result,
            failure = self.over() => Err(failure),
        }
    }

    pub fn known_tools(&self) -> Option<Vec<Tool>> {
        self.tools.lock().clone()
    }

    /// In the order of their names. `patience` holds once the server has listed them before.
    pub async fn list(&self, patience: Duration) -> Result<Vec<Tool>, Failure> {
        let (service, patience) = (self.ready().await?, self.known_tools().map_or(LONGEST_START, |_| patience));
        let listed = self.unless_over(async {
            match timeout(patience, service.read().await.list_all_tools()).await.or(Err(Cause::Silent))? {
                Err(ServiceError::McpError(error)) if error.code == ErrorCode::METHOD_NOT_FOUND => Ok(Vec::new()),
                listed => Ok(listed?),
            }
        });
        let tool = |tool: rmcp::model::Tool| Tool {
            name: tool.name.into(),
            description: tool.description.unwrap_or_default().into(),
            parameters: Value::Object((*tool.input_schema).clone()),
        };
        let mut tools: Vec<Tool> = listed.await?.into_iter().map(tool).collect();
        tools.sort_by(|one, other| one.name.cmp(&other.name));
        tools.dedup_by(|one, other| one.name == other.name);
        *self.tools.lock() = Some(tools.clone());
        Ok(tools)
    }

    pub async fn call(&self, request: CallToolRequestParams) -> Result<CallToolResult, Failure> {
        let service = self.ready().await?;
        self.unless_over(async { Ok(service.read().await.call_tool(request).await?) }).await
    }

    /// The failure as it may be shown: with what the program wrote, and without the secrets.
    pub async fn account_for(&self, failure: Failure) -> Failure {
        let (secrets, stderr) = (Secrets::all(&self.reach), self.stderr.lock().clone());
        let output = if let Some(stderr) = stderr { stderr.tail(&secrets).await } else { String::new() };
        Failure { cause: failure.cause, detail: secrets.mask(&failure.detail), output }
    }
}
