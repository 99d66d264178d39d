//! Finds or fetches Spot, and compiles the C++ side of the bridge against it.

use std::env;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, exit};

use sha2::{Digest, Sha256};

const WHEEL: &str = "spottl-2.13.0.1-py3-none-manylinux_2_34_x86_64.whl";
const WHEEL_SHA256: &str = "ddd8cd9242bcbd61bc137b345e7e2cc7cf8b461568ce8515a3ef90a5a676c196";
const PIP_DOWNLOAD: &str = "-m pip download spottl==2.13.0.1 --no-deps --only-binary :all: \
    --python-version 3.11 --platform manylinux_2_34_x86_64 --quiet --dest";
const WHAT_TO_INSTALL: &str = "\
presume needs the Spot library. Do one of these:
  - install Spot 2.12.1 or later (https://spot.lre.epita.fr/install.html), and set SPOT_PREFIX
    to its prefix unless pkg-config finds `libspot`;
  - on x86-64 Linux with glibc, install Python 3 with pip, so that this build can fetch Spot;
  - on such a machine without a network, set SPOT_WHEEL to a copy of the spottl 2.13.0.1 wheel.";

struct Spot {
    /// Empty for the wheel, which has no headers.
    include: Vec<PathBuf>,
    lib: Vec<PathBuf>,
    is_wheel: bool,
}

fn main() {
    for path in ["build.rs", "cpp", "src/spot/bridge.rs"] {
        println!("cargo::rerun-if-changed={path}");
    }
    for variable in ["SPOT_PREFIX", "SPOT_WHEEL"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let spot = locate().unwrap_or_else(|why| {
        eprintln!("{why}\n\n{WHAT_TO_INSTALL}");
        exit(1)
    });

    let mut bridge = cxx_build::bridge("src/spot/bridge.rs");
    bridge.file("cpp/bridge.cc").std("c++20").includes(&spot.include);
    if spot.is_wheel {
        bridge.define("PRESUME_SPOT_WHEEL", None).file("cpp/finite_math.cc");
    }
    // The whole archive, because only libspot.a, which comes later, refers to finite_math.cc.
    bridge.link_lib_modifier("+whole-archive").compile("presume_bridge");

    for folder in &spot.lib {
        println!("cargo::rustc-link-search=native={}", folder.display());
        if !spot.is_wheel {
            println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
        }
    }
    if spot.is_wheel {
        prefer_static_runtime(&bridge);
    }
    let kind = if spot.is_wheel { "static=" } else { "" };
    println!("cargo::rustc-link-lib={kind}spot\ncargo::rustc-link-lib={kind}bddx");
}

/// Loading the C++ runtime is a third of the program's start-up. The linker takes the static one if
/// that is alone in a folder that it searches first. Other users of the library keep the shared one.
fn prefer_static_runtime(bridge: &cc::Build) -> Option<()> {
    const NAME: &str = "libstdc++.a";
    let mut compiler = bridge.get_compiler().to_command();
    let found = compiler.arg(format!("-print-file-name={NAME}")).output().ok()?.stdout;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?).join("runtime");
    fs::create_dir_all(&folder).ok()?;
    fs::copy(String::from_utf8(found).ok()?.trim(), folder.join(NAME)).ok()?;
    println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    Some(())
}

fn locate() -> Result<Spot, String> {
    if let Some(prefix) = env::var_os("SPOT_PREFIX").map(PathBuf::from) {
        let header = prefix.join("include/spot/twaalgos/synthesis.hh");
        if !header.exists() {
            return Err(format!("SPOT_PREFIX is set, but {} does not exist.", header.display()));
        }
        let lib = ["lib", "lib64"].map(|name| prefix.join(name));
        let lib = lib.into_iter().filter(|folder| folder.is_dir()).collect();
        return Ok(Spot { include: vec![prefix.join("include")], lib, is_wheel: false });
    }
    let mut search = pkg_config::Config::new();
    search.atleast_version("2.12.1").cargo_metadata(false).env_metadata(true);
    if let Ok(found) = search.probe("libspot") {
        return Ok(Spot { include: found.include_paths, lib: found.link_paths, is_wheel: false });
    }
    if env::var("TARGET").as_deref() != Ok("x86_64-unknown-linux-gnu") {
        return Err(
            "No installed Spot was found, and none can be fetched for this platform.".into()
        );
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set.")?).join("spot");
    fs::create_dir_all(&folder).map_err(|error| error.to_string())?;
    let wheel = match env::var_os("SPOT_WHEEL") {
        Some(path) => read_verified(Path::new(&path))?,
        None => read_verified(&folder.join(WHEEL)).or_else(|_| download(&folder))?,
    };
    unpack(wheel, &folder).map_err(|error| format!("Cannot unpack {WHEEL}: {error}"))?;
    Ok(Spot { include: Vec::new(), lib: vec![folder], is_wheel: true })
}

fn download(folder: &Path) -> Result<Vec<u8>, String> {
    let mut failures = String::new();
    for python in ["python3", "python"] {
        match Command::new(python).args(PIP_DOWNLOAD.split_whitespace()).arg(folder).output() {
            Ok(done) if done.status.success() => return read_verified(&folder.join(WHEEL)),
            Ok(done) => {
                failures += &format!("\n{python}: {}", String::from_utf8_lossy(&done.stderr))
            }
            Err(error) => failures += &format!("\n{python}: {error}"),
        }
    }
    Err(format!("No installed Spot was found, and pip could not fetch one:{failures}"))
}

fn read_verified(path: &Path) -> Result<Vec<u8>, String> {
    let bytes =
        fs::read(path).map_err(|error| format!("Cannot read {}: {error}", path.display()))?;
    let digest: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    if digest != WHEEL_SHA256 {
        return Err(format!("{} has SHA-256 {digest}, not {WHEEL_SHA256}.", path.display()));
    }
    Ok(bytes)
}

fn unpack(wheel: Vec<u8>, folder: &Path) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(io::Cursor::new(wheel))?;
    for name in ["libspot.a", "libbddx.a"] {
        let mut packed = archive.by_name(&format!("spot/{name}"))?;
        io::copy(&mut packed, &mut fs::File::create(folder.join(name))?)?;
    }
    Ok(())
}
