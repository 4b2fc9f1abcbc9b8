import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { pull } from 'more-rxjs';
import pg from 'pg';
import { count, lastValueFrom, take } from 'rxjs';
import { rowsOf } from '../src/postgres';
import { behindProxy, testBound, testLeaving } from './support/checks.js';
import { run, settled, until, upTo } from './support/scene.js';
import { startPostgres } from './support/servers.js';

const server = await startPostgres();
const admin = new pg.Pool({ connectionString: server.url, application_name: 'admin' });
// `end` resolves before the sockets have closed, so they may still hear of the server's stop.
after(() =>
  admin
    .on('error', () => {})
    .end()
    .finally(server.stop),
);

/** The server's process that runs `sql`, if there is one. */
async function backendOf(sql) {
  const { rows } = await admin.query('SELECT pid, wait_event FROM pg_stat_activity WHERE query = $1', [sql]);
  return rows[0];
}

let queries = 0;
/** A sequence counts the rows that the server has produced. Five rows stand for a query that then takes long. */
async function setUp(_, total) {
  const sequence = `produced_${++queries}`;
  await admin.query(`CREATE SEQUENCE ${sequence}`);
  const rows = (last) =>
    `SELECT n, CASE WHEN n % 3 = 0 THEN 0 ELSE n % 13 END AS key, nextval('${sequence}') FROM generate_series(0, ${last}) n`;
  const sql = total === 5 ? `${rows(499)} UNION ALL SELECT 0, 0, 0 FROM pg_sleep(50)` : rows(total - 1);
  const taken = async () =>
    Number((await admin.query(`SELECT last_value FROM ${sequence}`)).rows[0].last_value);
  return { recipe: 'postgres', url: server.url, sql, taken };
}

testBound(setUp, { bound: 501, count: 3000, unpaused: ['cursor.read(PAGE)', 'cursor.read(0)'] });
testLeaving(setUp);

const faults = {
  dropped: [(proxy) => proxy.cut(), /ECONNRESET|terminated unexpectedly/],
  'ended by the server': [
    (_, { pid }) => admin.query('SELECT pg_terminate_backend($1)', [pid]),
    /administrator command/,
  ],
  silent: [(proxy) => proxy.freeze(), /Timeout/],
};

for (const [what, [fault, cause]] of Object.entries(faults)) {
  for (const [moment, total, pausesAt, serverWaitsIn] of [
    ['during a pause', 3000, 10, 'ClientRead'],
    ['during a read', 5, Infinity, 'PgSleep'],
  ]) {
    test(`with its connection ${what} ${moment}, it gives the rows that it has, and then the cause`, async (t) => {
      const { proxy, settings } = await behindProxy(t, await setUp(t, total));
      const seen = await run(t, { ...settings, patience: 2000 }, { pausesAt });
      await until(() => seen.isPaused || seen.written.length === 500);
      await until(async () => (await backendOf(settings.sql)).wait_event === serverWaitsIn);
      await fault(proxy, await backendOf(settings.sql));
      // The pause outlasts the fault, so the client has heard all of it before it reads on.
      await settled(async () => (await backendOf(settings.sql))?.pid);
      seen.resume();
      await until(() => seen.end);
      assert.match(String(seen.end), cause);
      assert.deepEqual(seen.numbers(), upTo(500));
    });
  }
}

test('a pool of one gets its connection back, however the reading ends', async (t) => {
  const { proxy, settings } = await behindProxy(t, { url: server.url });
  const pool = new pg.Pool({ connectionString: settings.url, max: 1 }).on('error', () => {});
  const read = (sql) => pull(rowsOf(pool, sql));
  const many = 'SELECT generate_series(1, 2000)';
  const isReturned = () => until(() => pool.waitingCount === 0 && pool.idleCount === pool.totalCount);

  proxy.freeze();
  const connecting = read(many).subscribe();
  await until(() => proxy.accepted() === 1);
  connecting.unsubscribe();
  proxy.restore();
  await isReturned();

  assert.equal(await lastValueFrom(read(many).pipe(count())), 2000);
  assert.deepEqual([pool.idleCount, proxy.accepted()], [1, 1]);
  await lastValueFrom(read(many).pipe(take(3)));
  await isReturned();
  await assert.rejects(
    lastValueFrom(read('SELECT 1 / (700 - n) FROM generate_series(1, 900) n')),
    /division by zero/,
  );
  await isReturned();
  await assert.rejects(read(many).forEach(() => proxy.cut()));
  await isReturned();
  assert.equal(await lastValueFrom(read(many).pipe(count())), 2000);
  await pool.end();
});

test("with client_connection_check_interval, the server drops a query that was left, and not a slow consumer's", async (t) => {
  const url = `${server.url}?options=${encodeURIComponent('-c client_connection_check_interval=100')}`;
  const settings = { ...(await setUp(t, 5)), url };
  const seen = await run(t, settings, { pausesAt: 10 });
  await until(() => seen.isPaused);
  await settled(settings.taken);
  seen.resume();
  await until(async () => (await backendOf(settings.sql)).wait_event === 'PgSleep');
  assert.deepEqual([seen.written.length, seen.end], [500, undefined]);
  seen.leave();
  // The query would sleep for longer than this waits.
  await until(async () => !(await backendOf(settings.sql)));
});

test('a patience of Infinity is no limit', async () => {
  const rows = rowsOf(admin, 'SELECT 1 FROM pg_sleep(0.1)', [], Infinity);
  assert.equal(await lastValueFrom(pull(rows).pipe(count())), 1);
});
