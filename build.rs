//! Finds or fetches Spot, and compiles the C++ side of the bridge against it.

#[path = "build/conda.rs"]
mod conda;

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::exit;

use conda::{Package, Platform};

const WHAT_TO_INSTALL: &str = "\
presume needs the Spot library. Do one of these:
  - install Spot 2.12.1 or later (https://spot.lre.epita.fr/install.html), and set SPOT_PREFIX
    to its prefix unless pkg-config finds `libspot`;
  - on Linux with glibc (x86-64 or ARM) or macOS on ARM, install micromamba, mamba, conda, or
    Python 3.10 or later with pip, so that this build can fetch Spot from conda-forge.";

/// The release of GCC that built conda-forge's Spot. An older C++ runtime lacks some of its symbols.
const SPOT_GCC: u32 = 14;
const RUNTIME: &str = "libstdc++.a";

fn main() {
    for path in ["build.rs", "build", "cpp", "src/spot/bridge.rs"] {
        println!("cargo::rerun-if-changed={path}");
    }
    for variable in ["SPOT_PREFIX", "SPOT_WHEEL"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    if env::var_os("SPOT_WHEEL").is_some() {
        println!(
            "cargo::warning=SPOT_WHEEL is ignored. To build without a network, set SPOT_PREFIX \
             to the prefix of an installed Spot."
        );
    }
    if let Err(why) = build() {
        eprintln!("{why}\n\n{WHAT_TO_INSTALL}");
        exit(1)
    }
}

fn build() -> Result<(), String> {
    let mut bridge = cxx_build::bridge("src/spot/bridge.rs");
    bridge.file("cpp/bridge.cc").std("c++20");
    match installed()? {
        Some(spot) => link_installed(bridge, &spot),
        None => link_fetched(bridge)?,
    }
    Ok(())
}

struct Installed {
    include: Vec<PathBuf>,
    lib: Vec<PathBuf>,
}

fn installed() -> Result<Option<Installed>, String> {
    if let Some(prefix) = env::var_os("SPOT_PREFIX").map(PathBuf::from) {
        let header = prefix.join("include/spot/twaalgos/synthesis.hh");
        if !header.exists() {
            return Err(format!("SPOT_PREFIX is set, but {} does not exist.", header.display()));
        }
        let lib = ["lib", "lib64"].map(|name| prefix.join(name));
        let lib = lib.into_iter().filter(|folder| folder.is_dir()).collect();
        return Ok(Some(Installed { include: vec![prefix.join("include")], lib }));
    }
    let mut search = pkg_config::Config::new();
    search.atleast_version("2.12.1").cargo_metadata(false).env_metadata(true);
    let found = search.probe("libspot").ok();
    Ok(found.map(|found| Installed { include: found.include_paths, lib: found.link_paths }))
}

fn link_installed(mut bridge: cc::Build, spot: &Installed) {
    bridge.includes(&spot.include).compile("presume_bridge");
    for folder in &spot.lib {
        println!("cargo::rustc-link-search=native={}", folder.display());
        println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
    }
    println!("cargo::rustc-link-lib=spot\ncargo::rustc-link-lib=bddx");
}

/// Links conda-forge's Spot statically, so that the program needs nothing from the build folder.
fn link_fetched(mut bridge: cc::Build) -> Result<(), String> {
    let platform = Platform::of(&env::var("TARGET").unwrap_or_default())
        .ok_or("No installed Spot was found, and none can be fetched for this platform.")?;
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set.")?);
    let is_runtime_old = || runtime_release(&bridge, &out).is_none_or(|gcc| gcc < SPOT_GCC);
    let runtime = platform.runtime.as_ref().filter(|_| is_runtime_old());
    let packages: Vec<&Package> = [&platform.spot].into_iter().chain(runtime).collect();
    let prefix = conda::fetch(platform.subdir, &packages, &out)?;

    // The cache may be emptied between two builds, so the linker gets copies.
    let lib = out.join("lib");
    let _ = fs::remove_dir_all(&lib);
    for name in packages.iter().flat_map(|package| package.libraries) {
        copy_into(&prefix.join(name), &lib)?;
    }
    if platform.runtime.is_some() {
        // The whole archive is linked because only libspot.a, which comes later, calls this file.
        bridge.file("cpp/finite_math.cc").link_lib_modifier("+whole-archive");
        if runtime.is_none() {
            prefer_static_runtime(&bridge, &out);
        }
    }
    bridge.define("PRESUME_STATIC_SPOT", None);
    // As system headers, Spot's give no warnings.
    bridge.flag("-isystem").flag(prefix.join("include")).compile("presume_bridge");
    // The linker looks here before the compiler's folders, so `-lstdc++` finds a fetched runtime.
    // Cargo passes the folder on to every program that depends on this crate.
    println!("cargo::rustc-link-search=native={}", lib.display());
    println!("cargo::rustc-link-lib=static=spot\ncargo::rustc-link-lib=static=bddx");
    Ok(())
}

/// The release of GCC that the compiler's C++ runtime belongs to.
fn runtime_release(bridge: &cc::Build, out: &Path) -> Option<u32> {
    let probe = out.join("release.cc");
    fs::write(&probe, "#include <cstddef>\n_GLIBCXX_RELEASE\n").ok()?;
    let expanded =
        bridge.get_compiler().to_command().args(["-E", "-P"]).arg(probe).output().ok()?;
    String::from_utf8_lossy(&expanded.stdout).split_whitespace().last()?.parse().ok()
}

/// Loading the shared C++ runtime is a third of the program's start-up. The linker takes the static
/// one if that is alone in a folder that it searches first. Other programs keep the shared one.
fn prefer_static_runtime(bridge: &cc::Build, out: &Path) -> Option<()> {
    let mut compiler = bridge.get_compiler().to_command();
    let found = compiler.arg(format!("-print-file-name={RUNTIME}")).output().ok()?.stdout;
    let folder = out.join("runtime");
    copy_into(Path::new(String::from_utf8(found).ok()?.trim()), &folder).ok()?;
    println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    Some(())
}

fn copy_into(file: &Path, folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder)
        .and_then(|()| fs::copy(file, folder.join(file.file_name().unwrap_or_default())))
        .map(drop)
        .map_err(|error| format!("Cannot copy {}: {error}", file.display()))
}
