//! A tool's result, as text and images for a model.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use rmcp::model::{CallToolResult, ContentBlock, ResourceContents};
use serde_json::Value;

use crate::Image;

/// What a model cannot take is described, so the text is never empty.
pub(super) fn for_model(result: &CallToolResult) -> (String, Vec<Image>) {
    let mut images = Vec::new();
    let mut texts: Vec<String> = result.content.iter().map(|block| text_of(block, &mut images)).collect();
    texts.retain(|text| !text.trim().is_empty());
    let structured = result.structured_content.as_ref().filter(|value| !is_repeated(value, &texts));
    texts.extend(structured.map(Value::to_string));
    (if texts.is_empty() { "[The tool returned nothing.]".into() } else { texts.join("\n") }, images)
}

fn text_of(block: &ContentBlock, images: &mut Vec<Image>) -> String {
    match block {
        ContentBlock::Text(text) => text.text.clone(),
        ContentBlock::Image(image) => binary(&image.mime_type, &image.data, images),
        ContentBlock::Audio(audio) => binary(&audio.mime_type, &audio.data, images),
        ContentBlock::ResourceLink(link) => {
            let about = link.description.as_ref().map(|about| format!(" {about}")).unwrap_or_default();
            format!("[Link to {}: {}]{about}", link.title.as_ref().unwrap_or(&link.name), link.uri)
        }
        ContentBlock::Resource(embedded) => match &embedded.resource {
            ResourceContents::TextResourceContents { uri, text, .. } => format!("[Resource {uri}]\n{text}"),
            ResourceContents::BlobResourceContents { uri, mime_type, blob, .. } => {
                let media_type = mime_type.as_deref().unwrap_or("application/octet-stream");
                format!("[Resource {uri}]\n{}", binary(media_type, blob, images))
            }
            other => serde_json::to_string(other).unwrap_or_default(),
        },
        other => serde_json::to_string(other).unwrap_or_default(),
    }
}

fn binary(media_type: &str, base64: &str, images: &mut Vec<Image>) -> String {
    let base64: String = base64.split_ascii_whitespace().collect();
    let Some(bytes) = BASE64_STANDARD.decode(&base64).ok().filter(|bytes| !bytes.is_empty()) else {
        return format!("[Data of type {media_type}, which is empty or damaged.]");
    };
    if media_type.starts_with("image/") && !media_type.starts_with("image/svg") {
        images.push(Image { media_type: media_type.into(), base64 });
        return format!("[Image {}, of type {media_type}.]", images.len());
    }
    match str::from_utf8(&bytes) {
        Ok(text) if !text.contains('\0') && !media_type.starts_with("audio/") => text.into(),
        _ => format!("[{} bytes of type {media_type}, which cannot be passed on to you.]", bytes.len()),
    }
}

/// Servers are asked to give structured content as text too. Some wrap a plain value or a list in `result`, and give
/// a block of text for each member.
fn is_repeated(structured: &Value, texts: &[String]) -> bool {
    let is_said = |value: &Value| {
        texts.iter().any(|text| value == text || serde_json::from_str::<Value>(text).is_ok_and(|said| said == *value))
    };
    let wrapped = structured.as_object().filter(|fields| fields.len() == 1).and_then(|fields| fields.get("result"));
    let is_listed = |members: &Vec<Value>| !members.is_empty() && members.len() == texts.len();
    is_said(structured) || wrapped.is_some_and(|value| is_said(value) || value.as_array().is_some_and(is_listed))
}
