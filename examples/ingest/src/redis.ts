import { Redis, type RedisOptions } from 'ioredis';

export const GROUP = 'ingest';

/** A connection that has gone silent tells nothing, so every wait has a limit. */
export const redisOptions = (timeout: number): RedisOptions => ({
  lazyConnect: true,
  connectTimeout: timeout,
  commandTimeout: timeout,
  keepAlive: timeout,
  disconnectTimeout: 0,
});

/** One connection, until `signal` is aborted. Left to reconnect, the client would repeat a read, and so skip a page. */
export async function connect(url: string, timeout: number, signal: AbortSignal): Promise<Redis> {
  const redis = new Redis(url, { ...redisOptions(timeout), retryStrategy: null });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  signal.addEventListener('abort', () => redis.disconnect());
  await redis.connect().catch((error: unknown) => (cause ??= error));
  // If it cannot select the database, the client only emits an error, and goes on in database 0.
  if (cause) throw cause;
  return redis;
}

/** Whether another try would only get the same answer. */
export const isRefusal = ({ message }: Error): boolean =>
  /^(WRONGTYPE|WRONGPASS|NOAUTH|NOPERM|ERR DB index|ERR SELECT)/.test(message);
