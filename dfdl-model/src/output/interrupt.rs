//! Removes unfinished files when a signal ends the process.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

type PartialFiles = MutexGuard<'static, Vec<PathBuf>>;

static PARTIAL_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Set by the signal handler itself, before the thread that cleans up has woken.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The files to remove. A signal takes effect only when nobody holds them.
pub(super) fn partial_files() -> PartialFiles {
    PARTIAL_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Holds signals off, unless one has come. Ctrl-C also ends the program that feeds a pipe, and the
/// early end of the input must not pass for success.
pub(super) fn unless_interrupted() -> io::Result<PartialFiles> {
    let files = partial_files();
    if INTERRUPTED.load(Ordering::SeqCst) {
        return Err(io::Error::other("interrupted by a signal"));
    }
    Ok(files)
}

/// From now on, a signal such as Ctrl-C removes unfinished files before it ends the process. This
/// is for a command's `main`, since a library must leave signals alone. It acts only on Unix.
#[cfg(feature = "signals")]
pub fn clean_up_on_signals() {
    #[cfg(unix)]
    {
        static STARTED: std::sync::Once = std::sync::Once::new();
        // Without a thread to spare, the command still works.
        STARTED.call_once(|| drop(unix::watch()));
    }
}

#[cfg(all(feature = "signals", unix))]
mod unix {
    use std::ffi::c_int;
    use std::sync::Arc;
    use std::{fs, io, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use signal_hook::{flag, low_level};

    pub fn watch() -> io::Result<()> {
        let mut signals = Signals::new([0; 0])?;
        let handle = signals.handle();
        thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                let files = super::partial_files();
                for path in files.iter() {
                    let _ = fs::remove_file(path);
                }
                let _ = low_level::emulate_default_handler(signal);
            }
        })?;
        let ignored = ignored();
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ] {
            if ignored & bit(signal) == 0 {
                handle.add_signal(signal)?;
                flag::register(signal, Arc::clone(&super::INTERRUPTED))?;
            }
        }
        Ok(())
    }

    fn bit(signal: c_int) -> u64 {
        1 << (signal - 1)
    }

    /// The signals that the process was started to ignore, as by `nohup`. Only Linux tells, so
    /// elsewhere a hang-up is left alone.
    fn ignored() -> u64 {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
            .unwrap_or(bit(SIGHUP))
    }
}
