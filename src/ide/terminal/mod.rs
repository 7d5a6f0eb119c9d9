//! The real terminal: taking it, reading it, and giving it back on every way out.

mod abilities;
#[cfg(unix)]
mod decode;
#[cfg(unix)]
mod unix;
#[cfg(any(windows, test))]
mod windows;

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender};
use std::{env, mem, panic, process, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style, terminal};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use super::event::Event;
pub use abilities::abilities;
use abilities::is_linux_console;
#[cfg(unix)]
use unix::{Keyboard, watch_signals};
#[cfg(windows)]
use windows::{Keyboard, watch_signals};

/// Whether the terminal is in our modes, and so needs giving back.
static OURS: AtomicBool = AtomicBool::new(false);

fn is_ours() -> bool {
    OURS.load(Relaxed)
}

fn take_over(mouse: bool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    OURS.store(true, Relaxed);
    let mut out = io::stdout();
    execute!(out, EnterAlternateScreen)?;
    // An old Windows console has no bracketed paste.
    let _ = execute!(out, EnableBracketedPaste);
    if !mouse {
        Ok(())
    } else if cfg!(unix) {
        // Clicks, drags and the wheel only: crossterm would also ask for every movement.
        execute!(out, style::Print("\x1b[?1000h\x1b[?1002h\x1b[?1006h"))
    } else {
        execute!(out, crossterm::event::EnableMouseCapture)
    }
}

/// Each step is tried, since the terminal may be gone.
fn give_back() {
    if OURS.swap(false, Relaxed) {
        let mut out = io::stdout();
        let _ = execute!(out, DisableMouseCapture);
        let _ = execute!(out, DisableBracketedPaste);
        let _ = execute!(out, style::ResetColor, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// A panic of this thread gives the terminal back before it is reported. The panic of a session
/// is reported in the transcript, and must not be printed over the screen.
fn restore_on_panic() {
    let (owner, report) = (thread::current().id(), panic::take_hook());
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == owner {
            give_back();
        }
        if !is_ours() {
            report(panic);
        }
    }));
}

type Canvas = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Terminal {
    /// Never dropped: its destructor prints a complaint, and so panics, if the terminal is gone.
    canvas: mem::ManuallyDrop<Canvas>,
    keyboard: Option<Keyboard>,
    events: Sender<Event>,
    mouse: bool,
}

impl Terminal {
    pub fn open(events: Sender<Event>, mouse: bool) -> io::Result<Self> {
        // NO_COLOR is honoured by the view. crossterm's way would also drop bold and reverse.
        style::force_color_output(true);
        restore_on_panic();
        watch_signals(events.clone())?;
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let options = ratatui::TerminalOptions { viewport: ratatui::Viewport::Fixed(size()) };
        let canvas = mem::ManuallyDrop::new(Canvas::with_options(backend, options)?);
        let mut terminal = Self { canvas, keyboard: None, events, mouse };
        terminal.resume()?;
        Ok(terminal)
    }

    fn resume(&mut self) -> io::Result<()> {
        take_over(self.mouse)?;
        self.keyboard = Some(Keyboard::start(self.events.clone())?);
        self.refresh()
    }

    /// Makes the next frame be drawn in full, at the terminal's present size.
    pub fn refresh(&mut self) -> io::Result<()> {
        self.canvas.resize(size())
    }

    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.canvas.draw(paint).map(drop)
    }

    pub fn beep(&mut self) -> io::Result<()> {
        execute!(io::stdout(), style::Print('\x07'))
    }

    /// Offers text to the system clipboard, by OSC 52. The Linux console would print the request.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        if is_linux_console() {
            return Ok(());
        }
        execute!(
            io::stdout(),
            style::Print(format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text)))
        )
    }

    /// Lends the terminal to a shell. The inner result says whether the shell could be run.
    pub fn shell(&mut self, events: &Receiver<Event>) -> io::Result<io::Result<()>> {
        let (variable, fallback) = if cfg!(unix) { ("SHELL", "sh") } else { ("COMSPEC", "cmd") };
        let shell = env::var_os(variable).filter(|name| !name.is_empty());
        self.keyboard = None;
        give_back();
        writeln!(io::stdout(), "Type `exit' to return to the editor.")?;
        let outcome = process::Command::new(shell.unwrap_or(fallback.into())).status();
        if outcome.is_ok() {
            write!(io::stdout(), "Press any key to continue.")?;
            terminal::enable_raw_mode()?;
            io::stdout().flush()?;
            let keyboard = Keyboard::start(self.events.clone())?;
            let event = events.iter().find(|event| matches!(event, Event::Key(_) | Event::Closed));
            drop(keyboard);
            let _ = self
                .events
                .send(event.filter(|event| *event == Event::Closed).unwrap_or(Event::Wake));
            let _ = write!(io::stdout(), "\r\n");
        }
        self.resume()?;
        Ok(outcome.map(drop))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.keyboard = None;
        give_back();
    }
}

/// A terminal that tells no size, as on a serial line, is taken to be the classic one.
fn size() -> ratatui::layout::Rect {
    let told = terminal::size().ok().filter(|&(width, height)| width > 0 && height > 0);
    let (width, height) = told.unwrap_or((80, 24));
    ratatui::layout::Rect::new(0, 0, width, height)
}
