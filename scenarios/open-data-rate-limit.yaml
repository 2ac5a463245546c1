description: The first two requests to Open Data get HTTP 429 with Retry-After, and then all is well
rules:
  - when: { service: opendata }
    times: 2
    respond: { http: { status: 429, headers: { Retry-After: '1' } } }
