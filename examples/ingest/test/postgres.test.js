// The mishaps of running PostgreSQL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { createTable } from '../src/database';
import { broker, database, oneStream, pool, redis, until, untilPrinted, warningsOf } from './scene.js';
import { planted } from './versions.js';

const asBytes = (...fields) => fields.map((field) => Buffer.from(field));

async function partitioned(_, table) {
  await pool.query(`
    CREATE TABLE ${table} (position bigserial, stream text, id text, time bigint NOT NULL, body text NOT NULL,
      PRIMARY KEY (stream, id, time)) PARTITION BY RANGE (time);
    CREATE TABLE ${table}_first PARTITION OF ${table} FOR VALUES FROM (0) TO (1)`);
  await createTable(pool, table);
}

// Each waits out eight retries, so they run side by side.
describe(
  'when the table is at fault, nothing is set aside or acknowledged; it exits, says why, and resumes once that is mended',
  { concurrency: true },
  () => {
    for (const [title, harm, mend, cause, create] of [
      [
        'a new NOT NULL column',
        "ALTER TABLE $ ADD region text NOT NULL DEFAULT ''; ALTER TABLE $ ALTER region DROP DEFAULT",
        'ALTER TABLE $ DROP region',
        /null value in column "region"/,
      ],
      [
        'a missing partition',
        'SELECT',
        'CREATE TABLE $_rest PARTITION OF $ DEFAULT',
        /no partition of relation/,
        partitioned,
      ],
      [
        'a check on a column that it does not fill',
        'ALTER TABLE $ ADD n int, ADD CONSTRAINT filled CHECK (n IS NOT NULL) NOT VALID',
        'ALTER TABLE $ DROP n',
        /"filled"/,
      ],
      [
        'a unique index on such a column',
        'ALTER TABLE $ ADD n int DEFAULT 0; CREATE UNIQUE INDEX ON $ (n)',
        'ALTER TABLE $ DROP n',
        /duplicate key/,
      ],
      [
        'a sequence that has run out',
        'ALTER TABLE $ ALTER position SET MINVALUE 0 SET MAXVALUE 1',
        'ALTER TABLE $ ALTER position SET NO MAXVALUE',
        /maximum value of sequence/,
      ],
      [
        'a column that is gone',
        'ALTER TABLE $ RENAME body TO text',
        'ALTER TABLE $ RENAME text TO body',
        /column "body"/,
      ],
      [
        'an error that nobody has heard of',
        "CREATE FUNCTION $_odd() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE SQLSTATE ''ZZ123''; END'; CREATE TRIGGER odd BEFORE INSERT ON $ EXECUTE FUNCTION $_odd()",
        'DROP TRIGGER odd ON $',
        /ZZ123/,
      ],
    ]) {
      test(title, async (t) => {
        const scene = await oneStream(t, { create });
        const change = (sql) => pool.query(sql.replaceAll('$', scene.table));
        await scene.add('a');
        const worker = scene.start();
        await untilPrinted(worker, /rows 1,/);
        await change(harm);
        const entry = (time, body) => [scene.stream, '*', 'time', time, 'body', body];
        await redis
          .multi()
          .xadd(...entry(1, 'b'))
          .xadd(...entry(2, 'c'))
          .exec();

        assert.deepEqual(await worker.ended, [1, null]);
        assert.match(/^ingest: cannot save.*/m.exec(worker.printed)[0], cause);
        assert.deepEqual([await scene.rejects(), await scene.pending()], [[], 2]);
        await change(mend);
        scene.start();
        await scene.untilStored(3);
        assert.deepEqual(await scene.bodies(), [...'abc']);
      });
    }
  },
);

for (const index of ['(body)', '(lower(body))']) {
  test(`an event that conflicts on a second unique index, ${index}, is set aside with the cause and all its fields`, async (t) => {
    const scene = await oneStream(t);
    await pool.query(`CREATE UNIQUE INDEX ${scene.table}_once ON ${scene.table} ${index}`);
    const ids = [await scene.add('a'), await scene.add('a', 'user', 'x', 'user', 'y'), await scene.add('b')];
    scene.start();
    await until(async () => (await scene.rows()).length === 2 && (await scene.pending()) === 0);
    const [reject, ...others] = await scene.rejects();
    assert.deepEqual(
      [reject.id, reject.fields, others],
      [ids[1], asBytes('time', '1', 'body', 'a', 'user', 'x', 'user', 'y'), []],
    );
    assert.match(reject.cause, /duplicate key .*_once"/);
    assert.deepEqual(await scene.bodies(), [...'ab']);
  });
}

test('what was set aside can be replayed, once its cause is mended', async (t) => {
  const scene = await oneStream(t);
  await pool.query(`ALTER TABLE ${scene.table} ADD CONSTRAINT picky CHECK (body <> 'b')`);
  for (const body of 'abc') await scene.add(body);
  await untilPrinted(scene.start(), /set aside/);
  await pool.query(`ALTER TABLE ${scene.table} DROP CONSTRAINT picky`);
  const env = {
    ...process.env,
    REDIS_URL: broker.url,
    DATABASE_URL: database.url,
    TABLE: scene.table,
    STREAMS: scene.stream,
  };
  assert.match(
    execFileSync('npm', ['run', '--silent', 'replay'], { env, encoding: 'utf8' }),
    /is now .*\nreplayed: 1\n$/,
  );
  await scene.untilStored(3);
  assert.deepEqual([await scene.bodies(), await scene.rejects()], [[...'acb'], []]);
});

/** Runs `action` while the table is locked against writes. */
async function whileLocked({ table }, action) {
  const client = await pool.connect();
  await client.query(`BEGIN; LOCK ${table} IN EXCLUSIVE MODE`);
  return action(client).finally(() => client.query('COMMIT').finally(() => client.release()));
}

const connectionsOf = async (name, condition = 'true') =>
  (
    await pool.query(
      `SELECT count(*)::int FROM pg_stat_activity WHERE application_name = $1 AND ${condition}`,
      [name],
    )
  ).rows[0].count;
const named = ({ table }) => ({ DATABASE_URL: `${database.url}?application_name=${table}` });

/** The lock outlasts eight retries. An error of another kind follows it. */
async function checkLongLock(t, source) {
  const scene = await oneStream(t, { failingWrite: 1 });
  const worker = await whileLocked(scene, async () => {
    await scene.add('a');
    const started = scene.start({ ...named(scene), TIMEOUT_MS: '1000' }, source);
    for (
      let seconds = 0;
      seconds < 30 || started.printed.split('saving a batch failed').length < 11;
      seconds += 0.25
    ) {
      assert.equal(started.child.exitCode, null, 'it did not wait for the outage to end');
      assert.ok((await connectionsOf(scene.table)) <= 2);
      await sleep(250);
    }
    return started;
  });
  await scene.untilStored(1);
  assert.match(worker.printed, /statement timeout[^]*failed \(disk on fire\); trying again in 50 ms/);
}

/** Holds each of 12 writes up, and looks at what is pending meanwhile. */
async function checkAcknowledging(t, source) {
  const scene = await oneStream(t);
  scene.start(named(scene), source);
  for (let count = 1; count <= 12; count++) {
    await whileLocked(scene, async () => {
      await scene.add('a');
      await until(async () => (await connectionsOf(scene.table, "wait_event_type = 'Lock'")) > 0);
      await sleep(100);
      assert.equal(await scene.pending(), 1, 'it acknowledged before the write');
    });
    await until(async () => (await scene.rows()).length === count && (await scene.pending()) === 0);
  }
}

describe('with its table locked', { concurrency: true }, () => {
  test('for half a minute, it has two connections at most, goes on afterwards, and still has its retries', (t) =>
    checkLongLock(t));

  test('and that check fails if nothing counts as an outage', (t) =>
    assert.rejects(
      checkLongLock(t, planted(t, 'main.ts', '      isOutage,', 'isOutage: () => false,')),
      /did not wait/,
    ));

  test('it acknowledges no batch before that is written', (t) => checkAcknowledging(t));

  test('and that check fails if every other batch is acknowledged first', (t) => {
    const eager = 'defer(async () => (batch[0].time % 2 && (await acknowledge(batch)), store(batch)))';
    return assert.rejects(
      checkAcknowledging(t, planted(t, 'pipeline.ts', 'defer(() => store(batch))', eager)),
      /before the write/,
    );
  });
});

describe('with a role that may not create tables', { concurrency: true }, () => {
  async function startAs(t, grants) {
    const scene = await oneStream(t);
    const role = `${scene.table}_role`;
    await pool.query(`CREATE ROLE ${role} LOGIN; DROP TRIGGER hinder ON ${scene.table}`);
    await pool.query(grants.replaceAll('$', scene.table));
    for (const body of ['a', '\0']) await scene.add(body);
    return { scene, worker: scene.start({ DATABASE_URL: database.url.replace('ingest@', `${role}@`) }) };
  }

  test('SELECT and INSERT on both tables are enough', async (t) => {
    const { scene, worker } = await startAs(t, 'GRANT SELECT, INSERT ON $, $_rejected TO $_role');
    await untilPrinted(worker, /rows 1,/);
    assert.deepEqual(
      [await worker.stop(), warningsOf(worker).length, await scene.pending()],
      [[0, null], 1, 0],
    );
  });

  for (const [missing, grants, cause] of [
    [
      'INSERT',
      'GRANT SELECT ON $, $_rejected TO $_role',
      /^ingest: .*permission denied for table events_\d+; .*INSERT/m,
    ],
    [
      'a right on the rejects',
      'GRANT SELECT, INSERT ON $ TO $_role',
      /^ingest: .*permission denied for table events_\d+_rejected/m,
    ],
    [
      'a table',
      'DROP TABLE $_rejected',
      /^ingest: cannot create the table "events_\d+_rejected": permission denied/m,
    ],
  ]) {
    test(`without ${missing}, it names that and exits`, async (t) => {
      const { worker } = await startAs(t, grants);
      assert.deepEqual(await worker.ended, [1, null]);
      assert.match(worker.printed, cause);
    });
  }
});
