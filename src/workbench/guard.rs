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
        let mut response =
            match guard.check(request.headers(), request.uri().query().unwrap_or_default()) {
                Ok(Pass::Cookie) => next.run(request).await,
                Ok(Pass::Token) => {
                    let cookie = format!(
                        "{}{}; Path=/; HttpOnly; SameSite=Strict",
                        guard.cookie_start(),
                        guard.token
                    );
                    ([(header::SET_COOKIE, cookie)], next.run(request).await).into_response()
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
        let is_led_here = all("sec-fetch-site").any(|site| !matches!(site, "same-origin" | "none"));

        let is_right = |given: &[u8]| bool::from(given.ct_eq(self.token.as_bytes()));
        let has_token = query
            .split('&')
            .filter_map(|pair| pair.strip_prefix("token="))
            .map(str::as_bytes)
            .any(is_right);
        // Another program on this machine may have set a cookie with any bytes in it.
        let (cookies, start) = (headers.get_all(header::COOKIE), self.cookie_start());
        let cookies = cookies.iter().flat_map(|all| all.as_bytes().split(|&byte| byte == b';'));
        let has_cookie = cookies
            .filter_map(|cookie| cookie.trim_ascii().strip_prefix(start.as_bytes()))
            .any(is_right);

        if is_foreign {
            Err("The workbench answers no other site.")
        } else if has_token {
            Ok(Pass::Token)
        } else if has_cookie && !is_led_here {
            Ok(Pass::Cookie)
        } else {
            Err("Open the whole address that `duely open` printed.")
        }
    }

    /// A browser shares its cookies among ports, and two workbenches may be open.
    fn cookie_start(&self) -> String {
        format!("duely-{}=", self.port)
    }
}

/// Any port will do, since a tunnel may change it.
fn is_loopback(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    matches!(name.map_or(host, |(name, _)| name), "127.0.0.1" | "localhost" | "[::1]")
}
