description: No request is ever answered, as when eSett's firewall has no opening for you
rules:
  - respond: { connection: hang }
