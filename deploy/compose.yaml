# A cluster on one machine:  DATA=/srv/posts docker compose -p whistler -f deploy/compose.yaml up --build

services:
  scheduler:
    build: .
    command: [dask, scheduler]
    # Whoever reaches the scheduler can run code on the cluster, so it is published on loopback only.
    ports:
      - 127.0.0.1:8786:8786
      - 127.0.0.1:8787:8787
    restart: unless-stopped

  worker:
    build: .
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --memory-limit, "${WORKER_MEMORY:-4G}"]
    depends_on: [scheduler]
    # Under the path that the client uses, so that the workers read the files themselves.
    volumes:
      - ${DATA:?Set DATA to the absolute path of the folder that holds your files}:${DATA}:ro
    deploy:
      replicas: ${WORKERS:-2}
      resources:
        limits:
          memory: ${WORKER_MEMORY:-4G}
    restart: unless-stopped
