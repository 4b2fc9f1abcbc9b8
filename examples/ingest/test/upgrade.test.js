// A database that a released worker has written, up to the moment it was killed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { feed } from '../demo/feed';
import { pool, redis, setUp, until, warningsOf } from './scene.js';
import { released } from './versions.js';

const TOTAL = 40_000;

for (const [commit, hasRejects] of [
  ['6c8388c', false],
  ['761c41a', true],
]) {
  test(`what ${commit} has written opens whole, and resumes with every event once and in order`, async (t) => {
    const source = released(t, commit);
    const { createTable } = await import(`../${source}/database.ts`);
    const scene = await setUp(t, { backlog: 0, create: createTable });
    const [stream] = scene.streams;
    if (hasRejects) {
      await pool.query(`ALTER TABLE ${scene.table} ADD CHECK (body <> 'forbidden')`);
      for (const body of ['\0', 'forbidden']) await redis.xadd(stream, '*', 'time', 0, 'body', body);
    }
    await feed(redis, scene.streams, TOTAL, 0);

    const old = scene.start({}, source);
    await scene.untilStored(5000);
    await old.stop('SIGKILL');
    const [rows, rejects] = [await scene.rows(), hasRejects ? await scene.rejects() : []];
    assert.deepEqual([rows.length < TOTAL, rejects.length], [true, hasRejects ? 2 : 0]);
    assert.notDeepEqual(await scene.unacknowledged(), [0, 0, 0, 0]);

    const worker = scene.start();
    await scene.untilStored(TOTAL);
    await until(async () => (await scene.unacknowledged()).every((count) => count === 0));
    assert.deepEqual([await worker.stop(), warningsOf(worker)], [[0, null], []]);
    assert.deepEqual(await scene.summary(TOTAL), { rows: TOTAL, whole: TOTAL, disordered: 0 });
    const after = await scene.rows();
    assert.deepEqual([after.slice(0, rows.length), await scene.rejects()], [rows, rejects]);
    assert.ok(after.every(({ time }, i) => Number(time) === i));
  });
}
