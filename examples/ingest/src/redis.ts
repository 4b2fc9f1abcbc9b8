import { Redis, type RedisOptions } from 'ioredis';

export const GROUP = 'ingest';

/** A connection that has gone silent tells nothing, so every wait has a limit. */
const redisOptions = (timeout: number): RedisOptions => ({
  connectTimeout: timeout,
  commandTimeout: timeout,
  keepAlive: timeout,
  disconnectTimeout: 0,
  // These would need the rights to INFO and CLIENT.
  enableReadyCheck: false,
  disableClientInfo: true,
});

/** One connection, until `signal` is aborted. Left to reconnect, the client would repeat a read, and so skip a page. */
export async function connect(url: string, timeout: number, signal: AbortSignal): Promise<Redis> {
  const redis = new Redis(url, { ...redisOptions(timeout), lazyConnect: true, retryStrategy: null });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  signal.addEventListener('abort', () => redis.disconnect());
  await redis.connect().catch((error: unknown) => (cause ??= error));
  const { username, password, db } = redis.options;
  // The client does not wait for the answer to its AUTH, so a refusal would pass for a lost connection. Once a second
  // AUTH has been answered, so has the first, and a refusal is in `cause`.
  const login = username ? [username, password ?? ''] : password ? [password] : undefined;
  if (login) await redis.call('AUTH', login).catch(() => undefined);
  if (cause) throw cause;
  // If it cannot select the database, the client only emits an error, and goes on in database 0.
  if (db) await redis.select(db);
  return redis;
}

/** A connection that only acknowledges, and so may reconnect by itself. An error that matters also fails a command. */
export function connectForAcknowledging(url: string, timeout: number): Redis {
  // After a failover, the old connection leads to a replica.
  const reconnectOnError = ({ message }: Error): boolean => /^(READONLY|MASTERDOWN)/.test(message);
  const redis = new Redis(url, {
    ...redisOptions(timeout),
    socketTimeout: timeout,
    reconnectOnError,
    // A command is sent at once or fails. One that was kept for the next connection could arrive after a reset.
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
  });
  return redis.on('error', () => undefined);
}

/** Throws the error, in plainer words if it is the client's for a command that found no connection. */
export function explain(error: Error): never {
  if (!/enableOfflineQueue|maxRetriesPerRequest/.test(error.message)) throw error;
  throw new Error('the connection to Redis is down', { cause: error });
}
