//! `duely open`: one page on the loopback address. It is a face on the library, and has no planning
//! rule of its own. Its routes are private.
//!
//! A `Desk` is all that one plan is made from, and the [`Workspace`] is a history of desks. `edits` and `intake`
//! make the next desk, `planner` gives each its plan, and `routes` answers the page's script, which is in `page/`.

mod bench;
mod context;
mod desk;
mod edits;
mod guard;
mod intake;
mod notices;
mod orders;
mod planned;
mod planner;
mod plant_text;
mod reading;
mod refusal;
mod routes;
mod shell;
mod views;
mod words;
mod workspace;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) use bench::Bench;
use guard::Guard;
pub(crate) use workspace::Workspace;

pub(crate) struct Server {
    listener: TcpListener,
    guard: Guard,
}

impl Server {
    /// Listens on `port`, or on any free one for 0.
    pub fn new(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let guard = Guard::new(listener.local_addr()?.port())?;
        Ok(Self { listener, guard })
    }

    /// The address that lets a browser in.
    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Answers requests until the process ends.
    pub fn serve(self, bench: Bench) -> io::Result<()> {
        let routes = routes::all(Arc::new(bench), self.guard);
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            use axum::serve::ListenerExt;

            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            let listener = listener.tap_io(|stream| {
                let _ = stream.set_nodelay(true);
            });
            axum::serve(listener, routes).await
        })
    }
}

/// Nothing here is left half changed by a panic, so one request's does not spoil the next.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
