//! A provider: its addresses and its secrets.

use std::borrow::Cow;
use std::collections::BTreeMap;

use reqwest::header::{HeaderMap, HeaderName, HeaderValue};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use url::Url;

use crate::protocols::Dialect;
use crate::{Api, Error, Result};

/// People paste the address of the call itself as often as its base.
const ENDPOINTS: [&str; 4] = ["/chat/completions", "/responses", "/messages", "/api/chat"];
const OWN_HEADERS: [&str; 5] = ["host", "content-length", "content-type", "transfer-encoding", "connection"];

#[derive(Clone, Serialize, TS, JsonSchema)]
pub struct Preset {
    pub name: &'static str,
    pub api: Api,
    /// Empty where each account has its own.
    pub url: Cow<'static, str>,
    /// What such an address looks like.
    pub example: Option<&'static str>,
    pub needs_key: bool,
}

const fn preset(name: &'static str, api: Api, url: &'static str, needs_key: bool) -> Preset {
    Preset { name, api, url: Cow::Borrowed(url), example: None, needs_key }
}

/// The first of each protocol is its default.
pub static PRESETS: [Preset; 8] = [
    preset("OpenAI", Api::Openai, "https://api.openai.com/v1", true),
    preset("Anthropic", Api::Anthropic, "https://api.anthropic.com", true),
    preset("Gemini", Api::Gemini, "https://generativelanguage.googleapis.com", true),
    preset("OpenRouter", Api::Openai, "https://openrouter.ai/api/v1", true),
    preset("Ollama", Api::Openai, "http://localhost:11434/v1", false),
    preset("LM Studio", Api::Openai, "http://localhost:1234/v1", false),
    preset("llama.cpp", Api::Openai, "http://localhost:8080/v1", false),
    Preset {
        name: "Azure OpenAI",
        api: Api::Openai,
        url: Cow::Borrowed(""),
        example: Some("https://RESOURCE.openai.azure.com/openai/v1"),
        needs_key: true,
    },
];

/// It holds an API key, so it has no `Debug`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Provider {
    pub api: Api,
    pub url: String,
    key: String,
    /// Its models, as last listed, with their windows.
    #[serde(default)]
    pub models: BTreeMap<String, Option<u32>>,
    /// They are stored beside the rest, which the first release rewrites without what it does not know.
    #[serde(skip)]
    pub headers: BTreeMap<String, String>,
}

fn invalid<T>(problem: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(problem.into()))
}

fn checked_address(url: &str) -> Result<String> {
    let parsed = Url::parse(url.trim()).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    let Some(parsed) = parsed.filter(|url| url.password().is_none() && url.username().is_empty()) else {
        return invalid("A provider's address begins with https:// or http://, and has no password.");
    };
    let is_secret =
        |name: &str| ["key", "token", "secret", "password", "sig", "code", "auth"].iter().any(|it| name.contains(it));
    if parsed.query_pairs().any(|(name, _)| is_secret(&name.to_lowercase())) {
        return invalid(
            "An address is not kept secret. Take the key out of it, and give that as the API key or a header.",
        );
    }
    Ok(url.trim().trim_end_matches('/').into())
}

impl Provider {
    pub fn new(api: Api, url: &str, key: &str) -> Result<Self> {
        if !key.trim().bytes().all(|byte| byte.is_ascii_graphic()) {
            return invalid("An API key is one word of plain characters. Copy it again.");
        }
        Ok(Self {
            api,
            url: checked_address(url)?,
            key: key.trim().into(),
            models: BTreeMap::new(),
            headers: BTreeMap::new(),
        })
    }

    /// Sets each header, or removes one that has no value.
    pub fn with_headers(mut self, changes: impl IntoIterator<Item = (String, Option<String>)>) -> Result<Self> {
        for (name, value) in changes {
            let name = name.trim();
            if !name.parse().is_ok_and(|name: HeaderName| !OWN_HEADERS.contains(&name.as_str())) {
                return invalid(
                    "A header's name is one word such as X-Team, and not Host, Connection or one about the content.",
                );
            }
            self.headers.retain(|other, _| !other.eq_ignore_ascii_case(name));
            let Some(value) = value else { continue };
            if !value.is_ascii() || HeaderValue::from_str(value.trim()).is_err() {
                return invalid(format!("The value of {name} has to be one line of plain characters."));
            }
            self.headers.insert(name.into(), value.trim().into());
        }
        Ok(self)
    }

    /// What is not given stays. A secret does not follow to another host, where it could be read back.
    pub fn changed(
        &self,
        api: Option<Api>,
        url: Option<&str>,
        key: Option<&str>,
        headers: BTreeMap<String, Option<String>>,
    ) -> Result<Self> {
        let new = Self::new(api.unwrap_or(self.api), url.unwrap_or(&self.url), key.unwrap_or(&self.key))?;
        let is_given = |name: &String| headers.keys().any(|given| given.trim().eq_ignore_ascii_case(name));
        let keeps_secrets = (key.is_none() && self.has_key()) || !self.headers.keys().all(is_given);
        if keeps_secrets && new.parsed()?.origin() != self.parsed()?.origin() {
            return invalid("That address is another host's. Give the key and the headers again, or remove them.");
        }
        let models = if new.url == self.url { self.models.clone() } else { BTreeMap::new() };
        Self { models, headers: self.headers.clone(), ..new }.with_headers(headers)
    }

    pub fn has_key(&self) -> bool {
        !self.key.is_empty()
    }

    /// The key, and each word of a header that is long enough to be one.
    pub(crate) fn secrets(&self) -> Vec<&str> {
        let words = self
            .headers
            .values()
            .flat_map(|value| value.split([' ', ';', ',', '=', ':', '"']))
            .filter(|word| word.len() > 3 && *word != "Bearer");
        words.chain(self.has_key().then_some(&*self.key)).collect()
    }

    fn parsed(&self) -> Result<Url> {
        Url::parse(&self.url).or_else(|error| invalid(format!("The provider's address is wrong: {error}.")))
    }

    pub(crate) fn is_at(&self, domain: &str) -> bool {
        let host = self.parsed().ok().and_then(|url| url.domain().map(|host| format!(".{host}")));
        host.is_some_and(|host| host.ends_with(&format!(".{domain}")))
    }

    pub fn is_local(&self) -> bool {
        crate::http::is_loopback(&self.url)
    }

    fn has_api_version(&self) -> bool {
        self.parsed().is_ok_and(|url| url.query_pairs().any(|(name, _)| name == "api-version"))
    }

    pub(crate) fn is_azure(&self) -> bool {
        self.api == Api::Openai && (self.is_at("azure.com") || self.has_api_version() || self.deployment().is_some())
    }

    /// On Azure, the one model that the address is for.
    pub(crate) fn deployment(&self) -> Option<String> {
        Some(self.parsed().ok()?.path().split_once("/openai/deployments/")?.1.split('/').next()?.into())
    }

    pub(crate) fn prefers_responses(&self) -> bool {
        self.api == Api::Openai
            && (self.is_at("api.openai.com") || self.parsed().is_ok_and(|url| url.path().ends_with("/responses")))
    }

    /// A local server may trim a long prompt without a word, so the guess for one is small.
    pub(crate) fn usual_window(&self) -> u32 {
        match self.api {
            Api::Anthropic => 200_000,
            Api::Gemini => 1_000_000,
            Api::Openai if self.is_local() => 16_384,
            Api::Openai => 128_000,
        }
    }

    pub(crate) fn request_headers(&self) -> HeaderMap {
        let (name, key) = match self.api {
            Api::Openai if self.is_azure() => ("api-key", self.key.clone()),
            Api::Openai => ("authorization", format!("Bearer {}", self.key)),
            Api::Anthropic => ("x-api-key", self.key.clone()),
            Api::Gemini => ("x-goog-api-key", self.key.clone()),
        };
        let version = (self.api == Api::Anthropic).then_some(("anthropic-version", "2023-06-01"));
        let custom = self.headers.iter().map(|(name, value)| (&**name, &**value));
        let mut all = HeaderMap::new();
        for (name, value) in version.into_iter().chain(self.has_key().then_some((name, &*key))).chain(custom) {
            if let (Ok(name), Ok(mut value)) = (name.parse::<HeaderName>(), HeaderValue::from_str(value)) {
                value.set_sensitive(true);
                all.insert(name, value);
            }
        }
        all
    }

    /// The address's path with no endpoint, and with the version that it may have been given without.
    fn base(&self) -> Result<String> {
        let url = self.parsed()?;
        let path = url.path().trim_end_matches('/');
        let path = ENDPOINTS.iter().find_map(|endpoint| path.strip_suffix(endpoint)).unwrap_or(path);
        let version = match self.api {
            Api::Openai if self.is_azure() && ["", "/openai"].contains(&path) => {
                return Ok(if self.has_api_version() { "/openai" } else { "/openai/v1" }.into());
            }
            Api::Openai if path.is_empty() => "/v1",
            Api::Anthropic if !path.ends_with("/v1") => "/v1",
            Api::Gemini if !path.ends_with("/v1beta") && !path.ends_with("/v1") => "/v1beta",
            _ => "",
        };
        Ok(format!("{path}{version}"))
    }

    fn under(&self, base: &str, path: &[&str]) -> Result<Url> {
        let mut url = self.parsed()?;
        url.set_path(base);
        url.path_segments_mut().into_iter().for_each(|mut segments| _ = segments.pop_if_empty().extend(path));
        Ok(url)
    }

    pub(crate) fn address(&self, path: &[&str], query: Option<(&str, &str)>) -> Result<Url> {
        let mut url = self.under(&self.base()?, path)?;
        query.into_iter().for_each(|(name, value)| _ = url.query_pairs_mut().append_pair(name, value));
        Ok(url)
    }

    /// Beside the OpenAI-compatible part of a server, or above an Azure deployment.
    pub(crate) fn own_address(&self, path: &[&str]) -> Result<Url> {
        let base = self.base()?;
        let root = base.split_once("/deployments/").map(|(root, _)| root);
        self.under(root.or(base.strip_suffix("/v1")).or(base.strip_suffix("/api")).unwrap_or(&base), path)
    }

    pub(crate) fn chat_address(&self, dialect: Dialect, model: &str) -> Result<Url> {
        match dialect {
            Dialect::Chat if self.has_api_version() && self.base()? == "/openai" => {
                self.address(&["deployments", model, "chat", "completions"], None)
            }
            Dialect::Chat => self.address(&["chat", "completions"], None),
            Dialect::Responses if self.deployment().is_some() => {
                self.own_address(&["v1", "responses"]).map(|mut url| (url.set_query(None), url).1)
            }
            Dialect::Responses => self.address(&["responses"], None),
            Dialect::Ollama => self.own_address(&["api", "chat"]),
            Dialect::Anthropic => self.address(&["messages"], None),
            Dialect::Gemini => {
                let method = format!("{}:streamGenerateContent", model.trim_start_matches("models/"));
                self.address(&["models", &method], Some(("alt", "sse")))
            }
        }
    }
}
