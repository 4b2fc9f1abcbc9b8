import { deferIterable, pull } from 'more-rxjs';
import type { Pool } from 'pg';
import Cursor from 'pg-cursor';
import { defer, firstValueFrom, merge, Subject } from 'rxjs';

const PAGE = 500;

/** The rows of a query, read as they are needed. `patience` is the longest wait for a page, in milliseconds. */
export function rowsOf<Row>(
  pool: Pool,
  sql: string,
  values: unknown[] = [],
  patience = 60_000,
): AsyncIterable<Row> {
  return deferIterable<Row>(async function* ({ signal }) {
    const client = await pool.connect();
    if (signal.aborted) return client.release();

    // pg reports a lost connection on the client, and a read may never answer.
    const lost$ = new Subject<never>();
    const lose = (error: unknown) => lost$.error(error);
    client.on('error', lose);
    signal.addEventListener('abort', () => lose(signal.reason));

    let isComplete = false;
    try {
      const cursor = client.query(new Cursor<Row>(sql, values));
      // The server's own reason comes first, and only to the cursor.
      cursor.on('error', lose);
      const page$ = defer(() => cursor.read(PAGE));
      const read$ = pull(merge(lost$, page$), { timeout: patience });
      while (!isComplete) {
        const rows = await firstValueFrom(read$);
        isComplete = rows.length === 0;
        yield* rows;
      }
    } finally {
      // A connection that is in the middle of a query is closed, not used again.
      client.release(!isComplete);
      client.off('error', lose);
    }
  });
}
