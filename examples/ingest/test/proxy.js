import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Node cannot reset a socket that is still connecting, or already ending. */
const reset = (socket) =>
  socket.readyState === 'open' && !socket.writableEnded ? socket.resetAndDestroy() : socket.destroy();

/** A loopback proxy in front of a loopback server, whose connections can be made to fail. */
export async function startProxy(t, target) {
  const url = new URL(target);
  let port = Number(url.port);
  let accepted = 0;
  const links = new Set();
  let isFrozen = false;

  const server = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect(port, '127.0.0.1');
    /** While `held` is an array, all that happens is kept in it, to be passed on later. */
    const link = { near, far, held: isFrozen ? [] : undefined };
    const pass = (action) => (link.held ? link.held.push(action) : action());
    links.add(link);
    accepted++;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const forward = (chunk) => {
        if (to.writable && !to.write(chunk)) from.pause();
      };
      from.on('data', (chunk) => pass(() => forward(chunk)));
      for (const event of ['drain', 'close']) to.on(event, () => from.resume());
      for (const event of ['end', 'close']) from.on(event, () => pass(() => to.end()));
      from.on('error', () => {});
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = server.address().port;

  const proxy = {
    url: url.href,
    port: Number(url.port),
    /** How many connections there have been. */
    accepted: () => accepted,
    /** New connections go to another loopback server. The present ones stay where they are. */
    redirect(other) {
      port = Number(new URL(other).port);
    },
    /** Resets both ends of every connection. */
    cut() {
      for (const { near, far } of links) [near, far].forEach(reset);
      links.clear();
    },
    /** The present connections go silent, with no reset. */
    silence() {
      for (const link of links) link.held ??= [];
    },
    /** So do new ones. */
    freeze() {
      isFrozen = true;
      proxy.silence();
    },
    /** Resets the client's end of every connection. The server's end stays open, and hears nothing of it. */
    cutNearEnds() {
      proxy.silence();
      for (const { near } of links) near.destroy();
    },
    /** All that was held arrives after all. */
    restore() {
      isFrozen = false;
      for (const link of links) {
        const { held = [] } = link;
        link.held = undefined;
        held.forEach((action) => action());
      }
    },
  };
  t.after(() => (proxy.cut(), server.close()));
  return proxy;
}
