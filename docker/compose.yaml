# A simulated amplifier and a node. The ERP set is in the volume `results`.
name: streamavg

x-streamavg: &streamavg
  build: { context: .., dockerfile: docker/Dockerfile }
  restart: unless-stopped
  volumes:
    - ./lsl_api.cfg:/etc/lsl_api/lsl_api.cfg:ro

services:
  simulator:
    <<: *streamavg
    # The node waits for a lost stream on the host that it first came from.
    hostname: simulator
    command: [simulate]
    healthcheck: { disable: true }

  node:
    <<: *streamavg
    hostname: node
    volumes:
      - ./lsl_api.cfg:/etc/lsl_api/lsl_api.cfg:ro
      - results:/data

volumes:
  results:
