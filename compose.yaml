# Put POSTGRES_PASSWORD in a file named .env (letters and digits only, as it goes into a URL), then: docker compose up
services:
  pathmend:
    build: .
    restart: unless-stopped
    ports:
      - 127.0.0.1:4040:4040
    environment:
      DATABASE_URL: postgres://pathmend:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/pathmend
      PATHMEND_URL: ${PATHMEND_URL:-}
      PATHMEND_TRUSTED_PROXIES: ${PATHMEND_TRUSTED_PROXIES:-}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: pathmend
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pathmend]
      interval: 5s
      retries: 12

volumes:
  postgres:
