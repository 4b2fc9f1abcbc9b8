export interface Settings {
  redisUrl: string;
  databaseUrl: string;
  streams: string[];
  table: string;
  maxIdle: number;
  maxWait: number;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const required = (name: string, example: string): string => {
    if (!env[name]) throw new Error(`set ${name}, as in ${name}=${example}`);
    return env[name];
  };
  const milliseconds = (name: string, fallback: number): number => {
    const text = env[name] ?? String(fallback);
    if (!/^\d+$/.test(text)) throw new Error(`${name} must be a whole number of milliseconds, got "${text}"`);
    return Number(text);
  };
  const streams = required('STREAMS', 'events:0,events:1')
    .split(',')
    .map((name) => name.trim());
  if (streams.includes('') || new Set(streams).size < streams.length) {
    throw new Error(`STREAMS must name each stream once, got "${env.STREAMS}"`);
  }
  return {
    redisUrl: required('REDIS_URL', 'redis://127.0.0.1:6379'),
    databaseUrl: required('DATABASE_URL', 'postgres://user@127.0.0.1/database'),
    streams,
    table: env.TABLE ?? 'events',
    maxIdle: milliseconds('MAX_IDLE_MS', 1000),
    maxWait: milliseconds('MAX_WAIT_MS', 100),
  };
}
