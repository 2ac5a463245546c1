description: A request for more than 100 values gets BadRequest, so the client has to split it
limits: { valuesPerRequest: 100 }
