description: Every upload is received, and then rejected in its acknowledgement
rules:
  - when: { service: msgs }
    respond: { acknowledgement: negative }
