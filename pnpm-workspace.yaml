packages:
  - apps/*
  - packages/*
  - tooling/*

catalog:
  "@eslint/js": ^10.0.0
  assemblyscript: ^0.28.0
  bullmq: ^5.0.0
  # Pinned: reading a value after UNSAT aborts this build's module, and we guard against exactly that.
  cadical-wasm: 0.1.2
  cli-progress: ^3.12.0
  cli-table3: ^0.6.5
  commander: ^14.0.0
  fast-check: ^4.0.0
  highs: ^1.8.0
  typescript-eslint: ^8.56.0
  zod: ^4.0.0

onlyBuiltDependencies:
  - esbuild
