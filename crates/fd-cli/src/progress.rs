//! Progress on a terminal. Work that is quick shows none.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;
use std::{fmt, io};

use console::Term;
use fd_search::{Options, Progress};
use indicatif::{
    HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle, TermLike,
};

use crate::terminal;

const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Runs one solve with `options`, and shows its bounds closing.
pub(crate) fn closing_bounds<T>(options: Options, solve: impl FnOnce(&Options) -> T) -> T {
    closing_bounds_on("distance", options, solve)
}

/// The same for bounds on something else than the distance.
pub(crate) fn closing_bounds_on<T>(
    what: &'static str,
    options: Options,
    solve: impl FnOnce(&Options) -> T,
) -> T {
    let bar = spinner("solving");
    let shown = bar.clone();
    let options = options.progress(move |Progress { lower_bound, upper_bound, .. }| {
        let gap = upper_bound.saturating_sub(lower_bound);
        shown.set_message(format!("{lower_bound} <= {what} <= {upper_bound}, gap {gap}"));
    });
    showing(&bar, || solve(&options))
}

pub(crate) fn spinner(message: &'static str) -> ProgressBar {
    hidden_bar(None, "{spinner:.cyan} {elapsed_precise}  {msg}").with_message(message)
}

/// A bar over so many pairs, with the time left.
pub(crate) fn pairs_bar(pairs: usize) -> ProgressBar {
    let template = "{bar:30.cyan} {human_pos}/{human_len} pairs, {left}{msg}";
    let bar = hidden_bar(Some(pairs as u64), template);
    let left = |state: &ProgressState, out: &mut dyn fmt::Write| {
        let _ = match state.pos() {
            0 => write!(out, "time left unknown"),
            _ => write!(out, "{:#} left", HumanDuration(state.eta())),
        };
    };
    let style = bar.style().with_key("left", left);
    bar.with_style(style)
}

fn hidden_bar(length: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are well formed");
    ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden()).with_style(style)
}

/// Runs `work`, shows `bar` if it lasts, and clears the bar at the end.
pub(crate) fn showing<T>(bar: &ProgressBar, work: impl FnOnce() -> T) -> T {
    if !terminal::shows_progress() {
        return work();
    }
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let outlasts = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if outlasts(DELAY) {
                let screen = WithMargin(Term::buffered_stderr());
                bar.set_draw_target(ProgressDrawTarget::term_like_with_hz(Box::new(screen), 20));
                while outlasts(TICK) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        work()
    })
}

/// The terminal without its last columns. A bar is padded to the full width, so the `^C` that the
/// terminal echoes would start a new line, and the wrong line would be cleared.
#[derive(Debug)]
struct WithMargin(Term);

impl TermLike for WithMargin {
    fn width(&self) -> u16 {
        self.0.size().1.saturating_sub(6).max(1)
    }

    fn move_cursor_up(&self, lines: usize) -> io::Result<()> {
        self.0.move_cursor_up(lines)
    }

    fn move_cursor_down(&self, lines: usize) -> io::Result<()> {
        self.0.move_cursor_down(lines)
    }

    fn move_cursor_right(&self, columns: usize) -> io::Result<()> {
        self.0.move_cursor_right(columns)
    }

    fn move_cursor_left(&self, columns: usize) -> io::Result<()> {
        self.0.move_cursor_left(columns)
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.0.write_line(text)
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.0.write_str(text)
    }

    fn clear_line(&self) -> io::Result<()> {
        self.0.clear_line()
    }

    fn flush(&self) -> io::Result<()> {
        self.0.flush()
    }
}
