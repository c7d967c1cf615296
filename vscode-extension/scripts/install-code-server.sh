#!/usr/bin/env bash
# Installs the VS Code that the end-to-end test drives, once, in a cache folder, and prints that folder.
# Needs g++, make and Node's headers.
set -euo pipefail

version=4.100.3 # The last line of releases that runs on Node 20.
target="${XDG_CACHE_HOME:-$HOME/.cache}/skillset-ls/code-server-$version-node$(node -p process.versions.modules)"

build() {
    npm pack --silent "code-server@$version"
    tar xzf "code-server-$version.tgz" --strip-components=1
    rm "code-server-$version.tgz"
    # The install scripts download binaries, so the few native modules that matter are built here.
    for folder in . lib/vscode lib/vscode/extensions; do
        (cd "$folder" && npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
    done
    npm_config_nodedir="$(node -p 'path.resolve(process.execPath, "../..")')"
    export npm_config_nodedir JOBS=2
    npm_config_build_from_source=true npm rebuild --loglevel=error argon2
    cd lib/vscode
    npm rebuild --loglevel=error @vscode/spdlog native-watchdog
    npm explore --loglevel=error node-pty -- node-gyp rebuild --silent
    ln -sfn node_modules node_modules.asar
    mkdir -p node_modules/@vscode/ripgrep/bin
    ln -sf /usr/bin/rg node_modules/@vscode/ripgrep/bin/rg
}

if [ ! -d "$target" ]; then
    mkdir -p "$(dirname "$target")"
    staging="$(mktemp -d "$target.XXXXXX")"
    trap 'rm -rf "$staging"' EXIT
    (cd "$staging" && build) >&2
    [ -d "$target" ] || mv "$staging" "$target"
fi
echo "$target"
