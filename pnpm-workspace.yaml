packages:
  - packages/*
  - apps/*
  - examples
  - tooling

# esbuild's binary arrives as an optional dependency, so its install script is not needed.
ignoredBuiltDependencies:
  - esbuild
