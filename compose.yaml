# The bot behind Caddy, which gets and renews its HTTPS certificate. See "Docker Compose" in docs/operations.md.
name: govcrier

# Both use the server's own network, so govcrier.toml works unchanged and the bot listens on loopback only.
services:
  govcrier:
    build: .
    command: start
    restart: unless-stopped
    network_mode: host
    env_file: .env
    volumes:
      - data:/data
      - type: bind
        source: ./govcrier.toml
        target: /data/govcrier.toml
        read_only: true
        bind:
          create_host_path: false

  caddy:
    image: caddy:2
    restart: unless-stopped
    network_mode: host
    environment:
      DOMAIN: ${DOMAIN:?Put the host of web.public_url in .env, as in DOMAIN=vote.example.org}
    volumes:
      - ./examples/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  certificates:
