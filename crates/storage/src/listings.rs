//! Reading the XML of WebDAV's and S3's answers. Servers differ in their prefixes, so only local names count.

use coterie_sync::RemoteFile;
use percent_encoding::percent_decode_str;
use roxmltree::{Document, Node};

#[derive(Debug, PartialEq)]
pub enum Unread {
    /// It is something else, such as a web page.
    Foreign,
    /// It ends early, or says that it does.
    Partial,
}

fn children<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name().eq_ignore_ascii_case(name))
}

fn text<'a>(node: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    children(node, name).find_map(|child| child.text())
}

fn parse<'a>(xml: &'a str, root: &str) -> Result<Document<'a>, Unread> {
    // The parser recurses, and no answer is nested more than a few deep.
    let mut depth = 0i32;
    for tag in xml.split('<').skip(1).map(|rest| rest.split('>').next().unwrap_or_default()) {
        depth = (depth
            + if tag.starts_with('/') { -1 } else { i32::from(!tag.ends_with('/') && !tag.starts_with(['?', '!'])) })
        .max(0);
        if depth > 64 {
            return Err(Unread::Foreign);
        }
    }
    match Document::parse(xml.trim_start_matches(['\u{feff}', ' ', '\r', '\n'])) {
        Ok(document) if document.root_element().tag_name().name() == root => Ok(document),
        Err(_) if xml.contains(root) => Err(Unread::Partial),
        _ => Err(Unread::Foreign),
    }
}

/// Some servers call a tag weak for a second, and each quotes it in its own way.
pub fn plain_tag(tag: &str) -> &str {
    tag.trim().trim_start_matches("W/").trim_matches('"')
}

fn is_plain_name(name: &str) -> bool {
    !["", ".", ".."].contains(&name) && !name.contains('/')
}

pub struct DavEntry {
    pub file: RemoteFile,
    /// Unix milliseconds.
    pub modified: Option<i64>,
}

fn status_in<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    text(node, "status")?.split_whitespace().nth(1)
}

/// The files in a multistatus, without the folders.
pub fn webdav(xml: &str) -> Result<Vec<DavEntry>, Unread> {
    let (document, mut entries) = (parse(xml, "multistatus")?, Vec::new());
    for response in children(document.root_element(), "response") {
        match status_in(response) {
            Some("404") => continue,
            Some(status) if status.starts_with('5') => return Err(Unread::Partial),
            _ => {}
        }
        let found = children(response, "propstat").filter(|it| status_in(*it).is_none_or(|it| it.starts_with('2')));
        let props: Vec<Node> = found.flat_map(|it| children(it, "prop")).collect();
        let prop = |name| props.iter().find_map(|prop| text(*prop, name)).map(str::trim);
        let kinds = props.iter().flat_map(|prop| children(*prop, "resourcetype"));
        let is_folder = kinds.flat_map(|kind| children(kind, "collection")).next().is_some();
        let href = text(response, "href").ok_or(Unread::Partial)?.trim();
        let name = percent_decode_str(href.rsplit('/').next().unwrap_or_default()).decode_utf8_lossy();
        if is_folder || props.is_empty() || !is_plain_name(&name) {
            continue;
        }
        // Some servers give an empty file no length.
        let size = prop("getcontentlength").and_then(|it| it.parse().ok()).unwrap_or(0);
        let (modified, tag) =
            (prop("getlastmodified").unwrap_or_default(), plain_tag(prop("getetag").unwrap_or_default()));
        let file = RemoteFile { name: name.into(), stamp: format!("{size} {modified} {tag}"), size, label: None };
        entries.push(DavEntry { file, modified: crate::transport::time_in(modified) });
    }
    Ok(entries)
}

/// How an S3 listing goes on: a parameter and its value.
pub type Next = (&'static str, String);

/// The files directly under the prefix.
pub fn s3(xml: &str, prefix: &str) -> Result<(Vec<RemoteFile>, Option<Next>), Unread> {
    let (document, mut files, mut last) = (parse(xml, "ListBucketResult")?, Vec::new(), None);
    let root = document.root_element();
    for entry in children(root, "Contents") {
        let key = text(entry, "Key").ok_or(Unread::Partial)?;
        let size = text(entry, "Size").and_then(|it| it.trim().parse().ok()).ok_or(Unread::Partial)?;
        let tag = text(entry, "ETag").map(plain_tag).filter(|tag| !tag.is_empty()).or(text(entry, "LastModified"));
        let name = key.strip_prefix(prefix).filter(|name| is_plain_name(name));
        files.extend(name.map(|name| s3_file(name, size, tag.unwrap_or_default())));
        last = Some(key);
    }
    if text(root, "IsTruncated").is_none_or(|it| it.trim() != "true") {
        return Ok((files, None));
    }
    let token = text(root, "NextContinuationToken").map(|token| ("continuation-token", token.into()));
    Ok((files, Some(token.or(last.map(|key| ("start-after", key.into()))).ok_or(Unread::Partial)?)))
}

pub(crate) fn s3_file(name: &str, size: u64, tag: &str) -> RemoteFile {
    RemoteFile { name: name.into(), stamp: format!("{size} {}", plain_tag(tag)), size, label: None }
}

/// An S3 error's code, and the region that it names. Its message is not passed on, since it may repeat the request.
pub fn s3_error(xml: &str) -> (String, Option<String>) {
    let Ok(document) = parse(xml, "Error") else { return Default::default() };
    let is_word = |it: &&str| it.len() < 64 && it.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let word = |name| text(document.root_element(), name).map(str::trim).filter(is_word).map(String::from);
    let message = text(document.root_element(), "Message").unwrap_or_default().to_lowercase();
    let is_about_region = ["region", "scope"].iter().any(|word| message.contains(word));
    let code = word("Code").unwrap_or_default();
    (if is_about_region && code.starts_with("Authorization") { "WrongRegion".into() } else { code }, word("Region"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(xml: &str) -> Result<Vec<String>, Unread> {
        Ok(webdav(xml)?.into_iter().map(|it| format!("{} {}", it.file.name, it.file.stamp.trim())).collect())
    }

    #[test]
    fn a_multistatus_is_read_under_any_prefix_without_folders_or_what_is_missing() {
        let xml = r#"<ns0:multistatus xmlns:ns0="DAV:">
            <ns0:response><ns0:href>/dav/team</ns0:href><ns0:propstat><ns0:prop><ns0:resourcetype><ns0:collection/></ns0:resourcetype></ns0:prop></ns0:propstat></ns0:response>
            <ns0:response><ns0:href>https://host/dav/team/a%20%C3%A9.pack</ns0:href>
              <ns0:propstat><ns0:prop><ns0:getlastmodified>no</ns0:getlastmodified></ns0:prop><ns0:status>HTTP/1.1 404 Not Found</ns0:status></ns0:propstat>
              <ns0:propstat><ns0:prop><ns0:getcontentlength>7</ns0:getcontentlength><ns0:getetag>W/&quot;x&quot;</ns0:getetag></ns0:prop><ns0:status>HTTP/1.1 200 OK</ns0:status></ns0:propstat>
            </ns0:response>
            <ns0:response><ns0:href>/dav/team/gone</ns0:href><ns0:status>HTTP/1.1 404 Not Found</ns0:status></ns0:response>
            <ns0:response><ns0:href>/dav/team/..%2Fup</ns0:href><ns0:propstat><ns0:prop/></ns0:propstat></ns0:response>
        </ns0:multistatus>"#;
        assert_eq!(names(xml), Ok(vec!["a é.pack 7  x".into()]));
        assert_eq!(names(&xml[..xml.len() - 30]), Err(Unread::Partial));
        assert_eq!(
            names(&xml.replace("gone</ns0:href><ns0:status>HTTP/1.1 404", "</ns0:href><ns0:status>HTTP/1.1 507")),
            Err(Unread::Partial)
        );
        assert_eq!(names("<html><body>Sign in</body></html>"), Err(Unread::Foreign));
        assert_eq!(names(&format!("<multistatus>{}", "<a>".repeat(100_000))), Err(Unread::Foreign));
    }

    #[test]
    fn an_s3_listing_goes_on_by_its_token_or_its_last_key_and_is_never_taken_for_whole() {
        let page = |rest: &str| {
            s3(&format!("<ListBucketResult><IsTruncated>true</IsTruncated>{rest}</ListBucketResult>"), "t/")
        };
        let entry = "<Contents><Key>t/a</Key><Size>3</Size><ETag>&#34;e&#34;</ETag></Contents>";
        assert_eq!(page(entry), Ok((vec![s3_file("a", 3, "\"e\"")], Some(("start-after", "t/a".into())))));
        assert_eq!(
            page("<NextContinuationToken>n</NextContinuationToken>").unwrap().1,
            Some(("continuation-token", "n".into()))
        );
        assert_eq!(page(""), Err(Unread::Partial));
    }
}
