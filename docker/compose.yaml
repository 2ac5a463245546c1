# From the repository's root: docker compose -f docker/compose.yaml up --build
services:
  esett-mock:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [serve, --scenario, /scenarios/example.yaml, --watch]
    environment:
      # Left unset, a token is generated and printed in the log.
      - ESETT_MOCK_TOKEN
    ports:
      - 127.0.0.1:8480:8480
    volumes:
      - ./scenarios:/scenarios:ro
      - state:/state

volumes:
  state:
