# Three replicas on PostgreSQL, at ports 8080 to 8082 of localhost:
#   POSTGRES_PASSWORD=... docker compose -f docker-compose.yml -f docker-compose.postgres.yml up
services:
  switchback:
    deploy:
      replicas: 3
    ports: !override
      - "127.0.0.1:8080-8082:8080"
    environment:
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/switchback
      SPRING_DATASOURCE_USERNAME: switchback
      SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      # The replicas share one machine's cores and memory.
      SWITCHBACK_WORKERS: "1"
      JDK_JAVA_OPTIONS: -XX:MaxRAMPercentage=12
    volumes: !reset []
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: switchback
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "switchback"]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
