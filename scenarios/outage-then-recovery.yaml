description: Three requests fail, with a reset, HTTP 503 and TechnicalIssue, and then all is well
rules:
  - times: 1
    respond: { connection: reset }
  - times: 1
    respond: { http: 503 }
  - times: 1
    respond: { fault: TechnicalIssue }
