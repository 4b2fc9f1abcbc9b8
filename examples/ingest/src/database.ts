import pg from 'pg';
import { type Entry, type Event, isEvent, isReject, type Reject } from './event';
import { isFaultOfRow } from './failures';
import { setAside } from './rejects';

export { createTable } from './tables';

export function createPool(connectionString: string, timeout: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    max: 2,
    connectionTimeoutMillis: timeout,
    query_timeout: timeout,
    keepAlive: true,
    keepAliveInitialDelayMillis: timeout,
    // The server gives up first. A query that only the client had given up on would go on waiting for its lock.
    onConnect: (client) => client.query(`SET statement_timeout = ${Math.ceil(timeout * 0.8)}`),
  });
  // The pool replaces a connection that has failed or timed out, and an error that matters also fails a query.
  return pool.on('error', () => undefined);
}

export async function hasEventsOf(pool: pg.Pool, table: string, stream: string): Promise<boolean> {
  const sql = `SELECT FROM ${pg.escapeIdentifier(table)} WHERE stream = $1 LIMIT 1`;
  return Boolean((await pool.query(sql, [stream])).rowCount);
}

/** Entries come again if they were stored but not acknowledged. The primary keys then keep them out. */
export async function store(pool: pg.Pool, table: string, batch: Entry[]): Promise<void> {
  const refused = await insertAllThatFit(pool, pg.escapeIdentifier(table), batch.filter(isEvent));
  for (const reject of [...batch.filter(isReject), ...refused]) await setAside(pool, table, reject);
}

const ROWS = 'unnest($1::text[], $2::text[], $3::bigint[], $4::text[])';
const columnsOf = (events: Event[]): unknown[][] =>
  (['stream', 'id', 'time', 'body'] as const).map((name) => events.map((event) => event[name]));
const insertInto = (table: string): string =>
  `INSERT INTO ${table} (stream, id, time, body) SELECT * FROM ${ROWS}`;
const rejected = ({ stream, id, fields }: Event, cause: string): Reject => ({ stream, id, cause, fields });

/** Halves a batch that PostgreSQL refuses, until the rows at fault stand alone, and returns those. */
async function insertAllThatFit(pool: pg.Pool, table: string, events: Event[]): Promise<Reject[]> {
  try {
    return events.length > 0 ? await insert(pool, table, events) : [];
  } catch (error) {
    if (!(await isFaultOfRow(pool, error))) throw error;
    if (events.length === 1)
      return [rejected(events[0], `PostgreSQL refuses it: ${(error as Error).message}`)];
    const middle = events.length >> 1;
    const first = await insertAllThatFit(pool, table, events.slice(0, middle));
    return [...first, ...(await insertAllThatFit(pool, table, events.slice(middle)))];
  }
}

/** Skips a repeat, and returns the events whose ids are taken by other events. Any other conflict is an error. */
async function insert(pool: pg.Pool, table: string, events: Event[]): Promise<Reject[]> {
  // No index is named, since the key of a partitioned table may have further columns.
  const { rowCount } = await pool.query(`${insertInto(table)} ON CONFLICT DO NOTHING`, columnsOf(events));
  if (rowCount === events.length) return [];

  const stored = `SELECT FROM ${table} stored WHERE (stored.stream, stored.id) = (given.stream, given.id)`;
  const { rows } = await pool.query<{ position: number; isTaken: boolean }>(
    `SELECT position::int - 1 AS position, EXISTS (${stored}) AS "isTaken"
     FROM ${ROWS} WITH ORDINALITY given (stream, id, time, body, position)
     WHERE NOT EXISTS (${stored} AND (stored.time, stored.body) = (given.time, given.body))
     ORDER BY position`,
    columnsOf(events),
  );
  const taken = rows.filter(({ isTaken }) => isTaken).map(({ position }) => events[position]);
  const conflicting = rows.filter(({ isTaken }) => !isTaken).map(({ position }) => events[position]);
  // These met another unique index. Without ON CONFLICT, PostgreSQL says which.
  if (conflicting.length > 0) await pool.query(insertInto(table), columnsOf(conflicting));
  return taken.map((event) => rejected(event, 'a different event is stored under this id'));
}
