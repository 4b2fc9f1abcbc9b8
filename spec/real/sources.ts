import { spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, get, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import { Readable as UserlandReadable } from 'readable-stream';
import { noop } from 'rxjs';
import { Readable as StreamxReadable } from 'streamx';
import { boom, upTo } from '../support/streams';

/** More than a socket's or a file stream's first chunk. */
export const TEXT = upTo(20_000)
  .map((i) => `line ${i} é\n`)
  .join('');
const NUMBERS = [1, 2, 3, 4, 5, 6];

const cleanups = [];
afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

export function fileOf(content) {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
  cleanups.push(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, 'file'), content);
  return join(folder, 'file');
}

export async function serve(handle = noop) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  cleanups.push(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

/** A server that sends `TEXT`, and then ends, breaks the connection or keeps it. */
async function download(ending) {
  const state = { serverSawClose: false };
  const { url } = await serve((_, response) => {
    response.on('close', () => (state.serverSawClose = true));
    response.write(TEXT, () => ending === 'fails' && response.destroy());
    if (ending === 'ends') response.end();
  });
  return { url, state };
}

/** Options for a stream of `NUMBERS`, one a turn of the event loop. */
function counting(ending) {
  const rest = [...NUMBERS];
  return (stream, done = noop) =>
    setImmediate(() => {
      if (rest.length === 0 && ending === 'fails') stream.destroy(boom);
      else stream.push(rest.shift() ?? null);
      done();
    });
}

function streamOf(Class, ending) {
  const send = counting(ending);
  const input = new Class({ objectMode: true, highWaterMark: 1, read: () => send(input) });
  return { input, state: () => ({ destroyed: input.destroyed }) };
}

/** A real Mongoose cursor, on a collection that stands in for the driver's. */
export function mongooseCursor(ending) {
  // Loaded only here, since it takes longer than most suites.
  const { Mongoose } = jest.requireActual('mongoose');
  const mongoose = new Mongoose();
  const schema = new mongoose.Schema(
    { n: Number },
    { bufferCommands: false, autoCreate: false, autoIndex: false },
  );
  const Model = mongoose.model('Document', schema);
  const rest = NUMBERS.map((n) => ({ n }));
  const driver = {
    close: jest.fn(async () => undefined),
    next: async () => rest.shift() ?? (ending === 'fails' ? Promise.reject(boom) : null),
  };
  Model.collection.find = () => driver;
  return { input: Model.find().lean().cursor(), driver };
}

/**
 * Each gives an input, and a function that tells what has become of it. `ending` is 'ends', 'fails' or 'is left'.
 * Sources of bytes cut their chunks by timing, so only their text can be compared.
 */
export const byteSources = {
  'a file'(ending) {
    const input = createReadStream(fileOf(ending === 'fails' ? undefined : TEXT));
    return { input, state: () => ({ closed: input.closed }) };
  },
  gzip(ending) {
    const packed = gzipSync(TEXT);
    const file = createReadStream(fileOf(ending === 'fails' ? packed.subarray(0, -20) : packed));
    const input = pipeline(file, createGunzip(), noop);
    return { input, state: () => ({ destroyed: input.destroyed, closed: file.closed }) };
  },
  async 'an HTTP request'(ending) {
    const { server, url } = await serve();
    const client = request(url, { method: 'POST' }).on('error', noop);
    const answer = once(client, 'response').then(
      ([{ statusCode }]) => statusCode,
      ({ code }) => code,
    );
    client.write(TEXT);
    if (ending === 'ends') client.end();
    const [input, response] = await once(server, 'request');
    if (ending === 'fails') client.destroy();
    async function state() {
      if (!response.headersSent) response.writeHead(400).end();
      return { destroyed: input.destroyed, answer: await answer };
    }
    return { input, state };
  },
  async 'an HTTP response'(ending) {
    const { url, state } = await download(ending);
    const [input] = await once(get(url), 'response');
    return { input, state: () => ({ ...state, destroyed: input.destroyed }) };
  },
  async 'a fetch body'(ending) {
    const { url, state } = await download(ending);
    const input = (await fetch(url)).body;
    return { input, state: () => ({ ...state, locked: input.locked }) };
  },
  'a child process'(ending) {
    const program = `
      const send = (error) => error ? process.exit(7) : process.stdout.write(require('fs').readFileSync(process.argv[1]), ${ending === 'is left' ? 'send' : 'undefined'});
      send();
      process.exitCode = ${ending === 'fails' ? 1 : 0};`;
    const child = spawn(process.execPath, ['-e', program, fileOf(TEXT)]);
    cleanups.push(() => child.kill());
    const exit = once(child, 'exit');
    return {
      input: child.stdout,
      state: async () => ({ exit: await exit, destroyed: child.stdout.destroyed }),
    };
  },
};

export const valueSources = {
  readline(ending) {
    const file = createReadStream(fileOf(ending === 'fails' ? undefined : 'a\nb\nc\n'));
    const input = createInterface({ input: file });
    return { input, state: () => ({ listeners: input.listenerCount('line') }) };
  },
  'events.on'(ending) {
    const emitter = new EventEmitter();
    const input = on(emitter, 'tick', { close: ['end'] });
    for (const n of NUMBERS) emitter.emit('tick', n);
    if (ending !== 'is left') emitter.emit(ending === 'fails' ? 'error' : 'end', boom);
    return { input, state: () => emitter.eventNames() };
  },
  'an object stream': (ending) => streamOf(Readable, ending),
  'readable-stream': (ending) => streamOf(UserlandReadable, ending),
  streamx(ending) {
    const send = counting(ending);
    const input = new StreamxReadable({ highWaterMark: 1, read: (done) => send(input, done) });
    return { input, state: () => ({ destroyed: input.destroyed }) };
  },
  'a stream that parses in its own iterator': (ending) =>
    streamOf(
      class extends Readable {
        async *[Symbol.asyncIterator]() {
          try {
            for await (const n of super[Symbol.asyncIterator]()) yield { n };
          } catch (cause) {
            yield 'the last words';
            throw new RangeError('in other words', { cause });
          }
        }
      },
      ending,
    ),
  'a stream whose iterator leaves it open': (ending) =>
    streamOf(
      class extends Readable {
        [Symbol.asyncIterator]() {
          return this.iterator({ destroyOnReturn: false });
        }
      },
      ending,
    ),
  'a stream with its own read': (ending) =>
    streamOf(
      class extends Readable {
        read(size) {
          const n = super.read(size);
          return n && -n;
        }
      },
      ending,
    ),
  // `for await` leaves this one open, for want of a `return`. A test of its own sees that it is closed here.
  'a Mongoose cursor': (ending) => ({ ...mongooseCursor(ending), state: noop }),
};
