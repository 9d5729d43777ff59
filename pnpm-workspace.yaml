packages:
  - packages/*
  - apps/*

catalog:
  commander: ^14.0.3
  zod: ^4.6.7

# A fresh clone needs no separate install step.
verifyDepsBeforeRun: install

# esbuild's binary comes in an optional dependency; its install script is not needed.
ignoredBuiltDependencies:
  - esbuild
