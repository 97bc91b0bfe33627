//! What the page's script can ask. A request that shows or changes anything names the revision that the page has.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Query, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{delete, get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use super::bench::{Bench, Command};
use super::guard::Guard;
use super::intake::{self, Dropped, MAX_BYTES};
use super::orders::{self, Wanted};
use super::planned::Enquiry;
use super::refusal::{Refusal, unknown};
use super::{notices, views};
use crate::notation::{Problem, ProblemKind};
use crate::report::page;

/// The most bytes in a request that has no file.
const MAX_REQUEST: usize = 1 << 20;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

/// The page's scripts and styles.
const FILES: &[(&str, &str)] = &files![
    "api.js",
    "book.js",
    "changes.js",
    "dom.js",
    "faults.js",
    "fields.js",
    "files.js",
    "header.js",
    "history.js",
    "lines.js",
    "lists.js",
    "main.js",
    "notices.js",
    "orders.js",
    "plan.js",
    "plant.js",
    "publish.js",
    "quote.js",
    "reading.js",
    "roles.js",
    "running.js",
    "settings.js",
    "state.js",
    "tables.js",
    "tools.js",
    "welcome.js",
    "workbench.css"
];

type Shared = State<Arc<Bench>>;

#[derive(Deserialize)]
struct At {
    revision: u64,
}

pub(super) fn all(bench: Arc<Bench>, guard: Guard) -> Router {
    let drop = post(take_files).layer(DefaultBodyLimit::max(MAX_BYTES));
    Router::new()
        .route("/", get(Html(include_str!("page/index.html"))))
        .route("/page/{name}", get(file))
        .route("/published/{number}/{kind}", get(published))
        .route("/api/desk", get(show_desk))
        .route("/api/pulse", get(show_pulse))
        .route("/api/history", get(show_history))
        .route("/api/command", post(run_command))
        .route("/api/drop", drop.layer(middleware::from_fn(refuse_large)))
        .route("/api/book", get(show_book))
        .route("/api/outlook", get(show_outlook))
        .route("/api/plan", get(show_plan))
        .route("/api/search", delete(stop_search))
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

async fn show_desk(State(bench): Shared) -> Response {
    work(move || Ok(Json(views::desk(&bench, &bench.workspace.history())?))).await
}

/// Every tab asks for it all the time.
async fn show_pulse(State(bench): Shared) -> Json<Value> {
    Json(json!({
        "revision": bench.workspace.history().revision,
        "search": bench.planner.progress(),
        "trouble": bench.workspace.trouble(),
        "isSaving": bench.workspace.path().is_some(),
    }))
}

async fn show_history(State(bench): Shared) -> Json<Value> {
    Json(views::history(&bench.workspace.history()))
}

async fn run_command(
    State(bench): Shared,
    Query(at): Query<At>,
    Json(command): Json<Command>,
) -> Response {
    work(move || {
        let history = bench.run(at.revision, command)?;
        Ok(Json(views::desk(&bench, &history)?))
    })
    .await
}

#[derive(Deserialize)]
struct Manifest {
    /// In JSON: the name, the size and any role of each file. Their bytes follow each other in the body.
    files: String,
}

async fn take_files(
    State(bench): Shared,
    Query(at): Query<At>,
    Query(manifest): Query<Manifest>,
    mut body: Bytes,
) -> Response {
    work(move || {
        let listed: Vec<(String, usize, Option<String>)> =
            serde_json::from_str(&manifest.files).map_err(|_| unknown("list of files"))?;
        let mut drop = Vec::new();
        for (name, size, role) in listed {
            if size > body.len() {
                return Err(unknown("file").into());
            }
            drop.push(Dropped::new(&name, body.split_to(size), role));
        }
        let history = bench.take(at.revision, &drop)?;
        Ok(Json(views::desk(&bench, &history)?))
    })
    .await
}

/// Refuses a drop by its stated length, before any of it is read.
async fn refuse_large(request: Request, next: Next) -> Response {
    let stated = request.headers().get(header::CONTENT_LENGTH);
    match stated.and_then(|length| length.to_str().ok()?.parse::<u64>().ok()) {
        Some(length) if length > MAX_BYTES as u64 => {
            refusal(StatusCode::PAYLOAD_TOO_LARGE, &intake::too_large())
        }
        _ => next.run(request).await,
    }
}

/// A book or a plan that cannot be had is an answer like any other, and no failure of the request.
fn or_obstacle(view: Result<Value, impl Into<Refusal>>) -> Result<Json<Value>, Refusal> {
    match view.map_err(Into::into) {
        Err(Refusal::Problem(problem)) => {
            Ok(Json(json!({ "obstacle": notices::view(&problem.diagnostic) })))
        }
        view => view.map(Json),
    }
}

async fn show_book(State(bench): Shared, Query(at): Query<At>) -> Response {
    work(move || {
        let history = bench.workspace.at(at.revision)?;
        Ok(Json(bench.readings.of(history.desk(), &bench.workspace.files)?.view.clone()))
    })
    .await
}

async fn show_outlook(State(bench): Shared, Query(at): Query<At>) -> Response {
    work(move || or_obstacle(views::outlook(&bench, bench.workspace.at(at.revision)?.desk()))).await
}

async fn show_plan(State(bench): Shared, Query(at): Query<At>) -> Response {
    work(move || or_obstacle(bench.planned(at.revision).map(|planned| planned.view.clone()))).await
}

async fn stop_search(State(bench): Shared) -> Json<()> {
    bench.planner.stop();
    Json(())
}

async fn show_orders(
    State(bench): Shared,
    Query(at): Query<At>,
    Json(wanted): Json<Wanted>,
) -> Response {
    work(move || Ok(Json(orders::table(&bench.planned(at.revision)?.plan, &wanted)))).await
}

async fn quote(
    State(bench): Shared,
    Query(at): Query<At>,
    Json(enquiry): Json<Enquiry>,
) -> Response {
    work(move || Ok(Json(bench.planned(at.revision)?.quote(&enquiry)?))).await
}

/// The `kind` is `plant`, `book`, a table's key, or the extension of one of the plan's files.
async fn download(
    State(bench): Shared,
    Query(at): Query<At>,
    Path(kind): Path<String>,
) -> Response {
    work(move || {
        let history = bench.workspace.at(at.revision)?;
        let files = &bench.workspace.files;
        let desk = history.desk();
        let upload = match &desk.book {
            Some(book) if kind == "book" => Some(book),
            _ => desk.tables.get(&kind),
        };
        let bytes = if kind == "plant" {
            desk.plant_text(files)?.to_string().into()
        } else if let Some(upload) = upload {
            files.get(&upload.blob)?
        } else {
            bench.planned(at.revision)?.written(&kind)?.into()
        };
        Ok(([(header::CONTENT_DISPOSITION, "attachment")], bytes))
    })
    .await
}

/// A published plan's page or workbook. They are counted from 1.
async fn published(State(bench): Shared, Path((number, kind)): Path<(usize, String)>) -> Response {
    work(move || {
        let history = bench.workspace.history();
        let files = &bench.workspace.files;
        let plan = history.published.get(number.wrapping_sub(1)).ok_or_else(|| unknown("plan"))?;
        if kind == "workbook"
            && let Some(workbook) = &plan.workbook
        {
            let name = format!("attachment; filename=plan-{number}.xlsx");
            return Ok(
                ([(header::CONTENT_DISPOSITION, name)], files.get(workbook)?).into_response()
            );
        }
        // Its own script is inline, so it runs as a page of no site at all.
        let policy = format!("{}; frame-ancestors 'none'; sandbox allow-scripts", page::POLICY);
        Ok(([(header::CONTENT_SECURITY_POLICY, policy)], Html(files.get(&plan.page)?))
            .into_response())
    })
    .await
}

/// Runs `task` on a thread of its own, where neither its time nor a panic holds up other requests.
async fn work<T: IntoResponse>(
    task: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> Response {
    let answer = move || match task() {
        Ok(answer) => answer.into_response(),
        Err(Refusal::Problem(problem)) => refusal(StatusCode::UNPROCESSABLE_ENTITY, &problem),
        Err(Refusal::Question { text, answers }) => {
            let question = json!({ "kind": "question", "text": text, "answers": answers });
            (StatusCode::UNPROCESSABLE_ENTITY, Json(question)).into_response()
        }
        Err(Refusal::Stale) => {
            let finding = "that was not done, since the work has changed in another tab";
            let stale = ProblemKind::Setting.problem(finding, "this page now shows it as it is");
            refusal(StatusCode::CONFLICT, &stale)
        }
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
