description: A user gets 1,000 values a minute, then BadRequest until the minute has passed
limits: { valuesPerMinute: 1000 }
