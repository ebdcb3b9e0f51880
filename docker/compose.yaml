# PostgreSQL, a seed and as many workers as you like. No port is published.
#   export AHB_DB_PASSWORD=...
#   docker compose up --detach --scale worker=4
#   docker compose run --rm client run fredholm --cluster seed:2552
name: ahb

x-ahb: &ahb
  image: ahb
  build: { context: .., dockerfile: docker/Dockerfile }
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

  # Runs one command. Studies and results are in the folder studies, which the image's user (1654) must be able to write.
  client:
    <<: *ahb
    profiles: [client]
    volumes: ["key:/config", "./studies:/data"]

volumes:
  key:
  store:
