//! Taking a server's secrets out of what it says.

use url::Url;

use super::Reach;

const MASK: &str = "[hidden]";
const CREDENTIALS: [&str; 7] = ["auth", "cookie", "credential", "key", "pass", "secret", "token"];
/// Masking a shorter value, such as "1", would ruin a message.
const SHORTEST_VALUE: usize = 4;
/// A shorter one may be an ordinary word in a result.
const SHORTEST_CREDENTIAL: usize = 8;

/// Longest first, so that no part of one is left when another is inside it.
pub(super) struct Secrets(Vec<String>);

fn is_credential(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    CREDENTIALS.iter().any(|word| name.contains(word))
}

fn given(reach: &Reach) -> Vec<(String, String)> {
    match reach {
        Reach::Program(program) => program.env.clone().into_iter().collect(),
        Reach::Endpoint(endpoint) => {
            let query = Url::parse(&endpoint.url).map(|url| url.query_pairs().into_owned().collect::<Vec<_>>());
            endpoint.headers.clone().into_iter().chain(query.unwrap_or_default()).collect()
        }
    }
}

impl Secrets {
    /// For failures: every value that the server was given, and the credentials that a program inherits.
    pub fn all(reach: &Reach) -> Self {
        let inherited = std::env::vars_os()
            .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)))
            .filter(|(name, value)| is_credential(name) && value.len() >= SHORTEST_CREDENTIAL);
        Self::of(given(reach).into_iter().chain(inherited), SHORTEST_VALUE)
    }

    /// For results, where a setting such as a folder or a project's name has to stay readable.
    pub fn credentials(reach: &Reach) -> Self {
        Self::of(given(reach).into_iter().filter(|(name, _)| is_credential(name)), SHORTEST_CREDENTIAL)
    }

    fn of(settings: impl Iterator<Item = (String, String)>, shortest: usize) -> Self {
        let mut forms = Vec::new();
        for (name, value) in settings {
            let after_scheme = value.split_once(' ').filter(|_| is_credential(&name)).map(|(_, rest)| rest);
            let password = Url::parse(&value).ok().and_then(|url| url.password().map(String::from));
            let parts = value.lines().chain([value.as_str()]).chain(after_scheme).chain(password.as_deref());
            for part in parts.map(str::trim).filter(|part| part.len() >= shortest) {
                let quoted = serde_json::Value::from(part).to_string();
                let encoded = url::form_urlencoded::byte_serialize(part.as_bytes()).collect();
                forms.extend([part.into(), quoted[1..quoted.len() - 1].into(), encoded]);
            }
        }
        forms.sort_by(|one: &String, other| other.len().cmp(&one.len()).then_with(|| one.cmp(other)));
        forms.dedup();
        Self(forms)
    }

    pub fn mask(&self, text: &str) -> String {
        self.0.iter().fold(text.into(), |text: String, secret| text.replace(secret, MASK))
    }

    /// For text whose start was cut off, perhaps in the middle of a secret.
    pub fn mask_tail(&self, text: &str) -> String {
        let masked = self.mask(text);
        masked[masked.ceil_char_boundary(self.0.first().map_or(0, String::len))..].into()
    }
}
