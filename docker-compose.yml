# One service on the embedded store, at http://localhost:8080.
services:
  switchback:
    build: .
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      # The port is published on loopback alone. Set keys before you publish it more widely.
      SWITCHBACK_ALLOW_ANONYMOUS: "true"
      SWITCHBACK_API_KEYS: ${SWITCHBACK_API_KEYS:-}
    volumes:
      - data:/data
    restart: unless-stopped
    stop_grace_period: 45s

volumes:
  data:
