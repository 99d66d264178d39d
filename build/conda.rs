//! Fetches packages from conda-forge, and keeps the files that the build needs in a cache.
//!
//! A conda client does the download if there is one, and otherwise py-rattler, which pip installs
//! into a scratch folder. Both take the channel by name.

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};

const CHANNEL: &str = "conda-forge";
const RATTLER: &str = "py-rattler==0.28.0";

pub struct Package {
    name: &'static str,
    version: &'static str,
    /// The build string and the SHA-256 of its archive. Without them the client chooses a build of
    /// the version, and checks it against the channel's index.
    pin: Option<(&'static str, &'static str)>,
    pub libraries: &'static [&'static str],
}

pub struct Platform {
    /// The platform's name in conda.
    pub subdir: &'static str,
    pub spot: Package,
    /// GCC's C++ runtime, where Spot was built with that.
    pub runtime: Option<Package>,
}

impl Platform {
    pub fn of(target: &str) -> Option<Platform> {
        let spot = |pin| Package {
            name: "spot",
            version: "2.16",
            pin,
            libraries: &["libspot.a", "libbddx.a"],
        };
        let runtime = |name, build, sha256| Package {
            name,
            version: "14.3.0",
            pin: Some((build, sha256)),
            libraries: &[super::RUNTIME],
        };
        Some(match target {
            "x86_64-unknown-linux-gnu" => Platform {
                subdir: "linux-64",
                spot: spot(Some((
                    "py311h1ddb823_0",
                    "cafc270f271edadc1b7c9684887e0bc50a257d500af968c77349f5e6701148ee",
                ))),
                runtime: Some(runtime(
                    "libstdcxx-devel_linux-64",
                    "h85bb3a7_107",
                    "54ba5632d93faebbec3899d9df84c6e71c4574d70a2f3babfc5aac4247874038",
                )),
            },
            // These two have never been built, and Spot's archives for them have not been seen.
            "aarch64-unknown-linux-gnu" => Platform {
                subdir: "linux-aarch64",
                spot: spot(None),
                runtime: Some(runtime(
                    "libstdcxx-devel_linux-aarch64",
                    "h57c8d61_118",
                    "609585a02b05a2b0f2cabb18849328455cbce576f2e3eb8108f3ef7f4cb165a6",
                )),
            },
            "aarch64-apple-darwin" => {
                Platform { subdir: "osx-arm64", spot: spot(None), runtime: None }
            }
            _ => return None,
        })
    }
}

impl Package {
    fn match_spec(&self) -> String {
        let build = self.pin.map_or("*", |(build, _)| build);
        format!("{}={}={build}", self.name, self.version)
    }

    /// Checks this package's archive among `downloads`, and moves its useful files to `prefix`.
    fn install(&self, downloads: &Path, prefix: &Path) -> io::Result<()> {
        let stem = format!("{}-{}-", self.name, self.version);
        let archive = find(downloads, &|name| name.starts_with(&stem) && name.ends_with(".conda"))
            .ok_or_else(|| io::Error::other(format!("no archive of {} came", self.name)))?;
        let digest = sha256(&fs::read(&archive)?);
        if let Some((_, pinned)) = self.pin.filter(|&(_, pinned)| pinned != digest) {
            let name = self.name;
            return Err(io::Error::other(format!("{name} has SHA-256 {digest}, not {pinned}")));
        }
        // Every client unpacks an archive beside itself, under the same name.
        let unpacked = archive.with_extension("");
        for &library in self.libraries {
            let file = find(&unpacked, &|name| name == library)
                .ok_or_else(|| io::Error::other(format!("{} has no {library}", self.name)))?;
            fs::rename(file, prefix.join(library))?;
        }
        let headers = unpacked.join("include");
        if headers.is_dir() { fs::rename(headers, prefix.join("include")) } else { Ok(()) }
    }
}

/// A folder with the libraries of `packages`, and their headers in `include`. It is in the user's
/// cache, or in `fallback` if that cannot be written.
pub fn fetch(subdir: &str, packages: &[&Package], fallback: &Path) -> Result<PathBuf, String> {
    let specs: Vec<String> = packages.iter().map(|package| package.match_spec()).collect();
    let pins: Vec<_> = packages.iter().map(|package| package.pin).collect();
    let key = format!("spot-{subdir}-{}", &sha256(format!("{specs:?}{pins:?}").as_bytes())[..12]);
    let (cache, _lock) = user_cache()
        .into_iter()
        .chain([fallback.to_owned()])
        .find_map(|cache| lock(&cache).ok().map(|lock| (cache, lock)))
        .ok_or("There is no folder that Spot can be fetched into.")?;
    let prefix = cache.join(key);
    let mut libraries = packages.iter().flat_map(|package| package.libraries);
    if libraries.all(|name| prefix.join(name).is_file()) && prefix.join("include/bddx.h").is_file()
    {
        return Ok(prefix);
    }

    let (scratch, mut failures) = (cache.join("scratch"), String::new());
    let (downloads, staged) = (scratch.join("packages"), scratch.join("staged"));
    for program in ["micromamba", "mamba", "conda", "python3", "python"] {
        let attempt = || {
            fs::create_dir_all(&downloads)?;
            fs::create_dir_all(&staged)?;
            let download = if program.starts_with("python") { by_rattler } else { by_client };
            download(program, subdir, &specs, &downloads)?;
            packages.iter().try_for_each(|package| package.install(&downloads, &staged))?;
            // The folder appears whole or not at all, so an interrupted build leaves no half of it.
            let _ = fs::remove_dir_all(&prefix);
            fs::rename(&staged, &prefix)
        };
        let _ = fs::remove_dir_all(&scratch);
        let outcome = attempt();
        let _ = fs::remove_dir_all(&scratch);
        match outcome {
            Ok(()) => return Ok(prefix),
            Err(error) => failures += &format!("\n{program}: {error}"),
        }
    }
    Err(format!("No installed Spot was found, and none could be fetched:{failures}"))
}

fn user_cache() -> Option<PathBuf> {
    let set = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(set.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("presume"))
}

/// Waits until no other build uses `cache`, and keeps them out until the file is dropped.
fn lock(cache: &Path) -> io::Result<File> {
    fs::create_dir_all(cache)?;
    let file = File::create(cache.join("lock"))?;
    file.lock()?;
    Ok(file)
}

fn by_client(client: &str, subdir: &str, specs: &[String], downloads: &Path) -> io::Result<()> {
    run(Command::new(client)
        .args(["create", "--yes", "--quiet", "--download-only", "--no-deps"])
        .args(["--override-channels", "--channel", CHANNEL, "--prefix"])
        .arg(downloads.with_file_name("environment"))
        .args(specs)
        .env("CONDA_PKGS_DIRS", downloads)
        .env("CONDA_SUBDIR", subdir))
}

fn by_rattler(python: &str, subdir: &str, specs: &[String], downloads: &Path) -> io::Result<()> {
    let modules = downloads.with_file_name("modules");
    // While pip builds a wheel, it sets these two variables so that pip itself cannot be imported.
    run(Command::new(python)
        .env_remove("PYTHONPATH")
        .env_remove("PYTHONNOUSERSITE")
        .env("PIP_REQUIRE_VIRTUALENV", "0")
        .args(["-m", "pip", "install", "--quiet", "--no-user", "--no-deps", "--no-compile"])
        .args(["--only-binary", ":all:", RATTLER, "--target"])
        .arg(&modules))?;
    run(Command::new(python)
        .env("PYTHONPATH", &modules)
        .args(["-B", "build/download.py", CHANNEL, subdir])
        .arg(downloads)
        .args(specs))
}

fn run(command: &mut Command) -> io::Result<()> {
    let done = command.output()?;
    match done.status.success() {
        true => Ok(()),
        false => Err(io::Error::other(String::from_utf8_lossy(&done.stderr).trim().to_owned())),
    }
}

/// A file at any depth under `folder`. Clients differ in how they arrange their downloads.
fn find(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Option<PathBuf> {
    fs::read_dir(folder).ok()?.flatten().find_map(|entry| match entry.file_type().ok()?.is_dir() {
        true => find(&entry.path(), is_wanted),
        false => is_wanted(entry.file_name().to_str()?).then(|| entry.path()),
    })
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
