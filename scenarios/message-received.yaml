description: Every upload gets MESSAGE_RECEIVED, and only its acknowledgement tells what became of it
rules:
  - when: { service: msgs }
    respond: { resultCode: MESSAGE_RECEIVED }
