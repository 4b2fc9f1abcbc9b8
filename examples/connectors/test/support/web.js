import { once } from 'node:events';
import { createServer } from 'node:http';

/** An HTTP server on loopback, for the length of a test. Resolves to its address. */
export async function serve(t, handle) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}/`;
}
