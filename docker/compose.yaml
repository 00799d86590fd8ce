# ADMIN_TOKEN=… POSTGRES_PASSWORD=… docker compose -f docker/compose.yaml up --build --scale worker=4
name: karmacast

x-karmacast: &karmacast
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    ADMIN_TOKEN: ${ADMIN_TOKEN:?set ADMIN_TOKEN}
    DATABASE_URL: postgres://karmacast@postgres/karmacast
    # Apart from the URL, so that it needs no escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    REDIS_URL: redis://redis
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  init: true
  restart: unless-stopped
  stop_grace_period: 30s

services:
  api:
    <<: *karmacast
    command: [serve, --no-workers]
    ports:
      - "${PUBLISH:-127.0.0.1:3000}:3000"
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:3000/health/ready').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *karmacast
    command: [worker]

  postgres:
    image: postgres:17-bookworm
    command:
      [
        postgres,
        -c,
        max_connections=300,
        -c,
        shared_buffers=512MB,
        -c,
        work_mem=32MB,
        -c,
        max_wal_size=4GB,
        -c,
        random_page_cost=1.1,
      ]
    environment:
      POSTGRES_USER: karmacast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 1gb
    restart: unless-stopped
    healthcheck:
      # Over TCP, because the image's first-run server answers on its socket alone.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, karmacast]
      interval: 2s
      retries: 30

  # No volume: Postgres holds every accepted job, and workers refill an empty queue.
  redis:
    image: redis:7-bookworm
    command: [redis-server, --save, "", --maxmemory-policy, noeviction]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

volumes:
  postgres:
