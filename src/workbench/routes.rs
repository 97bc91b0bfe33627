//! What the page's script can ask.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Query, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post, put};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use super::bench::Bench;
use super::desk::{self, Choices, Desk, MAX_FILE, Upload};
use super::guard::Guard;
use super::notices;
use super::orders::{self, Wanted};
use super::planned::Question;
use super::plant_text;
use crate::notation::{Problem, ProblemKind};
use crate::report::page;
use crate::settings::{Section, Setting, Takes};

/// The most bytes in a request that is no file. It is the limit of a plant file.
const MAX_REQUEST: usize = 16 << 20;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

/// The page's scripts and styles.
const FILES: &[(&str, &str)] = &files![
    "api.js",
    "book.js",
    "changes.js",
    "dom.js",
    "fields.js",
    "files.js",
    "main.js",
    "notices.js",
    "orders.js",
    "plan.js",
    "plant.js",
    "reading.js",
    "roles.js",
    "save.js",
    "state.js",
    "tables.js",
    "tools.js",
    "workbench.css"
];

type Shared = State<Arc<Bench>>;

pub(super) fn all(bench: Arc<Bench>, guard: Guard) -> Router {
    let upload = put(take_file).layer(DefaultBodyLimit::max(MAX_FILE));
    Router::new()
        .route("/", get(Html(include_str!("page/index.html"))))
        .route("/page/{name}", get(file))
        .route("/api/desk", get(show_desk).put(choose))
        .route("/api/files/{role}", upload.layer(middleware::from_fn(refuse_large)))
        .route("/api/example", post(take_example))
        .route("/api/book", get(show_book))
        .route("/api/plan", get(show_plan))
        .route("/api/search", get(show_progress).delete(stop_search))
        .route("/api/orders", post(show_orders))
        .route("/api/quote", post(quote))
        .route("/api/download/{kind}", get(download))
        .layer(DefaultBodyLimit::max(MAX_REQUEST))
        .layer(middleware::from_fn_with_state(guard, Guard::admit))
        .with_state(bench)
}

async fn file(Path(name): Path<String>) -> Response {
    let kind = if name.ends_with(".js") {
        "text/javascript; charset=utf-8"
    } else {
        "text/css; charset=utf-8"
    };
    let mut files = FILES.iter().chain(&[("page.css", page::STYLE)]);
    match files.find(|(known, _)| *known == name) {
        Some(&(_, text)) => ([(header::CONTENT_TYPE, kind)], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

fn desk_view(desk: &Desk) -> Value {
    let book = desk.book.as_ref().map(|file| &file.name);
    let view = |setting: Setting| {
        let row = setting.row();
        let is_column = matches!(row.takes, Takes::Column | Takes::Columns);
        json!({ "key": setting.key(), "label": row.label, "isOfBook": row.section == Section::Book, "isColumn": is_column, "isList": setting.is_list() })
    };
    let settings: Value = Setting::all().map(view).collect();
    json!({ "choices": desk.choices, "book": book, "isExample": desk.is_example, "mostBytes": MAX_FILE, "settings": settings })
}

async fn show_desk(State(bench): Shared) -> Response {
    work(move || Ok(Json(desk_view(&bench.desk())))).await
}

async fn choose(State(bench): Shared, Json(choices): Json<Choices>) -> Response {
    let replace = |desk: &mut Desk| {
        desk.choices = choices;
        Ok(Json(Value::Null))
    };
    work(move || bench.change(replace)).await
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

async fn take_file(
    State(bench): Shared,
    Path(role): Path<String>,
    Query(file): Query<Named>,
    bytes: Bytes,
) -> Response {
    work(move || bench.change(|desk| desk.take(&role, Upload::new(&file.name, bytes))).map(Json))
        .await
}

/// Refuses a file by its stated length, before any of it is read.
async fn refuse_large(request: Request, next: Next) -> Response {
    let stated = request.headers().get(header::CONTENT_LENGTH);
    match stated.and_then(|length| length.to_str().ok()?.parse::<u64>().ok()) {
        Some(length) if length > MAX_FILE as u64 => {
            refusal(StatusCode::PAYLOAD_TOO_LARGE, &desk::too_large())
        }
        _ => next.run(request).await,
    }
}

async fn take_example(State(bench): Shared) -> Response {
    let replace = |desk: &mut Desk| Desk::example().map(|example| *desk = example).map(Json);
    work(move || bench.change(replace)).await
}

/// A book or a plan that cannot be had is an answer like any other, and no failure of the request.
fn or_notice(view: Result<Value, Problem>) -> Result<Json<Value>, Problem> {
    Ok(Json(
        view.unwrap_or_else(|problem| json!({ "notices": [notices::view(&problem.diagnostic)] })),
    ))
}

async fn show_book(State(bench): Shared) -> Response {
    work(move || or_notice(bench.reading(&bench.desk()).map(|reading| reading.view.clone()))).await
}

async fn show_plan(State(bench): Shared) -> Response {
    work(move || or_notice(bench.planned().map(|planned| planned.view.clone()))).await
}

async fn show_progress(State(bench): Shared) -> Json<Value> {
    Json(bench.progress())
}

async fn stop_search(State(bench): Shared) -> Json<()> {
    bench.stop();
    Json(())
}

async fn show_orders(State(bench): Shared, Json(wanted): Json<Wanted>) -> Response {
    work(move || Ok(Json(orders::table(&bench.planned()?.plan, &wanted)))).await
}

async fn quote(State(bench): Shared, Json(question): Json<Question>) -> Response {
    work(move || or_notice(bench.planned().and_then(|planned| planned.quote(&question)))).await
}

async fn download(State(bench): Shared, Path(kind): Path<String>) -> Response {
    work(move || {
        let bytes: Bytes = match &kind[..] {
            "toml" => plant_text::to_toml(&bench.desk().choices.plant).into(),
            "book" => bench.reading(&bench.desk())?.file.bytes.clone(),
            extension => bench.planned()?.written(extension).map(Bytes::from).map_err(|error| {
                ProblemKind::Limit.problem(
                    format!("the plan cannot be written: {error}"),
                    "take it as JSON or CSV",
                )
            })?,
        };
        Ok(([(header::CONTENT_DISPOSITION, "attachment")], bytes))
    })
    .await
}

/// Runs `task` on a thread of its own, where neither its time nor a panic holds up other requests.
async fn work<T: IntoResponse>(
    task: impl FnOnce() -> Result<T, Problem> + Send + 'static,
) -> Response {
    let answer = move || match task() {
        Ok(answer) => answer.into_response(),
        Err(problem) => refusal(StatusCode::UNPROCESSABLE_ENTITY, &problem),
    };
    tokio::task::spawn_blocking(answer).await.unwrap_or_else(|_| {
        let fault = ProblemKind::Unreadable
            .problem("duely failed on this input", "undo the last step, or save the file anew");
        refusal(StatusCode::INTERNAL_SERVER_ERROR, &fault)
    })
}

fn refusal(status: StatusCode, problem: &Problem) -> Response {
    (status, Json(notices::view(&problem.diagnostic))).into_response()
}
