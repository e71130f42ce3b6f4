//! A compiled program, run as a child process so that no case can take the runner down.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::judge::Stop;
use crate::protocol;
use crate::suite::Class;

pub struct Worker<'p> {
    program: &'p Path,
    /// Gives the command its arguments and environment.
    prepare: fn(&mut Command),
    timeout: Duration,
    /// Started at the first request, and again after a crash or a time-out.
    process: Option<Process>,
}

struct Process {
    child: Child,
    requests: ChildStdin,
    answers: Receiver<Vec<Vec<u8>>>,
    /// Gives the last lines of standard error, where a panic leaves its message.
    last_words: JoinHandle<Vec<String>>,
}

impl<'p> Worker<'p> {
    pub fn new(program: &'p Path, timeout: Duration) -> Self {
        Self {
            program,
            prepare: |_| {},
            timeout,
            process: None,
        }
    }

    #[cfg(feature = "loaded")]
    pub fn prepared_by(mut self, prepare: fn(&mut Command)) -> Self {
        self.prepare = prepare;
        self
    }

    /// Whether the process that gave the last answer is still there.
    #[cfg(feature = "loaded")]
    pub fn is_running(&self) -> bool {
        self.process.is_some()
    }

    /// Sends a request, and gives the fields of the answer.
    pub fn ask(&mut self, request: &[&[u8]]) -> Result<Vec<Vec<u8>>, Stop> {
        let cannot_start =
            |error| Stop::Broken(format!("cannot run {}: {error}", self.program.display()));
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start(self.program, self.prepare).map_err(cannot_start)?,
        };
        let answer = match protocol::send(&mut process.requests, request) {
            Ok(()) => process.answers.recv_timeout(self.timeout),
            Err(_) => Err(RecvTimeoutError::Disconnected),
        };
        let mut fields = match answer {
            Ok(fields) => fields.into_iter(),
            Err(RecvTimeoutError::Timeout) => {
                process.stop();
                return Err(Stop::Broken(format!("timed out after {:?}", self.timeout)));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Stop::Broken(format!("crashed: {}", process.stop())));
            }
        };
        self.process = Some(process);
        let word = fields.next().unwrap_or_default();
        if word == protocol::DONE {
            return Ok(fields.collect());
        }
        let text = String::from_utf8_lossy(&fields.next().unwrap_or_default()).into_owned();
        Err(match &*word {
            protocol::SCHEMA_ERROR => Stop::Error(Class::SchemaDefinition, text),
            protocol::PROCESSING_ERROR => Stop::Error(Class::Processing, text),
            protocol::BROKEN => Stop::Broken(text),
            _ => Stop::Broken("the program gave an unknown answer".into()),
        })
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.process.take().map(Process::stop);
    }
}

impl Process {
    fn start(program: &Path, prepare: fn(&mut Command)) -> std::io::Result<Self> {
        let mut command = Command::new(program);
        prepare(&mut command);
        command.env_remove("RUST_BACKTRACE");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (Some(requests), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("all three are piped");
        };
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            while protocol::receive(&mut stdout).is_ok_and(|answer| sender.send(answer).is_ok()) {}
        });
        let last_words = thread::spawn(move || {
            let mut last = Vec::new();
            for line in BufReader::new(stderr).split(b'\n').map_while(Result::ok) {
                if !line.is_empty() && !line.starts_with(b"note:") {
                    last.drain(..last.len().saturating_sub(3));
                    last.push(String::from_utf8_lossy(&line).into_owned());
                }
            }
            last
        });
        Ok(Self {
            child,
            requests,
            answers,
            last_words,
        })
    }

    /// Ends the process if it still runs, and says how it ended.
    fn stop(mut self) -> String {
        // This fails only where the process has ended already.
        let _ = self.child.kill();
        let status = self
            .child
            .wait()
            .map_or_else(|error| error.to_string(), |status| status.to_string());
        match self.last_words.join() {
            Ok(lines) if !lines.is_empty() => lines.join(" "),
            _ => status,
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn outcome(program: &str) -> String {
        let mut worker = Worker::new(Path::new(program), Duration::from_millis(500));
        match worker.ask(&[b"hello"]) {
            Err(Stop::Broken(reason)) => reason,
            _ => panic!("{program} cannot answer"),
        }
    }

    #[test]
    fn a_program_that_ends_or_never_answers_breaks_the_case() {
        assert!(outcome("false").starts_with("crashed"));
        assert!(outcome("sort").starts_with("timed out"));
        assert!(outcome("/no/such/program").starts_with("cannot run"));
    }
}
