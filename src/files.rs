//! The file system: inputs that are read whole, and outputs that are replaced whole or not at all.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::formats::{self, Cause, Loaded, ReadError, ReadOptions, TOO_LARGE};
use crate::problem::limits::MAX_FILE_BYTES;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write: {source}", path.display())]
pub struct OutputError {
    pub path: PathBuf,
    pub source: io::Error,
}

/// Whether a path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether two paths lead to one regular file that exists.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|_| !is_standard_stream(path));
    real(one).is_some_and(|path| path.is_file() && Some(path) == real(other))
}

/// The one instance or packing in a file, read with no flags.
pub fn read_file(path: &Path) -> Result<Loaded, ReadError> {
    read_all(path, &ReadOptions::default(), false).remove(0).1
}

/// As [`formats::read`], for the file at `path`.
pub fn read_all(
    path: &Path,
    options: &ReadOptions,
    takes_several: bool,
) -> Vec<(String, Result<Loaded, ReadError>)> {
    let open: fn(&Path) -> _ = |path| path.is_file().then(|| read_bytes(path));
    let open_beside = (!is_standard_stream(path)).then_some(open);
    let options = ReadOptions { open_beside, ..options.clone() };
    match read_bytes(path) {
        Ok(bytes) => formats::read(bytes, path, &options, takes_several),
        Err(cause) => vec![(path.display().to_string(), Err(cause.in_file(path.display())))],
    }
}

/// The bytes of a file, or of standard input for `-`.
fn read_bytes(path: &Path) -> Result<Vec<u8>, Cause> {
    let (source, size): (Box<dyn Read>, u64) = if is_standard_stream(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > MAX_FILE_BYTES {
        return Err(TOO_LARGE);
    }
    let mut bytes = Vec::with_capacity(size as usize);
    // A pipe has no size to check beforehand.
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(TOO_LARGE);
    }
    Ok(bytes)
}

/// Streams `fill` into a temporary file and renames it to `path`. A failure keeps the old file.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), OutputError> {
    let written = if is_standard_stream(path) {
        fill_buffered(io::stdout().lock(), fill)
    } else if is_stream(path) {
        File::options().append(true).open(path).and_then(|stream| fill_buffered(stream, fill))
    } else {
        replace(path, fill)
    };
    // A reader such as `head` may leave early, and that is no fault.
    let written = written.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(error),
    });
    written.map_err(|source| OutputError { path: path.to_owned(), source })
}

/// Fails now if `path` could not be written later, so that long work is not lost.
pub fn check_writable(path: &Path) -> Result<(), OutputError> {
    let checked = if path.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else if is_standard_stream(path) || is_stream(path) {
        Ok(())
    } else {
        tempfile::tempfile_in(folder_of(&final_target(path))).map(drop)
    };
    checked.map_err(|source| OutputError { path: path.to_owned(), source })
}

thread_local! {
    /// Once this flag is set, the thread's writes fail. Work that its caller has walked away from
    /// then replaces no file behind the caller's back.
    pub static STOP_WRITING: RefCell<Arc<AtomicBool>> = RefCell::default();
}

/// A sink that obeys [`STOP_WRITING`].
struct Stoppable<W>(W);

impl<W> Stoppable<W> {
    fn sink(&mut self) -> io::Result<&mut W> {
        match STOP_WRITING.with_borrow(|flag| flag.load(Ordering::Relaxed)) {
            true => Err(io::Error::other("the work was interrupted")),
            false => Ok(&mut self.0),
        }
    }
}

impl<W: Write> Write for Stoppable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink()?.flush()
    }
}

fn fill_buffered(
    sink: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, Stoppable(sink));
    fill(&mut buffered)?;
    buffered.flush()
}

/// Whether a path is a pipe, a device or an open descriptor, which is written to and not replaced.
pub fn is_stream(path: &Path) -> bool {
    // /dev/stdout may lead to a regular file, which the shell has open and may be appending to.
    let is_descriptor = |link: PathBuf| {
        let folder = fs::canonicalize(folder_of(&link)).unwrap_or_default();
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
        || links(path).any(is_descriptor)
}

/// The path, and each that its symbolic links lead to in turn. The last need not exist.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40)
}

fn final_target(path: &Path) -> PathBuf {
    links(path).last().unwrap_or_default()
}

/// Copies a file to a free name beside it, such as `parts.original.csv`, and gives that.
pub fn keep_original(path: &Path) -> Result<PathBuf, OutputError> {
    let mut number = 1;
    loop {
        let tag = if number == 1 { "original".into() } else { format!("original-{number}") };
        let copy =
            path.with_extension(tag).with_added_extension(path.extension().unwrap_or_default());
        let copied = File::create_new(&copy).and_then(|_| fs::copy(path, &copy));
        match copied {
            Ok(_) => return Ok(copy),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(source) => return Err(OutputError { path: copy, source }),
        }
    }
}

/// Removes the regular file that `path` leads to, if its content `is_stale`. Says whether it did.
pub fn remove_if(path: &Path, is_stale: impl Fn(&[u8]) -> bool) -> Result<bool, OutputError> {
    let is_file = !is_standard_stream(path) && !is_stream(path);
    if !(is_file && read_bytes(path).is_ok_and(|bytes| is_stale(&bytes))) {
        return Ok(false);
    }
    let removed = fs::remove_file(final_target(path));
    removed.map(|()| true).map_err(|source| OutputError { path: path.to_owned(), source })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Writing through a symbolic link keeps the link.
    let target = final_target(path);
    // Creating the file ourselves gives it the usual permissions, not a temporary file's.
    let temporary = tempfile::Builder::new()
        .prefix(".ovalpack-")
        .make_in(folder_of(&target), |name| File::create_new(name))?;
    if let Ok(old) = fs::metadata(&target) {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    fill_buffered(temporary.as_file(), fill)?;
    temporary.persist(&target).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("packing.yaml");
        write_atomically(&path, |sink| sink.write_all(b"old")).unwrap();
        let failure = write_atomically(&path, |sink| {
            sink.write_all(&[b'x'; 100_000])?;
            Err(io::Error::other("disk full"))
        });
        assert!(
            failure.unwrap_err().to_string().ends_with("packing.yaml: cannot write: disk full")
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
