# PostgreSQL, a seed and as many workers as you like. No port is published.
#   export AHB_DB_PASSWORD=... AHB_USER=$(id -u):$(id -g)
#   mkdir -p studies
#   docker compose up --detach --scale worker=4
#   docker compose run --rm client run fredholm --cluster seed:2552
name: ahb

x-ahb: &ahb
  image: ahb
  # The seed builds the image for all, so it is in no registry.
  pull_policy: never
  # One user for all, since only its owner can read the key.
  user: ${AHB_USER:-1654}
  # The seed makes the cluster's key here on first use, and the others read it.
  volumes: ["key:/config"]

services:
  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: ahb
      POSTGRES_PASSWORD: ${AHB_DB_PASSWORD:?choose a password for the database}
    volumes: ["store:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD-SHELL", "pg_isready --host 127.0.0.1 --username ahb"]
      interval: 5s

  seed:
    <<: *ahb
    build: { context: .., dockerfile: docker/Dockerfile }
    command: ["seed", "--listen", "0.0.0.0:2552", "--advertise", "seed:2552", "--store", "postgres://ahb@db/ahb"]
    restart: unless-stopped
    environment:
      PGPASSWORD: ${AHB_DB_PASSWORD}
    depends_on:
      db: { condition: service_healthy }
    healthcheck:
      test: ["CMD-SHELL", "ahb status --cluster seed:2552"]
      interval: 30s
      start_period: 30s

  worker:
    <<: *ahb
    command: ["worker", "--join", "seed:2552"]
    restart: unless-stopped
    depends_on:
      seed: { condition: service_healthy }
    healthcheck:
      test: ["CMD-SHELL", "ahb status --cluster seed:2552 | grep -q \"^worker $$(hostname):\""]
      interval: 60s
      start_period: 30s

  # Runs one command. Studies and results are in the folder studies, which AHB_USER must be able to write.
  client:
    <<: *ahb
    profiles: [client]
    volumes:
      - key:/config
      # Docker would make a missing folder as root.
      - { type: bind, source: ./studies, target: /data, bind: { create_host_path: false } }

volumes:
  key:
  store:
