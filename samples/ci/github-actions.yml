# Recompiles proofs/ on four runners, then merges their reports. Copy it to .github/workflows/.
# It installs the tool from tools/, where you keep the one package that this builds, which runs on any runner:
#
#   dotnet pack src/ProofRecompiler.Cli -p:PackPortable=true -o tools
#
# For the faster native tool, pack on the runner's platform without -p:PackPortable=true, and keep all three packages.
name: Recompile proofs

on: [push, pull_request]

permissions:
  contents: read

jobs:
  recompile:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install
        run: dotnet tool install --global --source tools proof-recompiler
      - name: Recompile
        run: proof-recompiler batch proofs -o small --shard "$SHARD/$SHARDS" --report "reports/shard-$SHARD.json"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          overwrite: true
          path: |
            small/
            reports/

  merge:
    needs: recompile
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install
        run: dotnet tool install --global --source tools proof-recompiler
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - name: Merge
        run: proof-recompiler merge-reports reports/shard-*.json --report reports/all.json --report reports/all.html --junit reports/junit.xml
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: recompiled
          overwrite: true
          path: |
            small/
            reports/
