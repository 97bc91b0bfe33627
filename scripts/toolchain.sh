# shellcheck shell=bash
# Sourced by the other scripts, on x86-64 Debian. It installs what builds for the other systems, and puts it on the path.
# Rust comes from conda-forge, which needs `micromamba`. The compilers and their output go into target/cross.

CROSS=$PWD/target/cross
RUST=1.94.0
ARM=aarch64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-gnu
# Nothing is linked for these, so they need no SDK.
LINTED=("$ARM" x86_64-pc-windows-msvc aarch64-apple-darwin x86_64-apple-darwin)

if [ ! -x "$CROSS/rust/bin/actionlint" ]; then
    libraries=("${LINTED[@]/#/rust-std-}")
    micromamba create --quiet --yes --prefix "$CROSS/rust" --channel conda-forge \
        "rust=$RUST" "rust-src=$RUST" "${libraries[@]/%/=$RUST}" actionlint
fi
export PATH=$CROSS/rust/bin:$PATH CARGO_TARGET_DIR=$CROSS/build CARGO_INCREMENTAL=0

debian() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
    fi
}

# Runs a cargo command for Windows. conda-forge has no standard library for MinGW, so that is built too.
cargo_for_windows() {
    debian gcc-mingw-w64-x86-64-win32
    RUSTC_BOOTSTRAP=1 cargo "$1" -Zbuild-std --target "$WINDOWS" "${@:2}"
}

# Makes Wine ready. Wine 8 lacks ProcessPrng, which Rust's standard library needs, so its prefix gets a stand-in.
use_wine() {
    debian wine wine64 gcc-mingw-w64-x86-64-win32
    # A prefix holds a link to the root of the disk, which tools that scan the checkout would follow.
    export WINEPREFIX=${TMPDIR:-/tmp}/duely-wine WINEDEBUG=-all LC_ALL=C.UTF-8
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -d "$WINEPREFIX" ] || wineboot --init
    [ -f "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'END'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T size) { return SystemFunction036(bytes, size); }
END
}

use_qemu() {
    debian qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
}
