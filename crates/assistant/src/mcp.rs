//! Using the tools of an MCP server that runs as a child process.

use std::collections::BTreeMap;
use std::process::Stdio;
use std::time::{Duration, Instant};

use rmcp::model::CallToolRequestParams;
use rmcp::service::RunningService;
use rmcp::transport::TokioChildProcess;
use rmcp::{RoleClient, ServiceExt};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::runtime::Runtime;

use crate::watch::{runtime, watched};
use crate::{Error, Result, Tool};

const LONGEST_START: Duration = Duration::from_secs(60);

/// Its environment may hold secrets, so it has no `Debug`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Server {
    pub command: String,
    pub args: Vec<String>,
    pub env: BTreeMap<String, String>,
    /// Its tools are called without asking.
    pub trusted: bool,
}

/// Dropping it ends the process.
pub struct Connection {
    service: Option<RunningService<RoleClient, ()>>,
    runtime: Runtime,
    pub tools: Vec<Tool>,
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("The MCP server did not answer properly ({error}). Check its command."))
}

impl Server {
    pub fn connect(&self, go_on: impl Fn() -> bool) -> Result<Connection> {
        let mut command = tokio::process::Command::new(&self.command);
        // What unlocks Coterie is no business of the server's.
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("COTERIE_")) {
            command.env_remove(name);
        }
        command.args(&self.args).envs(&self.env).kill_on_drop(true);
        let (runtime, start) = (runtime()?, Instant::now());
        let started = watched(&runtime, || go_on() && start.elapsed() < LONGEST_START, async {
            let (process, _) = TokioChildProcess::builder(command).stderr(Stdio::null()).spawn().map_err(failed)?;
            let service = ().serve(process).await.map_err(failed)?;
            Ok((service.list_all_tools().await.map_err(failed)?, service))
        });
        let (tools, service) =
            started.map_err(|error| if start.elapsed() >= LONGEST_START { failed("it was silent") } else { error })?;
        let tools = tools.into_iter().map(|tool| Tool {
            name: tool.name.into(),
            description: tool.description.unwrap_or_default().into(),
            parameters: Value::Object((*tool.input_schema).clone()),
        });
        Ok(Connection { service: Some(service), runtime, tools: tools.collect() })
    }
}

impl Connection {
    /// The text of the tool's result.
    pub fn call(&self, tool: &str, arguments: &Value, go_on: impl Fn() -> bool) -> Result<String> {
        let mut request = CallToolRequestParams::new(tool.to_owned());
        request.arguments = arguments.as_object().cloned();
        let service = self.service.as_ref().expect("it is taken only on drop");
        let result = watched(&self.runtime, go_on, async { service.call_tool(request).await.map_err(failed) })?;
        let texts: Vec<&str> = result.content.iter().filter_map(|block| Some(block.as_text()?.text.as_str())).collect();
        if result.is_error == Some(true) { Err(Error::Invalid(texts.join("\n"))) } else { Ok(texts.join("\n")) }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if let Some(service) = self.service.take() {
            self.runtime.block_on(service.cancel()).ok();
        }
    }
}
