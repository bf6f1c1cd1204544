//! Reading a refusal for what to change. Providers have no common codes, so this goes by their words.
//!
//! A wrong guess costs one request: [`crate::Asker`] takes back a change that did not help.

use std::collections::BTreeSet;

use crate::abilities::{BOTH_SAMPLINGS, Learnt, MOST_DENSITY, Part};
use crate::http::Failure;
use crate::protocols::Dialect;
use crate::{Error, Request};

const SAMPLING: [(&str, &[&str]); 2] = [("top_p", &["top_p", "topp"]), ("temperature", &["temperature"])];
const LIMITS: [&str; 4] = ["max_tokens", "max_completion_tokens", "max_output_tokens", "maxoutputtokens"];
const EXTRAS: [&str; 2] = ["stream_options", "cache_control"];
const UNSUPPORTED: [&str; 10] = [
    "not support",
    "unsupported",
    "not enabled",
    "not permitted",
    "deprecated",
    "unknown",
    "unrecognized",
    "no endpoints",
    "only supported",
    "requires --",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lesson {
    Speak(Dialect),
    /// And whether that will hold for other requests.
    LeaveOut(BTreeSet<Part>, bool),
    Shrink {
        window: Option<u32>,
        density: Option<f64>,
    },
    LongestReply(u32),
}

impl Learnt {
    pub(crate) fn take(&mut self, lesson: &Lesson) {
        match lesson {
            Lesson::Speak(dialect) => self.dialect = Some(*dialect),
            Lesson::LeaveOut(parts, true) => self.refused.extend(parts.iter().cloned()),
            Lesson::LeaveOut(parts, false) => self.refused_now.extend(parts.iter().cloned()),
            Lesson::Shrink { window, density } => {
                (self.window, self.density) = (window.or(self.window), density.or(self.density));
            }
            Lesson::LongestReply(tokens) => self.longest_reply = Some(*tokens),
        }
    }
}

fn leave_out(part: Part, lasts: bool) -> Lesson {
    Lesson::LeaveOut([part].into(), lasts)
}

fn number(digits: impl Iterator<Item = char>) -> Option<u32> {
    digits.filter(|c| *c != ',').collect::<String>().parse().ok()
}

pub(crate) struct Refusal<'a> {
    pub failure: &'a Failure,
    pub request: &'a Request,
    /// The window that the request was fitted to, unless that was a guess.
    pub window: Option<u32>,
}

impl Refusal<'_> {
    fn says(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.failure.words.contains(phrase))
    }

    fn number_after(&self, phrases: &[&str]) -> Option<u32> {
        let mut rests = phrases.iter().flat_map(|phrase| self.failure.words.split(phrase).skip(1));
        rests.find_map(|rest| {
            number(
                rest.trim_start_matches([' ', ':', '"', '(', '`', '[', '.'])
                    .chars()
                    .take_while(|c| c.is_ascii_digit() || *c == ','),
            )
        })
    }

    fn number_before(&self, phrases: &[&str]) -> Option<u32> {
        let mut starts = phrases.iter().filter_map(|phrase| self.failure.words.split_once(phrase));
        starts.find_map(|(start, _)| number(start.rsplit([' ', '(', '"']).next()?.chars()))
    }

    fn overflow(&self) -> Lesson {
        let window = self
            .number_after(&[
                "n_ctx",
                "context size",
                "context length is",
                "context length of only",
                "context length of",
                "tokens allowed",
                "must be <=",
                " > ",
            ])
            .or_else(|| self.number_before(&[" maximum context"]))
            .filter(|window| *window > 0);
        let counted = self.number_before(&[" in the messages"]).or_else(|| {
            self.number_after(&[
                "n_prompt_tokens",
                "too long",
                "resulted in",
                "token count",
                "prompt contains",
                "given",
                "context limit",
                "request has",
            ])
        });
        let (estimate, plain) = (self.request.tokens as f64, self.request.plain_tokens.max(1) as f64);
        let is_smaller = window.is_some_and(|window| self.window.is_none_or(|known| window < known));
        match counted.map(f64::from).filter(|counted| *counted > estimate) {
            Some(counted) => Lesson::Shrink { window, density: Some(counted * 1.03 / plain) },
            None if is_smaller => Lesson::Shrink { window, density: None },
            None if self.window.is_some() && estimate * 1.4 / plain <= MOST_DENSITY => {
                Lesson::Shrink { window: None, density: Some(estimate * 1.4 / plain) }
            }
            None => Lesson::Shrink { window: Some((estimate * 0.7) as u32), density: None },
        }
    }

    fn of_dialect(&self) -> Option<Lesson> {
        match self.request.dialect {
            Dialect::Chat if self.says(&["v1/responses", "responses api", "responses endpoint"]) => {
                Some(Dialect::Responses)
            }
            Dialect::Responses
                if self.failure.status == 404 || self.says(&["with the responses api", "chat/completions"]) =>
            {
                Some(Dialect::Chat)
            }
            _ => None,
        }
        // A reply that has called tools is in the first dialect's form.
        .filter(|_| !self.request.has_called_tools())
        .map(Lesson::Speak)
    }

    fn of_parameters(&self) -> Vec<Lesson> {
        let (sampling, lasts) = (self.request.sampling, self.says(&UNSUPPORTED));
        let named = SAMPLING.into_iter().zip([sampling.top_p, sampling.temperature]);
        let named =
            named.filter(|((_, spellings), value)| value.is_some() && self.says(spellings)).map(|((name, _), _)| name);
        let mut lessons: Vec<Lesson> = named.map(|name| leave_out(Part::Parameter(name.into()), lasts)).collect();
        if lessons.len() == SAMPLING.len() {
            lessons.insert(0, leave_out(Part::Parameter(BOTH_SAMPLINGS.into()), true));
        }
        if let Some(sent) = sampling.max_tokens.filter(|_| self.says(&LIMITS)) {
            let most = self
                .number_after(&[" > ", "at most", "or equal to", "<=", "[1,", "(inclusive) to"])
                .filter(|most| (1..sent).contains(most));
            let most = most.map(|most| most - u32::from(self.says(&["(exclusive)"])));
            let name = LIMITS.into_iter().find(|name| self.request.body.get(name).is_some()).unwrap_or(LIMITS[2]);
            lessons.push(most.map_or_else(|| leave_out(Part::Parameter(name.into()), lasts), Lesson::LongestReply));
        }
        let extras = EXTRAS.into_iter().filter(|name| self.says(&[name]));
        lessons.extend(extras.map(|name| leave_out(Part::Parameter(name.into()), true)));
        lessons
    }

    fn of_thinking(&self) -> Vec<Lesson> {
        let is_named = self.says(&[
            "think",
            "reasoning",
            "effort",
            "budget",
            "param: include",
            "'include'",
            "encrypted content",
            "output_config",
            "template_kwargs",
        ]);
        let thoughts = (self.says(&["signature", "encrypted content"]) && self.request.has_called_tools())
            .then(|| leave_out(Part::Thoughts, false));
        thoughts
            .into_iter()
            .chain(self.request.thinking.clone().filter(|_| is_named).map(|form| leave_out(form, true)))
            .collect()
    }

    /// The newest images are tried first, since the older ones have been taken before. In a request that is too large
    /// it is the other way about.
    fn of_images(&self, are_named: bool) -> Vec<Lesson> {
        let all = self.request.images();
        let Some((newest, older)) = all.split_last() else { return Vec::new() };
        let is_about_one = self.says(&[
            "format",
            "type '",
            "media_type",
            "mime",
            "size",
            "dimension",
            "unsupported image",
            "invalid image",
        ]);
        let is_blind = self.says(&UNSUPPORTED) && self.says(&["image", "vision", "multimodal"]) && !is_about_one;
        let is_large = self.failure.status == 413 || self.says(&["too many", "many-image", "at most"]);
        let older = Some(older.iter().flatten().cloned().collect::<BTreeSet<_>>()).filter(|older| !older.is_empty());
        let (newest, older) =
            (Some(Lesson::LeaveOut(newest.clone(), are_named)), older.map(|older| Lesson::LeaveOut(older, are_named)));
        let some = match () {
            () if is_blind => [None, None],
            () if is_large => [older, newest],
            () => [newest, older],
        };
        some.into_iter().flatten().chain([leave_out(Part::Images, is_blind)]).collect()
    }

    fn of_tools(&self) -> Vec<Lesson> {
        let tools = &self.request.tools;
        if tools.is_empty() || !self.says(&["tool", "function", "schema", "grammar"]) {
            return Vec::new();
        }
        let place = self.number_after(&["function_declarations", "functiondeclarations", "tools"]);
        let by_name = tools.iter().find(|tool| {
            ["'", "\"", "`"].iter().any(|mark| self.says(&[&format!("{mark}{}{mark}", tool.name.to_lowercase())]))
        });
        if let Some(tool) = by_name.or_else(|| tools.get(place? as usize)) {
            return vec![leave_out(Part::Tool(tool.name.clone()), true)];
        }
        // An MCP server's tools have its name in theirs, and are the likelier to be at fault.
        let is_schema = self.says(&["schema", "parameters", "grammar", "too long", "maximum"]);
        let foreign: BTreeSet<Part> =
            tools.iter().filter(|tool| tool.name.contains("__")).map(|tool| Part::Tool(tool.name.clone())).collect();
        let foreign = (is_schema && !foreign.is_empty()).then_some(Lesson::LeaveOut(foreign, false));
        foreign.into_iter().chain([leave_out(Part::Tools, !is_schema && self.says(&UNSUPPORTED))]).collect()
    }

    fn of_system(&self) -> Option<Lesson> {
        let is_named = self.says(&[
            "system role",
            "system message",
            "'system'",
            "system prompt",
            "developer instruction",
            "system instruction",
            "must alternate",
        ]);
        (is_named && !self.request.system.is_empty()).then(|| leave_out(Part::System, true))
    }

    /// What may help, the likeliest first.
    pub fn lessons(&self) -> Vec<Lesson> {
        match self.failure.error {
            Error::TooLong(_) => return vec![self.overflow()],
            _ if self.request.dialect == Dialect::Ollama && self.says(&["more system memory", "out of memory"]) => {
                let half = Some(self.request.window / 2).filter(|half| *half >= 2048);
                return Vec::from_iter(half.map(|half| Lesson::Shrink { window: Some(half), density: None }));
            }
            Error::Refused(_) | Error::NotFound(_) => {}
            // Local servers refuse with a 500, but most of those are faults that pass.
            Error::Reported(_)
                if self.says(&UNSUPPORTED) || self.says(&["alternate", "image", "grammar", "schema"]) => {}
            _ => return Vec::new(),
        }
        let names_images = self.says(&["image", "vision", "multimodal", "inline_data"]);
        let mut lessons = Vec::from_iter(self.of_dialect());
        lessons.extend(if names_images { self.of_images(true) } else { Vec::new() });
        lessons.extend([self.of_parameters(), self.of_thinking(), self.of_tools()].concat());
        lessons.extend(self.of_system());
        // An image stays in a conversation, so it is suspected even of a refusal that names nothing.
        if !names_images && matches!(self.failure.error, Error::Refused(_)) {
            lessons.extend(self.of_images(false));
        }
        lessons
    }
}
