description: The first upload is stored but its response is lost, so the retry gets NOT_UNIQUE_MESSAGE
rules:
  - when: { service: msgs }
    times: 1
    respond: { connection: reset, processed: true }
