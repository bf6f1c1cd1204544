//! A whole answer: the model's replies, and the tools that it calls between them.

use crate::prompt::paragraphs;
use crate::{Asker, Ending, Error, Image, Prompt, Reply, Result, ToolCall, ToolResult, Turn, Usage};

const MOST_ROUNDS: usize = 12;
const MOST_RESULT_BYTES: usize = 96 << 10;

#[derive(Default)]
pub struct Answer {
    pub text: String,
    pub reasoning: String,
    pub images: Vec<Image>,
    pub usage: Usage,
    pub notices: Vec<String>,
    /// How many replies have come.
    pub rounds: usize,
    /// The model was not given the whole of its question, of a context or of a tool's result.
    pub saw_less: bool,
    /// What the model said after its last tool, if the provider said that it was whole.
    pub conclusion: Option<String>,
}

impl Answer {
    /// Its text and its reasoning, with those of a reply that is still coming.
    pub fn with(&self, more: &Reply) -> (String, String) {
        let joined = |earlier: &str, more: &str| {
            [earlier, more].join(if earlier.is_empty() || more.is_empty() { "" } else { "\n\n" })
        };
        (joined(&self.text, &more.text), joined(&self.reasoning, &more.reasoning))
    }

    fn notice(&mut self, notice: String) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }
}

/// Whoever an answer is for.
pub trait Attendant {
    /// Called many times a second, and before each tool. False stops the answer.
    fn goes_on(&mut self, so_far: &Answer, coming: &Reply) -> bool;

    /// The arguments are a JSON object, and the reply that gave them was whole.
    fn run(&mut self, call: &ToolCall, so_far: &Answer) -> (String, Vec<Image>);
}

fn result_of(call: ToolCall, answer: &mut Answer, attendant: &mut dyn Attendant) -> ToolResult {
    let (mut text, images) = match call.arguments.is_object() {
        true => attendant.run(&call, answer),
        false => ("Error: The arguments are not a JSON object.".into(), Vec::new()),
    };
    if text.len() > MOST_RESULT_BYTES {
        text =
            paragraphs([text[..text.floor_char_boundary(MOST_RESULT_BYTES)].into(), "[The rest was left out.]".into()]);
        answer.notice(format!("The result of {} was cut at {} KB.", call.name, MOST_RESULT_BYTES >> 10));
    }
    let suited = |image: Image| Some(Image::suited(&image.media_type, &image.bytes()?).0);
    ToolResult { call, text, images: images.into_iter().filter_map(suited).collect() }
}

impl Asker {
    /// Gives as much as came, whether or not it ended well.
    pub fn answer(&mut self, mut prompt: Prompt, attendant: &mut dyn Attendant) -> (Answer, Result<()>) {
        let mut answer = Answer::default();
        let ended = loop {
            let (mut reply, ended) = self.stream(&prompt, |reply| attendant.goes_on(&answer, reply));
            (answer.text, answer.reasoning) = answer.with(&reply);
            answer.usage += reply.usage;
            answer.saw_less |= reply.saw_less;
            answer.images.append(&mut reply.images);
            std::mem::take(&mut reply.notices).into_iter().for_each(|notice| answer.notice(notice));
            answer.rounds += 1;
            let unrun = if reply.calls.is_empty() { "" } else { " The tools that it was calling were not run." };
            let unfinished = match reply.ending {
                // A model may have nothing to add to what its tools did.
                Ending::Whole if answer.rounds > 1 && ended == Err(Error::Empty) => {
                    answer.conclusion = Some(String::new());
                    break Ok(());
                }
                _ if ended.is_err() => break ended,
                Ending::Whole if reply.calls.is_empty() => {
                    answer.conclusion = Some(reply.text);
                    break Ok(());
                }
                Ending::Whole if answer.rounds < MOST_ROUNDS => None,
                Ending::Whole => Some(format!("The model was stopped after {MOST_ROUNDS} rounds of tools.")),
                Ending::AtLimit => Some(format!("The reply reached its longest allowed length.{unrun}")),
                Ending::Unstated => Some(format!("The provider did not say whether the reply is whole.{unrun}")),
            };
            if let Some(notice) = unfinished {
                answer.notice(notice);
                break Ok(());
            }
            let (mut results, count) = (Vec::new(), reply.calls.len());
            for call in reply.calls {
                if attendant.goes_on(&answer, &Reply::default()) {
                    results.push(result_of(call, &mut answer, attendant));
                }
            }
            if results.len() < count || !attendant.goes_on(&answer, &Reply::default()) {
                break Err(Error::Stopped);
            }
            prompt.turns.push(Turn::Tools { verbatim: reply.verbatim, results });
        };
        self.abilities.learnt.refused_now.clear();
        (answer, ended)
    }
}
