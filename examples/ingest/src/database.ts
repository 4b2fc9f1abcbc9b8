import pg from 'pg';
import { type Entry, type Event, isEvent, isReject, type Reject } from './event';

export function createPool(connectionString: string, timeout: number): pg.Pool {
  const limits = { connectionTimeoutMillis: timeout, query_timeout: timeout };
  const pool = new pg.Pool({
    connectionString,
    ...limits,
    keepAlive: true,
    keepAliveInitialDelayMillis: timeout,
  });
  // The pool replaces a connection that has failed or timed out, and an error that matters also fails a query.
  return pool.on('error', () => undefined);
}

/** PostgreSQL cuts a name at 63 bytes, so a long one makes room for the ending. */
function rejectsOf(table: string): string {
  const characters = [...table];
  while (Buffer.byteLength(characters.join('')) > 54) characters.pop();
  return `${characters.join('')}_rejected`;
}

/** Creates the table of events and that of rejects, each if it is missing. */
export async function createTable(pool: pg.Pool, table: string): Promise<void> {
  // Without the lock, one of two workers that start together would fail.
  await pool.query(`
    SELECT pg_advisory_xact_lock(hashtext('ingest: create table'));
    CREATE TABLE IF NOT EXISTS ${pg.escapeIdentifier(table)} (
      position bigint GENERATED ALWAYS AS IDENTITY,
      stream text,
      id text,
      time bigint NOT NULL,
      body text NOT NULL,
      PRIMARY KEY (stream, id)
    );
    CREATE TABLE IF NOT EXISTS ${pg.escapeIdentifier(rejectsOf(table))} (
      stream text,
      id text,
      cause text NOT NULL,
      fields bytea[],
      rejected_at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (stream, id)
    )`);
}

/** Entries come again if they were stored but not acknowledged. The primary keys then keep them out. */
export async function store(pool: pg.Pool, table: string, batch: Entry[]): Promise<void> {
  const refused = await insertAllThatFit(pool, table, batch.filter(isEvent));
  for (const reject of [...batch.filter(isReject), ...refused]) await setAside(pool, table, reject);
}

/** SQLSTATE's classes for bad data, a broken constraint, and a row past a limit. */
const isFaultOfRow = (error: unknown): error is pg.DatabaseError =>
  error instanceof pg.DatabaseError && /^(22|23|54)/.test(error.code ?? '');

/** Halves a batch that PostgreSQL refuses, until the rows at fault stand alone, and returns those. */
async function insertAllThatFit(pool: pg.Pool, table: string, events: Event[]): Promise<Reject[]> {
  try {
    if (events.length > 0) await insert(pool, table, events);
    return [];
  } catch (error) {
    if (!isFaultOfRow(error)) throw error;
    if (events.length === 1) {
      const [{ stream, id, time, body }] = events;
      const fields = ['time', String(time), 'body', body].map((text) => Buffer.from(text));
      return [{ stream, id, cause: `PostgreSQL refuses it: ${error.message}`, fields }];
    }
    const middle = events.length >> 1;
    const first = await insertAllThatFit(pool, table, events.slice(0, middle));
    return [...first, ...(await insertAllThatFit(pool, table, events.slice(middle)))];
  }
}

function insert(pool: pg.Pool, table: string, events: Event[]): Promise<unknown> {
  const columns = (['stream', 'id', 'time', 'body'] as const).map((name) =>
    events.map((event) => event[name]),
  );
  return pool.query(
    `INSERT INTO ${pg.escapeIdentifier(table)} (stream, id, time, body)
     SELECT * FROM unnest($1::text[], $2::text[], $3::bigint[], $4::text[])
     ON CONFLICT DO NOTHING`,
    columns,
  );
}

/** An entry that was stored, and trimmed before it was acknowledged, is no reject. */
async function setAside(pool: pg.Pool, table: string, { stream, id, cause, fields }: Reject): Promise<void> {
  const { rowCount } = await pool.query(
    `INSERT INTO ${pg.escapeIdentifier(rejectsOf(table))} (stream, id, cause, fields)
     SELECT $1, $2, $3, $4::bytea[]
     WHERE NOT EXISTS (SELECT FROM ${pg.escapeIdentifier(table)} WHERE stream = $1 AND id = $2)
     ON CONFLICT DO NOTHING`,
    [stream, id, cause, fields],
  );
  if (rowCount)
    console.error(`warning: ${stream}: entry ${id} is set aside in ${rejectsOf(table)}: ${cause}`);
}

/** Whether PostgreSQL has answered with an error, other than that it is starting, stopping or full of connections. */
export const isAnswer = (error: unknown): boolean =>
  error instanceof pg.DatabaseError && !/^(08|57P0|53300)/.test(error.code ?? '');
