import pg from 'pg';
import type { Event } from './event';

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
    )`);
}

/** Events come again if they were stored but not acknowledged. The primary key then keeps them out. */
export function store(pool: pg.Pool, table: string, batch: Event[]): Promise<unknown> {
  const columns = (['stream', 'id', 'time', 'body'] as const).map((name) =>
    batch.map((event) => event[name]),
  );
  return pool.query(
    `INSERT INTO ${pg.escapeIdentifier(table)} (stream, id, time, body)
     SELECT * FROM unnest($1::text[], $2::text[], $3::bigint[], $4::text[])
     ON CONFLICT DO NOTHING`,
    columns,
  );
}
