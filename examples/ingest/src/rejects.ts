import { createHash } from 'node:crypto';
import pg from 'pg';
import type { Reject } from './event';
import { rejectsOf } from './tables';
import { warn } from './warn';

/** Keeps an entry in the table of rejects, once. */
export async function setAside(
  pool: pg.Pool,
  table: string,
  { stream, id, cause, fields }: Reject,
): Promise<void> {
  const [events, rejects] = [table, rejectsOf(table)].map(pg.escapeIdentifier);
  const has = async (rows: string, ...values: unknown[]): Promise<boolean> =>
    Boolean(
      (await pool.query(`SELECT FROM ${rows} stream = $1 AND id = $2`, [stream, id, ...values])).rowCount,
    );
  const insertAs = async (key: string): Promise<boolean> => {
    const { rowCount } = await pool.query(
      `INSERT INTO ${rejects} (stream, id, cause, fields) VALUES ($1, $2, $3, $4::bytea[]) ON CONFLICT DO NOTHING`,
      [stream, key, cause, fields],
    );
    if (rowCount) warn(stream, `entry ${key} is set aside in ${rejectsOf(table)}: ${cause}`);
    return Boolean(rowCount);
  };

  // An entry that was stored, and trimmed before it was acknowledged, is no reject.
  if (!fields && (await has(`${events} WHERE`))) return;
  if ((await insertAs(id)) || !fields || (await has(`${rejects} WHERE fields = $3::bytea[] AND`, fields)))
    return;
  // The stream was reset, and another reject has this id. A digest tells them apart, and is the same at each try.
  const digest = createHash('sha256')
    .update(fields.map((field) => field.toString('hex')).join())
    .digest('hex');
  await insertAs(`${id}#${digest.slice(0, 16)}`);
}
