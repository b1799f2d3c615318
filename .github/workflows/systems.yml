# Tests and packages on all three systems, with the official Electron. This workflow has not run yet.
name: Systems
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
permissions:
  contents: read

jobs:
  test-and-package:
    strategy:
      fail-fast: false
      matrix:
        # Ubuntu's chromium is a snap, which the tests cannot drive, so Linux is Debian in a container.
        include:
          - system: ubuntu-latest
            container: node:24-bookworm
          - system: macos-latest
          - system: windows-latest
    runs-on: ${{ matrix.system }}
    container:
      image: ${{ matrix.container }}
      # The tests mount disk images.
      options: --privileged --init --volume /dev:/dev
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - if: runner.os == 'Linux'
        name: Let git read a checkout that another user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - if: runner.os == 'macOS'
        run: brew install unar
      - run: npm ci --ignore-scripts
      # A failed download fails here. Otherwise the scripts would fall back on an old runtime.
      - id: electron
        run: npx install-electron
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: npm test
      - if: ${{ !cancelled() && steps.electron.outcome == 'success' }}
        run: npm run package
        env:
          # Otherwise electron-builder skips even the ad hoc signature for a pull request. This job has no secrets.
          CSC_FOR_PULL_REQUEST: true
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: twofork-${{ runner.os }}
          path: |
            release/*.deb
            release/*.AppImage
            release/*.dmg
            release/*.exe
