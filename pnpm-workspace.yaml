packages:
  - packages/*
  - apps/*

catalog:
  commander: ^14.0.3
  zod: ^4.6.7

# A fresh clone needs no separate install step.
verifyDepsBeforeRun: install

# That install reports on standard error, so that the first `pnpm selora ... --json` is still JSON.
useStderr: true

# esbuild's binary comes in an optional dependency; its install script is not needed.
ignoredBuiltDependencies:
  - esbuild
