//! Saving improvements beside a running search, which never waits for the disk.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

use fd_dag::Paths;
use fd_search::CenterOptions;

/// After a save, the writer rests this many times as long as the save took. Of the improvements
/// that come meanwhile, it then saves the last.
const REST: u32 = 9;

/// Runs `search` with `options` that hand its improvements to `save`, on another thread. The last
/// may be left out, since the caller saves the result.
pub(crate) fn saving<T>(
    options: CenterOptions,
    mut save: impl FnMut(Paths) + Send,
    search: impl FnOnce(&CenterOptions) -> T,
) -> T {
    const UNPOISONED: &str = "nothing panics under this lock";
    thread::scope(|scope| {
        let latest = Arc::new(Mutex::new(None));
        let (wake, woken) = mpsc::sync_channel(1);
        let left = latest.clone();
        let options = options.on_improvement(move |paths| {
            let paths = paths.clone();
            *left.lock().expect(UNPOISONED) = Some(paths);
            // If the channel is full, the writer is due to wake anyway.
            let _ = wake.try_send(());
        });
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            for () in woken {
                let (began, paths) = (Instant::now(), latest.lock().expect(UNPOISONED).take());
                paths.map(&mut save);
                if ended.recv_timeout(began.elapsed() * REST) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
            }
        });
        search(&options)
    })
}
