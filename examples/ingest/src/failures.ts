// Whose fault a failure is. Only a row that is at fault may be set aside, so what is not known here is the set-up's.
import pg from 'pg';

export type Fault = 'row' | 'set-up' | 'outage';

/** By SQLSTATE, or the start of one, as in the appendix "Error Codes" of PostgreSQL's manual. The first match counts. */
const POSTGRES: [string, Fault][] = [
  // The worker sends no null, and no number beyond a bigint. So a column is new or too narrow, or a sequence has run out.
  ['23502', 'set-up'],
  ['22004', 'set-up'],
  ['22003', 'set-up'],
  ['2200H', 'set-up'],
  ['22', 'row'], // data exception
  ['23', 'row'], // integrity constraint violation, but see isFaultOfRow
  ['54000', 'row'], // too large, as for an index
  ['08', 'outage'], // connection exception
  ['25006', 'outage'], // read only, as a standby is
  ['40', 'outage'], // deadlock, or serialization failure
  ['53', 'outage'], // out of disk, memory or connections
  ['55P03', 'outage'], // lock not available
  ['57P04', 'set-up'], // database dropped
  ['57', 'outage'], // cancelled, timed out, stopping or starting
  ['58', 'outage'], // input or output error
];

/**
 * By the first word of Redis's answer. It is busy, full, loading or no longer the master; or it has lost the stream or
 * the group, which the next connection creates again. Two such answers have only the general code.
 */
const REDIS_OUTAGE =
  /^(BUSY|CLUSTERDOWN|LOADING|MASTERDOWN|MISCONF|NOGROUP|NOREPLICAS|OOM|READONLY|TRYAGAIN|UNBLOCKED|ERR no such key|ERR max number of clients)\b/;

export function faultOf(error: unknown): Fault {
  if (error instanceof pg.DatabaseError)
    return POSTGRES.find(([start]) => error.code?.startsWith(start))?.[1] ?? 'set-up';
  const { name, message } = error as Error;
  if (name === 'ReplyError') return REDIS_OUTAGE.test(message) ? 'outage' : 'set-up';
  // No server has answered. The clients report that with plain errors; a TypeError or the like is a bug.
  return ['Error', 'AggregateError', 'AbortError', 'MaxRetriesPerRequestError'].includes(name)
    ? 'outage'
    : 'set-up';
}

export const isOutage = (error: unknown): boolean => faultOf(error) === 'outage';

/**
 * A constraint blames the row only if it reads something that differs between rows of a stream. One on a column that
 * the worker does not fill would refuse them all, and a missing partition names no constraint at all.
 */
export async function isFaultOfRow(pool: pg.Pool, error: unknown): Promise<boolean> {
  if (faultOf(error) !== 'row') return false;
  const { code, schema, table, constraint } = error as pg.DatabaseError;
  if (!code!.startsWith('23')) return true;
  if (!table || !constraint) return false;
  const { rowCount } = await pool.query(
    `SELECT FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
     WHERE attrelid = format('%I.%I', $1::text, $2::text)::regclass
       AND (attname IN ('id', 'time', 'body') OR attgenerated <> '')
       AND objid IN (SELECT oid FROM pg_constraint WHERE conname = $3 UNION SELECT oid FROM pg_class WHERE relname = $3)`,
    [schema, table, constraint],
  );
  return Boolean(rowCount);
}
