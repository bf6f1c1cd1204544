//! A conversation's messages as a model's turns.

use coterie_assistant::{Document, Image, Question, Turn};
use coterie_content::attachments::{MEDIA_TYPE, attachments, blob_of, image_in, name_of};
use coterie_content::view::View;
use coterie_content::view::presenter::parsed;
use coterie_error::Result;
use coterie_model::{Fields, Read, field};
use serde_json::json;

use crate::conversations::showing::{TOOLS, ToolUse};
use crate::resources::files::why_unreadable;

/// On a question that a provider would not answer. Sending it again would have every later one declined too.
pub const DECLINED: &str = "_declined";

pub fn add_image(question: &mut Question, name: &str, media_type: &str, bytes: &[u8], notices: &mut Vec<String>) {
    let (image, lost) = Image::suited(media_type, bytes);
    notices.extend(lost.map(|lost| format!("\"{name}\" {lost}.")));
    question.images.push(image);
}

/// As a picture or as its text. False, with a notice, if a model can be given nothing of it.
pub fn add_file(view: &View, question: &mut Question, file: &Fields, notices: &mut Vec<String>) -> Result<bool> {
    let (name, text, problem) = (name_of(file), file.text(field::TEXT), file.text(field::UNREAD));
    if let Some(bytes) = image_in(view, file)? {
        add_image(question, name, file.text(MEDIA_TYPE), &bytes, notices);
    } else if text.trim().is_empty() {
        let is_here = blob_of(file).is_some_and(|blob| view.workspace.has_blob(&blob));
        let why = if is_here || !problem.is_empty() {
            why_unreadable(problem)
        } else {
            "Its content is not on this device.".into()
        };
        notices.push(format!("\"{name}\" was left out. {why}"));
        return Ok(false);
    } else {
        notices.extend((!problem.is_empty()).then(|| format!("Not all of \"{name}\" was sent. {problem}")));
        question.attachments.push(Document::new("attachment", name, text));
    }
    Ok(true)
}

/// What a tool gave is not kept, since the conversation may later have readers who could not have read it.
fn earlier_calls(reply: &Fields) -> Option<Document> {
    let line = |it: &ToolUse| {
        json!({"tool": it.name, "arguments": it.arguments, "did": it.action, "outcome": it.outcome, "item": it.item})
            .to_string()
    };
    let lines: Vec<String> = parsed::<Vec<ToolUse>>(reply, TOOLS)?.iter().map(line).collect();
    let title = "The tools that you called in your last reply. Their results are not kept";
    (!lines.is_empty()).then(|| Document::new("tool_calls", title, lines.join("\n")))
}

/// `speaker` is named where more than one person writes, so that the model can tell them apart.
pub fn turn(
    view: &View,
    before: Option<&Fields>,
    message: &Fields,
    speaker: Option<String>,
    notices: &mut Vec<String>,
) -> Result<Turn> {
    let text = message.text(field::BODY);
    match message.text(field::ROLE) {
        "assistant" if text.is_empty() && attachments(message).next().is_some() => {
            return Ok(Turn::Assistant("[An image]".into()));
        }
        "assistant" => return Ok(Turn::Assistant(text.into())),
        "tool" => return Ok(Turn::Assistant(String::new())),
        _ => {}
    }
    let text = speaker.map(|name| format!("{name}: ")).unwrap_or_default() + text;
    let mut question =
        Question { text, attachments: Vec::from_iter(before.and_then(earlier_calls)), ..Question::default() };
    for file in attachments(message) {
        if !add_file(view, &mut question, file, notices)? {
            question.attachments.push(Document::new("attachment", name_of(file), "[Its content is not available.]"));
        }
    }
    Ok(Turn::User(question))
}
