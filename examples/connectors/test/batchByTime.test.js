// batchByTime against PostgreSQL's own date_bin and lag(). LOGS may name a folder of real logs to use instead of the
// generated ones: files whose lines start like `2017-05-16 00:00:00.008`.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { batchByTime } from 'more-rxjs';
import pg from 'pg';
import { from, lastValueFrom, map, toArray } from 'rxjs';
import { upTo } from './support/scene.js';
import { startPostgres } from './support/servers.js';

const LAG = 5000;
let seed = 1;
const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;

function generated() {
  let time = Date.UTC(2017, 4, 16);
  return upTo(2000).map(() => ({
    file: `${Math.floor(random() ** 2 * 3)}.log`,
    time: (time += Math.floor(random() ** 3 * 30) * 100),
  }));
}

const read = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.log'))
    .flatMap((file) =>
      readFileSync(join(folder, file), 'utf8')
        .trim()
        .split('\n')
        .map((line) => ({ file, time: Date.parse(`${line.slice(0, 10)}T${line.slice(11, 23)}Z`) })),
    );

/** In the order of their arrival, which is up to `LAG` after their time. Between equal times, `id` tells that order. */
const lines = (process.env.LOGS ? read(process.env.LOGS) : generated())
  .map((line) => ({ ...line, arrival: line.time + random() * LAG }))
  .sort((a, b) => a.arrival - b.arrival)
  .map((line, id) => ({ ...line, id }));

const server = await startPostgres();
const database = new pg.Pool({ connectionString: server.url });
after(() =>
  database
    .on('error', () => {})
    .end()
    .finally(server.stop),
);
await database.query(
  `CREATE TABLE lines AS SELECT id, file, timestamptz 'epoch' + time * interval '1 ms' AS at
   FROM json_to_recordset($1) AS line(id int, file text, time bigint)`,
  [JSON.stringify(lines)],
);

/** `members` is a query for the rows of each batch, with its `first` and `last` moment. */
async function expectSame(options, members, ...parameters) {
  const { rows } = await database.query(
    `SELECT file AS key, (extract(epoch FROM first) * 1000)::float8 AS start, (extract(epoch FROM last) * 1000)::float8 AS end,
            array_agg(id ORDER BY at, id) AS values
     FROM (${members}) AS members GROUP BY file, first, last
     ORDER BY last, min(at), (array_agg(id ORDER BY at, id))[1]`,
    parameters,
  );
  const batches$ = from(lines).pipe(
    batchByTime((line) => line.time, { ...options, key: (line) => line.file, lag: LAG }),
    map((batch) => ({ ...batch, values: batch.values.map(({ id }) => id) })),
  );
  assert.ok(rows.length > 10 && lines.some(({ time }, i) => time < lines[i - 1]?.time));
  assert.deepEqual(await lastValueFrom(batches$.pipe(toArray())), rows);
}

for (const [duration, step, offset] of [
  [60_000, 60_000, 0],
  [7000, 7000, 1500],
  [60_000, 20_000, 0],
]) {
  test(`batches of ${duration} ms, every ${step} from ${offset}, are those of date_bin`, () =>
    expectSame(
      { duration, step, offset },
      `SELECT id, file, at, first, first + $1::int * interval '1 ms' AS last
       FROM lines, generate_series(0, $1::int / $2::int - 1) AS back,
            LATERAL (SELECT date_bin($2::int * interval '1 ms', at, timestamptz 'epoch' + $3::int * interval '1 ms')
                            - back * $2::int * interval '1 ms' AS first) AS bin`,
      duration,
      step,
      offset,
    ));
}

for (const gap of [500, 2000, 8000]) {
  test(`sessions with a gap of ${gap} ms are those of lag()`, () =>
    expectSame(
      { gap },
      `SELECT id, file, at, min(at) OVER session AS first, max(at) OVER session + $1::int * interval '1 ms' AS last
       FROM (SELECT *, count(*) FILTER (WHERE pause >= $1::int * interval '1 ms') OVER (PARTITION BY file ORDER BY at, id) AS number
             FROM (SELECT *, at - lag(at) OVER (PARTITION BY file ORDER BY at, id) AS pause FROM lines) AS paused) AS numbered
       WINDOW session AS (PARTITION BY file, number)`,
      gap,
    ));
}
