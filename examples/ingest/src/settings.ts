export const DEFAULT_TIMEOUT = 10_000;

export interface Settings {
  redisUrl: string;
  databaseUrl: string;
  streams: string[];
  table: string;
  maxIdle: number;
  maxWait: number;
  timeout: number;
  stopTimeout: number;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const required = (name: string, example: string): string => {
    if (!env[name]) throw new Error(`set ${name}, as in ${name}=${example}`);
    return env[name];
  };
  const milliseconds = (name: string, fallback: number, least = 0): number => {
    const text = env[name] ?? String(fallback);
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) >= 2 ** 31) {
      throw new Error(
        `${name} must be a whole number of milliseconds from ${least} to 2147483647, got "${text}"`,
      );
    }
    return Number(text);
  };
  const streams = required('STREAMS', 'events:0,events:1')
    .split(',')
    .map((name) => name.trim());
  if (streams.includes('') || new Set(streams).size < streams.length) {
    throw new Error(`STREAMS must name each stream once, got "${env.STREAMS}"`);
  }
  const redisUrl = required('REDIS_URL', 'redis://127.0.0.1:6379');
  // The client would take anything else for database 0.
  const [, database = ''] = /^rediss?:\/\/[^/]*\/([^?]*)/.exec(redisUrl) ?? [];
  if (!/^\d*\/?$/.test(database))
    throw new Error(`REDIS_URL must end in a database number, got "${database}"`);
  return {
    redisUrl,
    databaseUrl: required('DATABASE_URL', 'postgres://user@127.0.0.1/database'),
    streams,
    table: env.TABLE ?? 'events',
    maxIdle: milliseconds('MAX_IDLE_MS', 1000),
    maxWait: milliseconds('MAX_WAIT_MS', 100),
    timeout: milliseconds('TIMEOUT_MS', DEFAULT_TIMEOUT, 1),
    stopTimeout: milliseconds('STOP_TIMEOUT_MS', 8000),
  };
}
