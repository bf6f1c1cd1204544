//! What a provider is asked besides replies: its models, what each can do, and embeddings.

use std::time::{Duration, Instant};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use crate::abilities::{Reported, Server};
use crate::http::{Failure, Link};
use crate::protocols::{list, text};
use crate::watch::{runtime, watched};
use crate::{Api, Error, Provider, Result};

const LONGEST_LOOKUP: Duration = Duration::from_secs(30);

#[derive(Serialize, TS, JsonSchema)]
pub struct Model {
    pub id: String,
    /// In tokens, where the provider says.
    pub window: Option<u32>,
}

fn id_of(model: &Value) -> Option<&str> {
    model["id"].as_str().or(model["name"].as_str().map(|name| name.trim_start_matches("models/")))
}

fn tokens(value: &Value) -> Option<u32> {
    value.as_u64()?.try_into().ok().filter(|tokens| *tokens > 0)
}

fn has(all: &Value, name: &str) -> Option<bool> {
    all.as_array().map(|all| all.iter().any(|one| one == name))
}

fn can_chat(model: &Value) -> bool {
    has(&model["supportedGenerationMethods"], "generateContent") != Some(false)
        && model["capabilities"]["completion_chat"] != false
        && !["embedding", "image", "rerank", "moderation", "audio", "transcribe", "video"]
            .contains(&text(&model["type"]))
}

/// Reads an entry in any provider's list.
fn as_listed(model: &Value) -> Reported {
    let first = |paths: &[&str]| paths.iter().find_map(|path| tokens(model.pointer(path)?));
    let (can, parameters) = (&model["capabilities"], &model["supported_parameters"]);
    Reported {
        server: match () {
            () if model["owned_by"] == "llamacpp" || model["meta"]["n_ctx"].is_number() => Server::LlamaCpp,
            () if parameters.is_array() && model["top_provider"].is_object() => Server::OpenRouter,
            () => Server::Other,
        },
        window: first(&[
            "/meta/n_ctx",
            "/context_length",
            "/max_input_tokens",
            "/inputTokenLimit",
            "/max_model_len",
            "/max_context_length",
            "/context_window",
        ]),
        longest_reply: first(&[
            "/max_tokens",
            "/outputTokenLimit",
            "/max_completion_tokens",
            "/top_provider/max_completion_tokens",
        ]),
        sees: (can["image_input"]["supported"].as_bool())
            .or(can["vision"].as_bool())
            .or(has(&model["architecture"]["input_modalities"], "image")),
        takes_tools: can["function_calling"].as_bool().or(has(parameters, "tools")),
        thinks: can["thinking"]["supported"].as_bool().or(model["thinking"].as_bool()).or(has(parameters, "reasoning")),
        is_adaptive: can["thinking"]["types"]["adaptive"]["supported"].as_bool(),
        is_relayed: false,
    }
}

/// A `num_ctx` among the model's parameters is its owner's choice of how much memory it may take.
fn as_ollama_shows(shown: &Value) -> Reported {
    let info = shown["model_info"].as_object().into_iter().flatten();
    let trained = info.filter(|(name, _)| name.ends_with(".context_length")).find_map(|(_, value)| tokens(value));
    let chosen =
        text(&shown["parameters"]).lines().find_map(|line| line.trim().strip_prefix("num_ctx")?.trim().parse().ok());
    Reported {
        server: Server::Ollama,
        window: trained.into_iter().chain(chosen.filter(|tokens| *tokens > 0)).min(),
        sees: has(&shown["capabilities"], "vision"),
        takes_tools: has(&shown["capabilities"], "tools"),
        thinks: has(&shown["capabilities"], "thinking"),
        is_relayed: !text(&shown["remote_host"]).is_empty(),
        ..Reported::default()
    }
}

impl Link<'_> {
    async fn listing(&self, is_worth_waiting: fn(&Failure) -> bool) -> Result<Vec<Value>, Failure> {
        let provider = self.provider;
        if let Some(deployment) = provider.deployment() {
            // Nothing is listed under a deployment, but this tests the key.
            return match self.look_up(provider.own_address(&["models"])?, None).await {
                Err(failure) if failure.status != 404 => Err(failure),
                _ => Ok(vec![json!({"id": deployment})]),
            };
        }
        let page = [None, Some(("limit", "1000")), Some(("pageSize", "1000"))][provider.api as usize];
        let listed = self.keep_looking_up(provider.address(&["models"], page)?, None, is_worth_waiting).await?;
        let all = [&listed["data"], &listed["models"], &listed].into_iter().find_map(Value::as_array).cloned();
        // A new Ollama has null for its list.
        let all = all.or((listed["object"] == "list").then(Vec::new));
        Ok(all.ok_or_else(|| Error::NotFound("no list of models at that address".into()))?)
    }

    async fn own(&self, path: &[&str], body: Option<&Value>) -> Result<Value, Failure> {
        self.look_up(self.provider.own_address(path)?, body).await
    }

    async fn is_ollama(&self) -> bool {
        self.own(&["api", "version"], None).await.is_ok_and(|it| it["version"].is_string())
            && self.own(&["api", "tags"], None).await.is_ok_and(|it| it["models"].is_array())
    }

    /// Also gives the window that Ollama has the model loaded with. Asking for another would load it again.
    pub async fn report_on(&self, model: &str) -> Result<(Reported, Option<u32>), Failure> {
        let listed = match self.listing(|failure| failure.words.contains("loading model")).await {
            Err(failure) if failure.status == 404 => Vec::new(),
            listed => listed?,
        };
        let entry = listed.iter().find(|it| id_of(it) == Some(model.trim_start_matches("models/")));
        // llama.cpp answers to any name with its one model.
        let only = listed.first().filter(|it| listed.len() == 1 && as_listed(it).server == Server::LlamaCpp);
        let mut reported = entry.or(only).map(as_listed).unwrap_or_default();
        let is_known =
            self.provider.api != Api::Openai || self.provider.is_azure() || self.provider.is_at("openai.com");
        if reported.server == Server::LlamaCpp {
            // It drops tools without a word where the template has no place for them.
            let props = self.own(&["props"], None).await.unwrap_or_default();
            reported.window = reported.window.or(tokens(&props["default_generation_settings"]["n_ctx"]));
            (reported.sees, reported.takes_tools) =
                (props["modalities"]["vision"].as_bool(), props["chat_template_caps"]["supports_tools"].as_bool());
        } else if reported.server == Server::Other && !is_known && self.is_ollama().await {
            let shown = self.own(&["api", "show"], Some(&json!({"model": model}))).await.unwrap_or_default();
            let running = self.own(&["api", "ps"], None).await.unwrap_or_default();
            let is_it = |it: &&Value| it["name"] == model || it["name"] == format!("{model}:latest");
            let loaded = list(&running["models"]).iter().find(is_it).and_then(|it| tokens(&it["context_length"]));
            return Ok((as_ollama_shows(&shown), loaded));
        }
        Ok((reported, None))
    }
}

impl Provider {
    fn consult<T>(&self, work: impl AsyncFnOnce(&Link) -> Result<T, Failure>) -> Result<T> {
        let (start, link) = (Instant::now(), Link::to(self, LONGEST_LOOKUP)?);
        let found = watched(&runtime()?, || start.elapsed() < LONGEST_LOOKUP, async { Ok(work(&link).await?) });
        found.map_err(|error| match error {
            Error::Stopped => Error::Unreachable("no answer".into()),
            error => error.without(&self.secrets()),
        })
    }

    /// Those that can chat.
    pub fn list_models(&self) -> Result<Vec<Model>> {
        let listed = self.consult(async |link| {
            // OpenRouter lists its models to anyone, so that alone would not test the key.
            if self.is_at("openrouter.ai") {
                link.look_up(self.address(&["key"], None)?, None).await?;
            }
            link.listing(|_| true).await
        })?;
        let model = |model: &Value| Some(Model { id: id_of(model)?.into(), window: as_listed(model).window });
        Ok(listed.iter().filter(|model| can_chat(model)).filter_map(model).collect())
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
        let answer = self.consult(async |link| link.keep_looking_up(url, Some(&body), |_| true).await)?;
        let vectors = answer[list].as_array().into_iter().flatten().filter_map(|it| Vec::deserialize(&it[vector]).ok());
        Some(vectors.collect::<Vec<_>>()).filter(|all| all.len() == texts.len()).ok_or(Error::Empty)
    }
}
