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
  const finds = async (sql: string, values: unknown[]): Promise<boolean> =>
    Boolean((await pool.query(sql, values)).rowCount);
  const isStored = (): Promise<boolean> =>
    finds(`SELECT FROM ${events} WHERE (stream, id) = ($1, $2)`, [stream, id]);
  const isRepeat = (): Promise<boolean> =>
    finds(`SELECT FROM ${rejects} WHERE (stream, id, fields) = ($1, $2, $3::bytea[])`, [stream, id, fields]);
  const insertAs = async (key: string): Promise<boolean> => {
    const { rowCount } = await pool.query(
      `INSERT INTO ${rejects} (stream, id, cause, fields) VALUES ($1, $2, $3, $4::bytea[]) ON CONFLICT DO NOTHING`,
      [stream, key, cause, fields],
    );
    if (rowCount) warn(stream, `entry ${key} is set aside in ${rejectsOf(table)}: ${cause}`);
    return Boolean(rowCount);
  };

  // An entry that was stored, and trimmed before it was acknowledged, is no reject.
  if (!fields && (await isStored())) return;
  if ((await insertAs(id)) || !fields || (await isRepeat())) return;
  // The stream was reset, and another reject has this id. A digest tells them apart, and is the same at each try.
  const digest = createHash('sha256')
    .update(fields.map((field) => field.toString('hex')).join())
    .digest('hex');
  await insertAs(`${id}#${digest.slice(0, 16)}`);
}
