description: Acknowledgements come after 15 minutes, or when the clock is moved that far
rules:
  - when: { service: msgs }
    respond: { acknowledgement: late }
