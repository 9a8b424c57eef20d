# shellcheck shell=bash
# Sets arm64_flags to what `dotnet publish` needs to link for linux-arm64 here, or names what is missing and exits.
arm64_flags=(-r linux-arm64)
missing=()
command -v dotnet >/dev/null || missing+=("the .NET 10 SDK")
if [ "$(uname -m)" = aarch64 ]; then
    command -v clang >/dev/null || command -v gcc >/dev/null || missing+=("clang or gcc (apt install clang)")
else
    # gcc cannot cross-link the runtime, but clang takes the C library and the linker from gcc's cross packages.
    clang=$(compgen -c clang | grep -E '^clang(-[0-9]+)?$' | sort -V | tail -n 1) || true
    [ -n "$clang" ] || missing+=("clang (apt install clang)")
    command -v aarch64-linux-gnu-gcc >/dev/null || missing+=("aarch64-linux-gnu-gcc (apt install gcc-aarch64-linux-gnu)")
    command -v aarch64-linux-gnu-objcopy >/dev/null || missing+=("aarch64-linux-gnu-objcopy (apt install binutils-aarch64-linux-gnu)")
    [ -e /usr/aarch64-linux-gnu/lib/crt1.o ] || missing+=("the ARM64 C library (apt install libc6-dev-arm64-cross)")
    arm64_flags+=("-p:CppCompilerAndLinker=$clang" -p:ObjCopyName=aarch64-linux-gnu-objcopy)
fi
if [ ${#missing[@]} -gt 0 ]; then
    printf 'Cannot build for ARM64. Missing: %s\n' "${missing[@]}" >&2
    exit 1
fi
