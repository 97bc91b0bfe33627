//! Lets no one in but the browser that was given the printed URL.
//!
//! | against | every request needs |
//! | --- | --- |
//! | another user or program on this machine | the token, or the cookie that it earns |
//! | another site whose name resolves to this machine | a loopback `Host` |
//! | another site's page, or one on another port | no `Origin` but ours, and no sign from the browser that it is from one |

use std::io;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;

/// The page can run and load only what this server sends, and no other page can frame it.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const ON_EVERY_ANSWER: [(&str, &str); 5] = [
    ("content-security-policy", POLICY),
    ("cache-control", "no-store"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

#[derive(Clone)]
pub(super) struct Guard {
    port: u16,
    token: String,
}

enum Pass {
    Token,
    Cookie,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(bytes)) })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    pub async fn admit(State(guard): State<Self>, request: Request, next: Next) -> Response {
        let query = request.uri().query().unwrap_or_default();
        let mut response = match guard.check(request.headers(), query) {
            Ok(Pass::Cookie) => next.run(request).await,
            Ok(Pass::Token) => {
                ([(header::SET_COOKIE, guard.cookie())], next.run(request).await).into_response()
            }
            Err(why) => (StatusCode::FORBIDDEN, why).into_response(),
        };
        for (name, value) in ON_EVERY_ANSWER {
            response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
        }
        response
    }

    fn check(&self, headers: &HeaderMap, query: &str) -> Result<Pass, &'static str> {
        let all = |name: &str| {
            headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or("?"))
        };
        let host = match all("host").collect::<Vec<_>>()[..] {
            [host] if is_loopback(host) => host,
            _ => return Err("The workbench answers only to a loopback address."),
        };
        let is_foreign = all("origin").any(|origin| origin.strip_prefix("http://") != Some(host));
        let is_from_another_page =
            all("sec-fetch-site").any(|site| !matches!(site, "same-origin" | "none"));

        if is_foreign {
            Err("The workbench answers no other site.")
        } else if self.has_token(query) {
            Ok(Pass::Token)
        } else if self.has_cookie(headers) && !is_from_another_page {
            Ok(Pass::Cookie)
        } else {
            Err("Open the whole address that `duely open` printed.")
        }
    }

    fn has_token(&self, query: &str) -> bool {
        let mut tokens = query.split('&').filter_map(|pair| pair.strip_prefix("token="));
        tokens.any(|token| self.is_token(token.as_bytes()))
    }

    /// Cookies are read as bytes, since another program on this machine may have set one that is no text.
    fn has_cookie(&self, headers: &HeaderMap) -> bool {
        let start = self.cookie_start();
        headers
            .get_all(header::COOKIE)
            .iter()
            .flat_map(|cookies| cookies.as_bytes().split(|&byte| byte == b';'))
            .filter_map(|cookie| cookie.trim_ascii().strip_prefix(start.as_bytes()))
            .any(|token| self.is_token(token))
    }

    fn is_token(&self, given: &[u8]) -> bool {
        given.ct_eq(self.token.as_bytes()).into()
    }

    fn cookie(&self) -> String {
        format!("{}{}; Path=/; HttpOnly; SameSite=Strict", self.cookie_start(), self.token)
    }

    /// A browser shares its cookies among ports, and two workbenches may be open.
    fn cookie_start(&self) -> String {
        format!("duely-{}=", self.port)
    }
}

/// Any port will do, since a tunnel may change it.
fn is_loopback(host: &str) -> bool {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    matches!(name, "127.0.0.1" | "localhost" | "[::1]")
}
