// node canned.js node|fastify PORT FILE: answers every request with the file.
import { readFileSync } from 'node:fs';

const [kind, port, file] = process.argv.slice(2);
const body = readFileSync(file);
const type = 'application/soap+xml; charset=utf-8';

if (kind === 'fastify') {
  const app = (await import('fastify')).default();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, bytes, done) => done(null, bytes));
  await app
    .post('*', (_, reply) => reply.type(type).send(body))
    .listen({ host: '127.0.0.1', port: Number(port) });
} else {
  const answer = (request, response) =>
    request
      .resume()
      .on('end', () =>
        response.writeHead(200, { 'content-type': type, 'content-length': body.length }).end(body),
      );
  (await import('node:http')).createServer(answer).listen(Number(port), '127.0.0.1');
}
