//! Calling a provider over HTTP.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use reqwest::header::HeaderValue;
use reqwest::{Client, Method, Response};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;
use url::{Host, Url};

use crate::protocols::Decoder;
use crate::watch::{runtime, watched};
use crate::{Api, Error, Prompt, Reply, Result};

/// A local model can take minutes to load, so the limit is on silence and not on the whole.
const LONGEST_SILENCE: Duration = Duration::from_secs(300);
const LONGEST_LOOKUP: Duration = Duration::from_secs(30);
const RETRIES: u32 = 2;
/// A longer wait is the person's to decide on.
const LONGEST_RETRY_WAIT: Duration = Duration::from_secs(10);
const MAX_BODY_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
pub struct Preset {
    pub name: &'static str,
    pub api: Api,
    pub url: &'static str,
    pub needs_key: bool,
}

/// The first of each protocol is its default.
pub const PRESETS: [Preset; 7] = [
    Preset { name: "OpenAI", api: Api::Openai, url: "https://api.openai.com/v1", needs_key: true },
    Preset { name: "Anthropic", api: Api::Anthropic, url: "https://api.anthropic.com", needs_key: true },
    Preset { name: "Gemini", api: Api::Gemini, url: "https://generativelanguage.googleapis.com", needs_key: true },
    Preset { name: "OpenRouter", api: Api::Openai, url: "https://openrouter.ai/api/v1", needs_key: true },
    Preset { name: "Ollama", api: Api::Openai, url: "http://localhost:11434/v1", needs_key: false },
    Preset { name: "LM Studio", api: Api::Openai, url: "http://localhost:1234/v1", needs_key: false },
    Preset { name: "llama.cpp", api: Api::Openai, url: "http://localhost:8080/v1", needs_key: false },
];

#[derive(Serialize, TS, JsonSchema)]
pub struct Model {
    pub id: String,
    /// In tokens, where the provider says.
    pub window: Option<u32>,
}

/// It holds an API key, so it has no `Debug`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Provider {
    pub api: Api,
    pub url: String,
    key: String,
    /// Its models, as last listed, with their windows.
    #[serde(default)]
    pub models: BTreeMap<String, Option<u32>>,
}

impl Provider {
    pub fn new(api: Api, url: &str, key: &str) -> Result<Self> {
        let parsed = Url::parse(url.trim()).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        if parsed.is_none_or(|url| url.password().is_some() || url.query().is_some() || !url.username().is_empty()) {
            return Err(Error::Invalid(
                "A provider's address begins with https:// or http://, and has no password or query.".into(),
            ));
        }
        if !key.trim().bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::Invalid("An API key is one word of plain characters. Copy it again.".into()));
        }
        Ok(Self { api, url: url.trim().trim_end_matches('/').into(), key: key.trim().into(), models: BTreeMap::new() })
    }

    pub fn has_key(&self) -> bool {
        !self.key.is_empty()
    }

    fn is_local(&self) -> bool {
        Url::parse(&self.url).is_ok_and(|url| match url.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        })
    }

    /// A local server seldom says, and trims a long prompt without a word, so the guess for one is small.
    pub fn window(&self, model: &str) -> u32 {
        self.models.get(model).copied().flatten().unwrap_or(match self.api {
            Api::Anthropic => 200_000,
            Api::Gemini => 1_000_000,
            Api::Openai if self.is_local() => 16_384,
            Api::Openai => 128_000,
        })
    }

    /// The address may be given with its version or without.
    fn address(&self, path: &[&str], query: Option<&str>) -> Result<Url> {
        let mut url = Url::parse(&self.url)
            .map_err(|error| Error::Invalid(format!("The provider's address is wrong: {error}.")))?;
        let version = match self.api {
            Api::Openai => (url.path() == "/").then_some("v1"),
            Api::Anthropic => (!url.path().ends_with("/v1")).then_some("v1"),
            Api::Gemini => (!url.path().ends_with("/v1beta") && !url.path().ends_with("/v1")).then_some("v1beta"),
        };
        url.path_segments_mut()
            .into_iter()
            .for_each(|mut segments| _ = segments.pop_if_empty().extend(version).extend(path));
        url.set_query(query);
        Ok(url)
    }

    /// Retries only before any output, since a second request is paid for again.
    async fn send(&self, url: Url, body: Option<&Value>) -> Result<Response> {
        // A redirect would carry the key to another host.
        let client = Client::builder().redirect(reqwest::redirect::Policy::none()).connect_timeout(LONGEST_LOOKUP);
        let client = if self.is_local() { client.no_proxy() } else { client }.read_timeout(LONGEST_SILENCE).build()?;
        let (name, key) = match self.api {
            Api::Openai => ("authorization", format!("Bearer {}", self.key)),
            Api::Anthropic => ("x-api-key", self.key.clone()),
            Api::Gemini => ("x-goog-api-key", self.key.clone()),
        };
        let mut headers = reqwest::header::HeaderMap::new();
        if let Some(mut key) = HeaderValue::from_str(&key).ok().filter(|_| self.has_key()) {
            key.set_sensitive(true);
            headers.insert(name, key);
        }
        if self.api == Api::Anthropic {
            headers.insert("anthropic-version", HeaderValue::from_static("2023-06-01"));
        }
        let mut attempt = 0;
        loop {
            let request = client
                .request(if body.is_some() { Method::POST } else { Method::GET }, url.clone())
                .headers(headers.clone());
            let response = body.into_iter().fold(request, |request, body| request.json(body)).send().await?;
            let status = response.status().as_u16();
            if response.status().is_success() {
                return Ok(response);
            }
            let told = response.headers().get("retry-after").and_then(|value| value.to_str().ok()).map(String::from);
            let problem = read_json(response).await.unwrap_or_default();
            let (error, wait) = (Error::reported(status, &problem), retry_wait(told.as_deref(), &problem, attempt));
            let may_pass = matches!((&error, status), (Error::RateLimited(_), _) | (Error::Reported(_), 500..));
            if !may_pass || attempt == RETRIES || wait > LONGEST_RETRY_WAIT || problem.to_string().contains("PerDay") {
                return Err(error);
            }
            tokio::time::sleep(wait).await;
            attempt += 1;
        }
    }

    fn look_up(&self, url: Url, body: Option<&Value>) -> Result<Value> {
        let start = std::time::Instant::now();
        let found = watched(&runtime()?, || start.elapsed() < LONGEST_LOOKUP, async {
            read_json(self.send(url, body).await?).await
        });
        found.map_err(|error| {
            if error == Error::Stopped { Error::Unreachable("no answer".into()) } else { error.without(&self.key) }
        })
    }

    pub fn list_models(&self) -> Result<Vec<Model>> {
        // OpenRouter lists its models to anyone, so that alone would not test the key.
        if self.url.starts_with("https://openrouter.ai/") {
            self.look_up(self.address(&["key"], None)?, None)?;
        }
        let page = [None, Some("limit=1000"), Some("pageSize=1000")][self.api as usize];
        let listed = self.look_up(self.address(&["models"], page)?, None)?;
        let all = listed["data"].as_array().or(listed["models"].as_array());
        let model = |model: &Value| {
            let windows = ["context_length", "max_input_tokens", "inputTokenLimit", "max_model_len"];
            let id = model["id"].as_str().or(model["name"].as_str().map(|name| name.trim_start_matches("models/")))?;
            let window = windows.into_iter().find_map(|name| model[name].as_u64()?.try_into().ok());
            Some(Model { id: id.into(), window: window.filter(|window| *window > 0) })
        };
        Ok(all
            .ok_or_else(|| Error::Reported("no list of models at that address".into()))?
            .iter()
            .filter_map(model)
            .collect())
    }

    /// One vector for each text.
    pub fn embed(&self, model: &str, texts: &[&str]) -> Result<Vec<Vec<f32>>> {
        let (list, vector, url, body) = match self.api {
            Api::Openai => {
                ("data", "embedding", self.address(&["embeddings"], None)?, json!({"model": model, "input": texts}))
            }
            Api::Gemini => {
                let requests = texts
                    .iter()
                    .map(|text| json!({"model": format!("models/{model}"), "content": {"parts": [{"text": text}]}}));
                let url = self.address(&["models", &format!("{model}:batchEmbedContents")], None)?;
                ("embeddings", "values", url, json!({"requests": requests.collect::<Value>()}))
            }
            Api::Anthropic => {
                return Err(Error::Invalid("Anthropic has no embedding models. Choose another provider's.".into()));
            }
        };
        let answer = self.look_up(url, Some(&body))?;
        let vectors = answer[list].as_array().into_iter().flatten().filter_map(|it| Vec::deserialize(&it[vector]).ok());
        Some(vectors.collect::<Vec<_>>()).filter(|all| all.len() == texts.len()).ok_or(Error::Empty)
    }

    /// Streams a reply, and gives as much as came whether or not it ended well. `watch` sees it many times a second,
    /// and stops it by returning false.
    pub fn stream(&self, prompt: &Prompt, mut watch: impl FnMut(&Reply) -> bool) -> (Reply, Result<()>) {
        let decoder = RefCell::new(Decoder::new(self.api));
        let read = async {
            let url = match self.api {
                Api::Openai => self.address(&["chat", "completions"], None),
                Api::Anthropic => self.address(&["messages"], None),
                Api::Gemini => {
                    let method = format!("{}:streamGenerateContent", prompt.model.trim_start_matches("models/"));
                    self.address(&["models", &method], Some("alt=sse"))
                }
            };
            let mut response = self.send(url?, Some(&self.api.body(prompt, &self.url))).await?;
            while !decoder.borrow().is_closed {
                let Ok(Some(chunk)) = response.chunk().await else { break };
                decoder.borrow_mut().feed(&chunk)?;
            }
            decoder.borrow_mut().finish()
        };
        let ended = runtime().and_then(|runtime| watched(&runtime, || watch(&decoder.borrow().reply), read));
        let mut reply = decoder.into_inner().reply;
        reply.flush();
        (reply, ended.map_err(|error| error.without(&self.key)))
    }
}

/// A body that is not JSON comes as text.
async fn read_json(mut response: Response) -> Result<Value> {
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await?.filter(|_| bytes.len() < MAX_BODY_BYTES) {
        bytes.extend(chunk);
    }
    Ok(serde_json::from_slice(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()))
}

/// By `Retry-After`, in seconds or as a date, or by Gemini's `retryDelay`.
fn retry_wait(header: Option<&str>, body: &Value, attempt: u32) -> Duration {
    let details = body["error"]["details"].as_array().into_iter().flatten();
    let told = header.or(details.filter_map(|detail| detail["retryDelay"].as_str()).next());
    let seconds = told.and_then(|told| {
        let until = || {
            Some((chrono::DateTime::parse_from_rfc2822(told).ok()?.timestamp() - chrono::Utc::now().timestamp()) as f64)
        };
        told.trim().trim_end_matches('s').parse().ok().or_else(until)
    });
    Duration::try_from_secs_f64(seconds.unwrap_or(0.5 * f64::from(1 << attempt)).max(0.0)).unwrap_or(Duration::MAX)
}
