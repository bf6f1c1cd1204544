//! Where a workspace is on a server. An address travels in links and notes, so it holds no credential, and one that
//! someone else wrote is checked again before it is used.

use serde::{Deserialize, Serialize};
use url::{Host, Url};

use crate::{Cause, Result};

const MOST_BYTES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Kind {
    WebDav,
    S3,
}

/// The order of fields is a format.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Address {
    pub kind: Kind,
    /// It ends with a slash.
    url: String,
    /// Empty for WebDAV.
    region: String,
}

/// Services that name the bucket in the host: how their hosts end, and how the label after the bucket's begins.
const BUCKET_IN_HOST: [(&str, &str); 6] = [
    (".amazonaws.com", "s3"),
    (".amazonaws.com.cn", "s3"),
    (".backblazeb2.com", "s3"),
    (".wasabisys.com", "s3"),
    (".myqcloud.com", "cos"),
    (".aliyuncs.com", "oss-"),
];
/// Those that take it nowhere else.
const ONLY_IN_HOST: [&str; 2] = [".myqcloud.com", ".aliyuncs.com"];
const R2: &str = ".r2.cloudflarestorage.com";

fn malformed<T>(problem: &str) -> Result<T> {
    Err(Cause::Malformed.because(problem))
}

/// As in a folder called "100% ours".
fn with_lone_percents_escaped(path: &str) -> String {
    let is_escape = |at: usize| path.get(at + 1..at + 3).is_some_and(|it| it.bytes().all(|b| b.is_ascii_hexdigit()));
    path.char_indices()
        .map(|(at, it)| if it == '%' && !is_escape(at) { "%25".into() } else { it.to_string() })
        .collect()
}

fn parse(text: &str) -> Result<Url> {
    let Some(mut url) = Url::parse(text).ok().filter(|url| ["http", "https"].contains(&url.scheme())) else {
        return malformed("That is not an address. One begins with https://.");
    };
    if text.len() > MOST_BYTES {
        return malformed("That address is too long.");
    }
    if !url.username().is_empty() || url.password().is_some() {
        return malformed("Leave the user and the password out of the address, which every member gets.");
    }
    if url.query().is_some() || url.fragment().is_some() {
        return malformed("Give the folder's address alone, with no ? or # in it. A page in the browser has another.");
    }
    url.set_path(&format!("{}/", with_lone_percents_escaped(url.path().trim_end_matches('/'))));
    Ok(url)
}

/// The labels of the host that come after the bucket's, and whether there is a bucket's.
fn service_labels(host: &str) -> Option<(Vec<&str>, bool)> {
    let (ending, start) = BUCKET_IN_HOST.iter().find(|(ending, _)| host.ends_with(ending))?;
    let labels: Vec<&str> = host.strip_suffix(ending)?.split('.').collect();
    let at = labels.iter().rposition(|label| label.starts_with(start))?;
    Some((labels[at..].to_vec(), at > 0))
}

fn has_bucket_in_host(host: &str) -> bool {
    let is_account = |label: &str| label.len() == 32 && label.bytes().all(|byte| byte.is_ascii_hexdigit());
    service_labels(host).is_some_and(|(_, has)| has)
        || host.strip_suffix(R2).is_some_and(|rest| rest.split('.').skip(1).any(is_account))
        || host.strip_suffix(".digitaloceanspaces.com").is_some_and(|rest| rest.contains('.'))
}

fn region_in(host: &str) -> Option<String> {
    if host.ends_with(R2) {
        return Some("auto".into());
    }
    let (labels, _) = service_labels(host)?;
    let last = labels.last().filter(|label| label.contains('-'))?;
    Some(last.trim_start_matches("s3-").into())
}

impl Address {
    /// Reads an address as people copy one.
    pub fn new(kind: Kind, text: &str, region: Option<&str>) -> Result<Self> {
        let (text, region) = (text.trim(), region.map(|it| it.trim().to_lowercase()).filter(|it| !it.is_empty()));
        let whole = match (kind, text.split_once("://").map(|(scheme, rest)| (scheme.to_lowercase(), rest))) {
            (_, None) => format!("https://{text}"),
            (Kind::S3, Some((scheme, rest))) if scheme == "s3" => {
                format!("https://s3.{}.amazonaws.com/{rest}", region.as_deref().unwrap_or("us-east-1"))
            }
            (Kind::WebDav, Some((scheme, rest))) if ["davs", "webdavs"].contains(&&*scheme) => {
                format!("https://{rest}")
            }
            _ => text.into(),
        };
        let mut url = parse(&whole)?;
        let host = url.host_str().unwrap_or_default().to_owned();
        if kind == Kind::S3 && ONLY_IN_HOST.iter().any(|it| host.ends_with(it)) && !has_bucket_in_host(&host) {
            let (bucket, prefix) = url.path()[1..].split_once('/').unwrap_or_default();
            url = parse(&format!("{}://{bucket}.{host}/{prefix}", url.scheme()))?;
        }
        let region = match kind {
            Kind::WebDav => String::new(),
            Kind::S3 => region.or_else(|| region_in(&host)).unwrap_or("us-east-1".into()),
        };
        let address = Self { kind, url: url.into(), region };
        address.url().map(|_| address)
    }

    pub fn url(&self) -> Result<Url> {
        let url = parse(&self.url)?;
        if !self.region.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)) {
            return malformed("A region has only letters, digits and hyphens, as eu-west-1 does.");
        }
        if self.kind == Kind::S3 && url.path() == "/" && !has_bucket_in_host(url.host_str().unwrap_or_default()) {
            return malformed(
                "The address needs the bucket, and may go on with a folder in it: https://HOST/BUCKET/FOLDER.",
            );
        }
        Ok(url)
    }

    /// As it would be used, so that nothing in it can pass for another host.
    pub fn shown(&self) -> String {
        self.url().map_or("an address that is not valid".into(), Into::into)
    }

    /// With its port, if that is not the usual one.
    pub fn host(&self) -> String {
        self.url().map_or("a host that is not valid".into(), |url| url.authority().into())
    }

    pub fn region(&self) -> &str {
        &self.region
    }

    /// Whether a password for one is safe to give to the other.
    pub fn is_same_server(&self, other: &Self) -> bool {
        self.kind == other.kind && self.url().is_ok_and(|url| other.url().is_ok_and(|it| it.origin() == url.origin()))
    }

    pub(crate) fn is_loopback(&self) -> bool {
        self.url().is_ok_and(|url| match url.host() {
            Some(Host::Domain(name)) => name == "localhost",
            Some(Host::Ipv4(ip)) => ip.is_loopback(),
            Some(Host::Ipv6(ip)) => ip.is_loopback(),
            None => false,
        })
    }

    /// Whether whoever is on the way can read the password, or use the requests.
    pub fn is_exposed(&self) -> bool {
        self.url().is_ok_and(|url| url.scheme() == "http") && !self.is_loopback()
    }

    /// The bucket's own address, and the prefix as it is written in a key.
    pub(crate) fn bucket_and_prefix(&self) -> Result<(Url, String)> {
        let mut url = self.url()?;
        let path = url.path().to_owned();
        let in_host = has_bucket_in_host(url.host_str().unwrap_or_default());
        let (bucket, prefix) = path.split_at(if in_host { 1 } else { path[1..].find('/').unwrap_or_default() + 2 });
        url.set_path(bucket);
        Ok((url, percent_encoding::percent_decode_str(prefix).decode_utf8_lossy().into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bucket_the_prefix_and_the_region_are_found_in_each_services_address() {
        let account = "0123456789abcdef0123456789abcdef";
        for (given, bucket, prefix, region) in [
            ("http://127.0.0.1:9000/notes/a b/é", "http://127.0.0.1:9000/notes/", "a b/é/", "us-east-1"),
            (" nas.example/notes ", "https://nas.example/notes/", "", "us-east-1"),
            ("s3://notes/team", "https://s3.us-east-1.amazonaws.com/notes/", "team/", "us-east-1"),
            (
                "https://s3.eu-west-1.amazonaws.com/notes/team",
                "https://s3.eu-west-1.amazonaws.com/notes/",
                "team/",
                "eu-west-1",
            ),
            (
                "https://s3-notes.s3.eu-west-1.amazonaws.com/team/",
                "https://s3-notes.s3.eu-west-1.amazonaws.com/",
                "team/",
                "eu-west-1",
            ),
            ("https://my-notes.s3.amazonaws.com", "https://my-notes.s3.amazonaws.com/", "", "us-east-1"),
            (
                "https://s3.us-west-004.backblazeb2.com/notes",
                "https://s3.us-west-004.backblazeb2.com/notes/",
                "",
                "us-west-004",
            ),
            (
                "https://cos.ap-beijing.myqcloud.com/notes-1/team",
                "https://notes-1.cos.ap-beijing.myqcloud.com/",
                "team/",
                "ap-beijing",
            ),
            (
                "https://notes.oss-cn-hangzhou.aliyuncs.com/team",
                "https://notes.oss-cn-hangzhou.aliyuncs.com/",
                "team/",
                "oss-cn-hangzhou",
            ),
            (&format!("https://{account}{R2}/notes/team"), &format!("https://{account}{R2}/notes/"), "team/", "auto"),
        ] {
            let address = Address::new(Kind::S3, given, None).unwrap();
            let (url, found) = address.bucket_and_prefix().unwrap();
            assert_eq!((url.as_str(), found.as_str(), address.region()), (bucket, prefix, region));
        }
    }

    #[test]
    fn an_address_with_a_secret_or_no_bucket_is_refused_without_being_repeated() {
        for given in ["https://ada:hunter2@host/b", "https://host/b?key=hunter2", "ftp://host/b", "https://host", ""] {
            let fault = Address::new(Kind::S3, given, None).unwrap_err();
            assert!(fault.cause == Cause::Malformed && !fault.message.contains("hunter2"), "{given}");
        }
    }

    #[test]
    fn only_this_machine_may_be_reached_without_encryption() {
        let is_exposed = |url| Address::new(Kind::WebDav, url, None).unwrap().is_exposed();
        assert_eq!(
            ["http://localhost/a", "http://[::1]/a", "http://127.0.0.2/a", "https://nas/a"].map(is_exposed),
            [false; 4]
        );
        assert_eq!(["http://nas/a", "http://127.0.0.1.example/a", "http://192.168.1.2/a"].map(is_exposed), [true; 3]);
    }
}
