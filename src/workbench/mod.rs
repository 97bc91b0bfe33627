//! `duely open`: one page on the loopback address. It is a face on the library, and has no planning
//! rule of its own. Its routes are private.
//!
//! The [`Desk`] holds what the planner has given. [`Bench`] works out the book and the plan from it,
//! and `routes` answers the page's script, which is in `page/`.

mod bench;
mod desk;
mod guard;
mod notices;
mod orders;
mod planned;
mod plant_text;
mod reading;
mod routes;
mod shell;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use bench::Bench;
pub(crate) use desk::Desk;
use guard::Guard;

pub(crate) struct Workbench {
    listener: TcpListener,
    guard: Guard,
    desk: Desk,
}

impl Workbench {
    /// Listens on `port`, or on any free one for 0.
    pub fn new(desk: Desk, port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let guard = Guard::new(listener.local_addr()?.port())?;
        Ok(Self { listener, guard, desk })
    }

    /// The address that lets a browser in.
    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Answers requests until the process ends.
    pub fn serve(self) -> io::Result<()> {
        let routes = routes::all(Arc::new(Bench::new(self.desk)), self.guard);
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            use axum::serve::ListenerExt;

            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(listener.tap_io(|stream| drop(stream.set_nodelay(true))), routes).await
        })
    }
}
