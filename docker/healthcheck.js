// The image has no curl. Both protocols are tried, since a flag that this cannot see may have turned TLS on.
import http from 'node:http';
import https from 'node:https';

const options = {
  host: '127.0.0.1',
  // Where a service is named esett-mock, Kubernetes sets the variable to a URL.
  port: Number(process.env.ESETT_MOCK_PORT) || 8480,
  path: '/__mock/health',
  agent: false,
  // A user's own certificate need not name 127.0.0.1.
  rejectUnauthorized: false,
};

const isHealthy = ({ get }) =>
  new Promise((resolve) =>
    get(options, ({ statusCode }) => resolve(statusCode === 200)).on('error', () => resolve(false)),
  );

process.exit((await isHealthy(https)) || (await isHealthy(http)) ? 0 : 1);
