packages:
  - apps/*
  - packages/*
  - packages/*/*
  - "!packages/*/{dist,src,test,node_modules}"
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
