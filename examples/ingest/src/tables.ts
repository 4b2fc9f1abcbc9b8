import pg from 'pg';

/** PostgreSQL cuts a name at 63 bytes, so a long one makes room for the ending. */
export function rejectsOf(table: string): string {
  const characters = [...table];
  while (Buffer.byteLength(characters.join('')) > 54) characters.pop();
  return `${characters.join('')}_rejected`;
}

const EVENTS = `
  position bigint GENERATED ALWAYS AS IDENTITY,
  stream text,
  id text,
  time bigint NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (stream, id)`;

const REJECTS = `
  stream text,
  id text,
  cause text NOT NULL,
  fields bytea[],
  rejected_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (stream, id)`;

/** Creates the table of events and that of rejects, each if it is missing. */
export async function createTable(pool: pg.Pool, table: string): Promise<void> {
  for (const [name, columns] of [
    [pg.escapeIdentifier(table), EVENTS],
    [pg.escapeIdentifier(rejectsOf(table)), REJECTS],
  ]) {
    // IF NOT EXISTS needs the right to create, even when the table is there.
    const { rows } = await pool.query('SELECT to_regclass($1) AS found', [name]);
    if (rows[0].found) continue;
    // Without the lock, one of two workers that start together would fail.
    await pool
      .query(
        `SELECT pg_advisory_xact_lock(hashtext('ingest: create table')); CREATE TABLE IF NOT EXISTS ${name} (${columns})`,
      )
      .catch((error: Error) => {
        throw new Error(`cannot create the table ${name}: ${error.message}`, { cause: error });
      });
  }
}
