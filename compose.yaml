# Copy .env.example to .env, fill in POSTGRES_PASSWORD and the two Stripe secrets, then:
#   docker compose up --detach --build
services:
  inspector:
    build: .
    restart: unless-stopped
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Long enough for requests to drain and for the jobs in hand to finish.
    stop_grace_period: 60s
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      DATABASE_URL: postgres://inspector:${POSTGRES_PASSWORD:?Set it in .env}@postgres/inspector
    volumes:
      # Holds inspector.yaml. A folder, because Docker would mount a missing file as one.
      - ./config:/config:ro
    ports:
      # Loopback only: put a proxy with TLS in front, and set PUBLIC_URL.
      - 127.0.0.1:3000:3000
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: inspector
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, since the server that runs during the first set-up listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=inspector]
      interval: 2s
      retries: 30

volumes:
  postgres:
