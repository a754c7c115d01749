# A Dask scheduler and workers for campaigns. docs/campaigns.md shows the commands.
# Whoever reaches the scheduler can run code on the workers, so no port is published.
name: freight-twin

x-twin: &twin
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true

x-shared-folder: &shared-folder
  volumes:
    - ${TWIN_PROJECT:?set TWIN_PROJECT to the full path of the folder for inputs and results}:/data
  user: ${TWIN_USER:-1000:1000}
  environment:
    TWIN_CORES: "1"

services:
  scheduler:
    <<: *twin
    entrypoint: [dask, scheduler]
    command: [--port, "8786", --no-dashboard, --dashboard-address, "127.0.0.1:0"]

  worker:
    <<: [*twin, *shared-folder]
    entrypoint: [dask, worker]
    command: ["tcp://scheduler:8786", --nworkers, "1", --nthreads, "1", --memory-limit, "0", --no-dashboard]
    depends_on: [scheduler]
    deploy:
      replicas: ${TWIN_WORKERS:-2}

  twin:
    <<: [*twin, *shared-folder]
    profiles: [driver]
    depends_on: [scheduler, worker]
