//! Reading and writing files. A write replaces the old file whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::limits::FILE_BYTES;
use crate::syntax::decode;

/// What the running statement may do to files.
#[derive(Clone, Default)]
pub struct Files {
    /// The user typed the statement, or allowed scripts to overwrite.
    pub may_overwrite: bool,
    /// The folder of the running script, in which files to read are also looked for.
    pub folder: Option<PathBuf>,
    /// The files that this session made, which it may write again.
    pub written: BTreeSet<PathBuf>,
}

impl Files {
    pub fn locate(&self, name: &str) -> PathBuf {
        let beside_script = self.folder.as_ref().map(|folder| folder.join(name));
        beside_script.filter(|path| path.exists()).unwrap_or_else(|| expand_home(name))
    }

    pub fn write(&mut self, name: &str, content: &str) -> Result<()> {
        let path = expand_home(name);
        let real = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
        if let Ok(existing) = fs::symlink_metadata(&real) {
            if !existing.is_file() {
                return Err(Error::invalid(format!(
                    "cannot write `{name}`: it is not an ordinary file"
                )));
            } else if existing.len() == content.len() as u64
                && fs::read(&real).is_ok_and(|old| old == content.as_bytes())
            {
                return Ok(());
            } else if !self.may_overwrite && !self.written.contains(&real) {
                return Err(Error::invalid(format!(
                    "`{name}` exists, and a script may not overwrite a file; `--allow-overwrite` permits it"
                )));
            }
        }
        write_atomically(&real, content).map_err(|error| {
            Error::invalid(format!(
                "cannot write `{name}`: {}",
                cause(&error, "its folder does not exist")
            ))
        })?;
        self.written.insert(fs::canonicalize(&path).unwrap_or(path));
        Ok(())
    }
}

fn expand_home(name: &str) -> PathBuf {
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

fn cause(error: &io::Error, if_missing: &str) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => if_missing.to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::StorageFull => "the disk is full".to_owned(),
        kind => kind.to_string(),
    }
}

/// Writes beside the file, and renames once all is on the disk.
pub fn write_atomically(path: &Path, content: &str) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder)?;
    if let Ok(old) = fs::metadata(path) {
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(content.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// A file's text, in whichever common encoding it was saved.
pub fn read_text(path: &Path) -> Result<String> {
    let name = path.display();
    let too_large = || {
        Error::too_large(format!("`{name}` is too large: the limit is {} MiB", FILE_BYTES >> 20))
    };
    let failed = |error| {
        Error::invalid(format!("cannot read `{name}`: {}", cause(&error, "there is no such file")))
    };
    let file = File::open(path).map_err(failed)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > FILE_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > FILE_BYTES {
        return Err(too_large());
    }
    Ok(decode(&bytes))
}

/// Reads a file that a statement names. A pipe or a device could keep it waiting for ever.
pub fn read_ordinary(path: &Path) -> Result<String> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        return Err(Error::invalid(format!(
            "cannot read `{}`: it is not an ordinary file",
            path.display()
        )));
    }
    read_text(path)
}
