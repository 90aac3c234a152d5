packages:
  - apps/*
  - packages/*
  - tooling/*

catalog:
  "@arethetypeswrong/core": ^0.18.2
  "@eslint/js": ^10.0.0
  "@micropython/micropython-webassembly-pyscript": ^1.27.0
  "@types/cli-progress": ^3.11.6
  assemblyscript: ^0.28.0
  bullmq: ^5.0.0
  # Pinned: reading a value after UNSAT aborts this build's module, and we guard against exactly that.
  cadical-wasm: 0.1.2
  cli-progress: ^3.12.0
  commander: ^14.0.0
  esbuild: ^0.27.0
  fast-check: ^4.0.0
  fflate: ^0.8.2
  highs: ^1.8.0
  ioredis: ^5.8.0
  playwright-core: ^1.56.0
  publint: ^0.3.15
  typescript-eslint: ^8.56.0
  vega: ^6.2.0
  # 6.5 needs Node 22.
  vega-lite: ~6.4.1
  zod: ^4.0.0

onlyBuiltDependencies:
  - esbuild

# An optional native speed-up of BullMQ, which works without it.
ignoredBuiltDependencies:
  - msgpackr-extract
