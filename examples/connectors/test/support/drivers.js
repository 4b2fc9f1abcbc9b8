// Each recipe, used as its page shows. A driver gives every message, as `{ n, key }`, to `write`.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { orderedMap, pull } from 'more-rxjs';
import { defer, finalize, isObservable } from 'rxjs';

function consume(input, write) {
  return (isObservable(input) ? input : pull(input)).pipe(orderedMap(write));
}

const positionsIn = (file, beforeCommit) => ({
  load: async () => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined),
  async commit(position) {
    await beforeCommit?.(position);
    writeFileSync(`${file}.new`, JSON.stringify(position));
    renameSync(`${file}.new`, file);
  },
});

/** The handlers of a broker's recipe. `textOf` gives a message's body. */
const handlersOf = (textOf, { signal, setAside, onFailure }, write) => ({
  key: (message) => JSON.parse(textOf(message)).key,
  write: (message) => write(JSON.parse(textOf(message))),
  setAside: async (message, cause) => setAside(textOf(message), cause),
  backOff: (error) => (onFailure?.(error), 10),
  signal,
});

const natsText = (message) => message.string();

/** Calls a server stream, with JSON for protobuf. `onRead` hears each response that the client has decoded. */
export async function grpcClient(url, onRead = () => {}) {
  const { Client, credentials } = await import('@grpc/grpc-js');
  const options = {
    'grpc.keepalive_time_ms': 1000,
    'grpc.keepalive_timeout_ms': 2000,
    'grpc.use_local_subchannel_pool': 1,
  };
  const client = new Client(new URL(url).host, credentials.createInsecure(), options);
  const decode = (bytes) => (onRead(), JSON.parse(bytes));
  const call = (request) =>
    client.makeServerStreamRequest('/feed/read', (x) => Buffer.from(JSON.stringify(x)), decode, request);
  return { call, close: () => client.close() };
}

const drivers = {
  rabbitmq: ({ consumeQueue }, { url, name, queueArguments, ...rest }, write) =>
    consumeQueue(
      url,
      name,
      handlersOf(({ content }) => String(content), rest, write),
      queueArguments,
    ),
  log: ({ consumeLog }, { url, name, file, beforeCommit, ...rest }, write) =>
    consumeLog(url, name, positionsIn(`${file}.offset`, beforeCommit), handlersOf(natsText, rest, write)),
  async kafka({ consumeTopic }, { brokers, name, config, ...rest }, write) {
    const { configOf } = await import('./kafka.js');
    // A tombstone is written as the number in its key.
    const textOf = ({ key, value }) => (value === null ? `{"n":${key},"key":"deleted"}` : String(value));
    return consumeTopic({ ...configOf(brokers, name), ...config }, name, handlersOf(textOf, rest, write));
  },
  async postgres({ rowsOf }, { url, sql, patience }, write) {
    const { Pool } = await import('pg');
    return defer(() => {
      const pool = new Pool({ connectionString: url, connectionTimeoutMillis: 5000 }).on('error', () => {});
      // This ends only once every connection has been returned.
      return consume(rowsOf(pool, sql, [], patience), write).pipe(finalize(() => pool.end()));
    });
  },
  websocket: ({ messagesOf }, { url, options }, write) =>
    consume(
      messagesOf((last) => `${url}?from=${last ? JSON.parse(last).n + 1 : 0}`, options),
      (text) => write(JSON.parse(text)),
    ),
  pushing: ({ linesFrom }, { url, options }, write) =>
    consume(
      linesFrom(() => connect(new URL(url).port, '127.0.0.1'), options),
      (line) => write(JSON.parse(line)),
    ),
  async grpc({ responsesOf }, { url, resumes, onRead }, write) {
    const client = await grpcClient(url, onRead);
    return consume(
      responsesOf(() => client.call({ from: 0 }), resumes && (({ n }) => client.call({ from: n + 1 }))),
      write,
    ).pipe(finalize(client.close));
  },
  http: ({ createClient }, { url, options, count }, write) => {
    const get = createClient(options);
    return pull(Array(count).keys()).pipe(
      orderedMap((n) => get(`${url}?n=${n}`), { concurrency: 6 }),
      orderedMap((text) => write(JSON.parse(text))),
    );
  },
};

/** `source` is the file of a recipe with a planted fault, to be used instead. */
export async function drive({ recipe, source = `../../src/${recipe}.ts`, ...settings }, write) {
  return drivers[recipe](await import(source), settings, write);
}
