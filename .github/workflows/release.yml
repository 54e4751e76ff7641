# Builds the npm packages and tests each on its own platform. It publishes nothing:
# the tarballs are the run's artifact.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95.0"

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include: &platforms
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo xtask npm --out dist
      - name: Test init, doctor and finding the target
        run: cargo test --locked --test setup --test target
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.platform }}
          path: dist/minihbc-${{ matrix.platform }}-*.tgz
          if-no-files-found: error

  # The stand-in for hermes-compiler holds the Windows binary, so all are packed together.
  pack:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: actions/download-artifact@v5
        with:
          pattern: binary-*
          path: built
      - name: Pack
        run: |
          binaries=()
          for folder in built/*; do
            tar -xzf "$folder"/*.tgz -C "$folder"
            binaries+=(--binary "$folder"/package/bin/minihbc*)
          done
          cargo xtask npm --out dist "${binaries[@]}"
      - name: Start the Linux binary on glibc 2.17
        run: docker run --rm --volume "$PWD/built/binary-linux-x64/package/bin:/app" centos:7 /app/minihbc -V
      - run: cargo test --locked
      - uses: actions/upload-artifact@v4
        with:
          name: npm-packages
          path: dist/*.tgz

  test:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        include: *platforms
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/download-artifact@v5
        with:
          name: npm-packages
          path: dist
      - name: Test the packages
        working-directory: npm
        env:
          MINIHBC_TARBALLS: ../dist
        run: |
          npm ci --ignore-scripts
          npm test
      - name: Compile the samples
        env:
          PLATFORM: ${{ matrix.platform }}
        run: |
          mkdir bytecode
          tar -xzf dist/minihbc-"$PLATFORM"-*.tgz
          for target in 89 96 98 99; do
            for sample in js-samples/*.js; do
              output="bytecode/$(basename "$sample" .js)-$target.hbc"
              package/bin/minihbc compile "$sample" --target "$target" --source-map -o "$output"
            done
          done
      - uses: actions/upload-artifact@v4
        with:
          name: bytecode-${{ matrix.platform }}
          path: bytecode

  same-bytes:
    needs: test
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: bytecode-*
      - run: for folder in bytecode-*; do diff --recursive bytecode-linux-x64 "$folder"; done
