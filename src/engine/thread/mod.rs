//! A session on a thread of its own, for a front end that must stay responsive.
//!
//! The session leaves [`Message`]s in a bounded mailbox and blocks when it is full, so an endless
//! `print` can neither starve the keyboard nor fill memory. Whatever crosses between the threads
//! is kept off the session's memory count.

mod capture;

use std::any::Any;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::{Diagnostic, Host, Input, Inspect, Language, Pick, Prompt, Settings, Tone};
use crate::graphics::Change;
use crate::limits::{self, Signal, Stop, unmetered};

/// Small enough for the front end to take in within a frame.
const MAILBOX_BYTES: usize = 64 << 10;
/// What a message weighs apart from its text.
const MESSAGE_BYTES: usize = 16;
/// How long the front end will block for an answer, or for the session to close its files.
const PATIENCE: Duration = Duration::from_secs(2);

/// What a session tells its front end, in order.
#[derive(Debug)]
pub enum Message {
    Text(Tone, String),
    Draw(Change),
    Failure(Diagnostic),
    Advice(String),
    Edit(PathBuf),
    /// A shell command has ended. It may have written to the terminal directly.
    CommandEnded,
    /// To be answered by [`Reply::Input`].
    Prompt(Prompt),
    /// To be answered by [`Reply::Stay`], or by dropping the [`Interpreter`].
    ConfirmQuit,
    /// To be answered by [`Reply::Point`].
    PickPoint,
    /// To be answered by [`Reply::FileName`].
    AskFileName,
    /// The session is over: by itself, or by a panic with this text.
    Ended(Option<String>),
}

#[derive(Debug)]
pub enum Reply {
    Input(Input),
    Stay,
    Point(Pick),
    FileName(Option<String>),
}

type Question = Box<dyn FnOnce(&dyn Inspect) + Send>;

enum Request {
    Reply(Reply),
    Question(Question),
    /// The signal was raised.
    Nudge,
}

#[derive(Default)]
struct Pile {
    messages: Vec<Message>,
    bytes: usize,
    /// The front end has been woken, or has promised to look again.
    expected: bool,
    closed: bool,
}

#[derive(Default)]
struct Mailbox {
    pile: Mutex<Pile>,
    emptied: Condvar,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Pile> {
        self.pile.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The front end's handle on a session. Dropping it ends the session.
pub struct Interpreter {
    signal: Signal,
    mailbox: Arc<Mailbox>,
    requests: Sender<Request>,
    /// Disconnects when the thread ends.
    alive: Receiver<()>,
    interrupted: bool,
}

impl Interpreter {
    /// Starts a session, which calls `wake` when there is reason to [`take`](Self::take).
    pub fn start(
        language: &'static dyn Language,
        settings: Settings,
        memory_limit: usize,
        wake: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let signal = Signal::new();
        let mailbox = Arc::<Mailbox>::default();
        let (requests, inbox) = mpsc::channel();
        let (life, alive) = mpsc::channel();
        let mut host = ThreadHost { mailbox: mailbox.clone(), inbox, wake: Box::new(wake) };
        thread::Builder::new().name("interpreter".into()).stack_size(super::SESSION_STACK).spawn(
            move || {
                limits::attach(signal, memory_limit);
                let run = AssertUnwindSafe(|| language.run(&settings, &mut host));
                let panic = panic::catch_unwind(run).err().map(panic_text);
                host.tell(Haste::Now, || Message::Ended(panic));
                drop::<Sender<()>>(life);
            },
        )?;
        Ok(Self { signal, mailbox, requests, alive, interrupted: false })
    }

    /// The messages so far. If there are any, the caller must look again soon, and may not be
    /// woken: that is how output comes to be batched.
    pub fn take(&mut self) -> Vec<Message> {
        let mut pile = self.mailbox.lock();
        let mut messages = mem::take(&mut pile.messages);
        pile.bytes = 0;
        pile.expected = !matches!(messages.last(), None | Some(Message::Prompt(_)));
        drop(pile);
        self.mailbox.emptied.notify_one();
        // An interrupt that came too late for the computation is delivered at its prompt.
        if matches!(messages.last(), Some(Message::Prompt(_)))
            && mem::take(&mut self.interrupted)
            && self.signal.is_raised()
        {
            messages.pop();
            self.reply(Reply::Input(Input::Interrupt));
        }
        messages
    }

    pub fn reply(&self, reply: Reply) {
        self.request(Request::Reply(reply));
    }

    /// Stops what is running. A session at a prompt takes [`Input::Interrupt`] instead.
    pub fn interrupt(&mut self) {
        self.interrupted = true;
        self.signal.interrupt();
        self.request(Request::Nudge);
    }

    /// Puts a question to a session that waits at a prompt.
    pub fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&dyn Inspect) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, answer) = mpsc::sync_channel(1);
        let ask = move |session: &dyn Inspect| drop(sender.send(question(session)));
        self.request(Request::Question(Box::new(ask)));
        answer.recv_timeout(PATIENCE).ok()
    }

    fn request(&self, request: Request) {
        // A session that is gone has said so in its last message.
        let _ = self.requests.send(request);
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        self.signal.shut_down();
        self.mailbox.lock().closed = true;
        self.mailbox.emptied.notify_one();
        self.requests = mpsc::channel().0;
        let _ = self.alive.recv_timeout(PATIENCE);
    }
}

fn panic_text(payload: Box<dyn Any + Send>) -> String {
    let literal = payload.downcast_ref::<&str>().copied();
    literal.or(payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("unknown").to_owned()
}

#[derive(PartialEq)]
enum Haste {
    Now,
    WithTheBatch,
}

struct ThreadHost {
    mailbox: Arc<Mailbox>,
    inbox: Receiver<Request>,
    wake: Box<dyn Fn() + Send>,
}

impl ThreadHost {
    fn post(&self, haste: Haste, bytes: usize, add: impl FnOnce(&mut Vec<Message>)) {
        unmetered(|| {
            let full = |pile: &mut Pile| pile.bytes >= MAILBOX_BYTES && !pile.closed;
            let pile = self.mailbox.emptied.wait_while(self.mailbox.lock(), full);
            let mut pile = pile.unwrap_or_else(PoisonError::into_inner);
            if pile.closed {
                return;
            }
            add(&mut pile.messages);
            pile.bytes += bytes;
            let expected = mem::replace(&mut pile.expected, true);
            let due = !expected || haste == Haste::Now || full(&mut pile);
            drop(pile);
            if due {
                (self.wake)();
            }
        });
    }

    fn tell(&self, haste: Haste, message: impl FnOnce() -> Message) {
        self.post(haste, MESSAGE_BYTES, |messages| messages.push(message()));
    }

    /// Sends `message` and waits for the reply, unless the session is stopped first.
    fn consult(&self, message: Message) -> Result<Reply, Stop> {
        self.tell(Haste::Now, || message);
        loop {
            match unmetered(|| self.inbox.recv()) {
                Ok(Request::Reply(reply)) => return Ok(reply),
                Ok(_) => limits::poll()?,
                Err(_) => return Err(Stop::Shutdown),
            }
        }
    }
}

/// A copy of `text` that counts against the session, which will free it.
fn adopt(text: String) -> String {
    let copy = text.clone();
    unmetered(|| drop(text));
    copy
}

impl Host for ThreadHost {
    fn write(&mut self, tone: Tone, mut text: &str) {
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(MAILBOX_BYTES));
            self.post(Haste::WithTheBatch, piece.len(), |messages| match messages.last_mut() {
                Some(Message::Text(last, batch)) if *last == tone => batch.push_str(piece),
                _ => messages.push(Message::Text(tone, piece.to_owned())),
            });
            text = rest;
        }
    }

    fn read_line(&mut self, prompt: &Prompt, session: &dyn Inspect) -> Input {
        self.tell(Haste::Now, || Message::Prompt(prompt.clone()));
        loop {
            match unmetered(|| self.inbox.recv()) {
                Ok(Request::Question(question)) => unmetered(|| question(session)),
                Ok(Request::Reply(Reply::Input(Input::Line(line, origin)))) => {
                    return Input::Line(adopt(line), origin);
                }
                Ok(Request::Reply(Reply::Input(Input::Interrupt))) => {
                    // The flag may be up as well, and the interrupt must count once.
                    let _ = limits::poll();
                    return Input::Interrupt;
                }
                Ok(Request::Reply(Reply::Input(Input::End))) | Err(_) => return Input::End,
                Ok(_) => {}
            }
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.tell(Haste::WithTheBatch, || Message::Failure(diagnostic.clone()));
    }

    fn advise(&mut self, hint: String) {
        self.tell(Haste::WithTheBatch, || Message::Advice(hint.clone()));
    }

    fn shell(&mut self, command: &str) -> io::Result<()> {
        let result = unmetered(|| capture::run(command, |text| self.write(Tone::Result, text)));
        self.tell(Haste::WithTheBatch, || Message::CommandEnded);
        result
    }

    fn edit(&mut self, path: &Path) -> io::Result<()> {
        self.tell(Haste::WithTheBatch, || Message::Edit(path.to_owned()));
        Ok(())
    }

    fn pause(&mut self, time: Duration) -> Result<(), Stop> {
        self.post(Haste::Now, 0, |_| ());
        let start = Instant::now();
        loop {
            limits::poll()?;
            match unmetered(|| self.inbox.recv_timeout(time.saturating_sub(start.elapsed()))) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => return Ok(()),
                Err(RecvTimeoutError::Disconnected) => return Err(Stop::Shutdown),
            }
        }
    }

    fn confirm_quit(&mut self) -> bool {
        matches!(self.consult(Message::ConfirmQuit), Err(Stop::Shutdown))
    }

    fn draw(&mut self, change: &Change) {
        self.tell(Haste::WithTheBatch, || Message::Draw(change.clone()));
    }

    fn pick_point(&mut self) -> Result<Option<Pick>, Stop> {
        match self.consult(Message::PickPoint)? {
            Reply::Point(pick) => Ok(Some(pick)),
            _ => Ok(None),
        }
    }

    fn ask_file_name(&mut self) -> Option<String> {
        match self.consult(Message::AskFileName) {
            Ok(Reply::FileName(name)) => name.map(adopt),
            _ => None,
        }
    }
}
