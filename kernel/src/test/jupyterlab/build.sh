#!/bin/sh
# Builds JupyterLab for BrowserTest in target/jupyterlab/app, unless it is there and up to date.
# Debian packages JupyterLab's server but not its page, so the page is bundled from npm.
set -eu
sources=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$sources/../../../../target/jupyterlab"
cd "$sources/../../../../target/jupyterlab"

fingerprint=$(cat "$sources"/* | cksum)
if [ "$(cat app/fingerprint 2> /dev/null)" != "$fingerprint" ]; then
  cp "$sources"/* .
  # The date pins the indirect dependencies, as a lock file would.
  npm install --before=2026-09-23 --no-package-lock --ignore-scripts --no-audit --no-fund
  node bundle.js
  echo "$fingerprint" > app/fingerprint
fi
