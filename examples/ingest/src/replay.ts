// Adds the entries that were set aside to their streams again, under new ids, and takes them out of the table.
import pg from 'pg';
import { createPool } from './database';
import { connect } from './redis';
import { readSettings } from './settings';
import { rejectsOf } from './tables';

async function replay(): Promise<void> {
  const { redisUrl, databaseUrl, streams, table, timeout } = readSettings(process.env);
  const rejects = pg.escapeIdentifier(rejectsOf(table));
  const [pool, connection] = [createPool(databaseUrl, timeout), new AbortController()];
  try {
    const redis = await connect(redisUrl, timeout, connection.signal);
    // Listed first, so that one which a running worker sets aside again is not replayed twice.
    const { rows } = await pool.query(
      `SELECT stream, id FROM ${rejects} WHERE stream = ANY($1) AND fields IS NOT NULL ORDER BY rejected_at`,
      [streams],
    );
    for (const { stream, id } of rows) {
      const one = `FROM ${rejects} WHERE stream = $1 AND id = $2`;
      const { fields } = (await pool.query(`SELECT fields ${one}`, [stream, id])).rows[0];
      console.log(`${stream}: entry ${id} is now ${await redis.xadd(stream, '*', ...fields)}`);
      await pool.query(`DELETE ${one}`, [stream, id]);
    }
    console.log(`replayed: ${rows.length}`);
  } finally {
    connection.abort();
    await pool.end();
  }
}

await replay().catch((error: NodeJS.ErrnoException) => {
  console.error(`replay: ${error.message || error.code}`);
  process.exitCode = 1;
});
