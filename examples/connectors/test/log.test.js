import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tap } from 'rxjs';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import { run, scratchFile, settled, until } from './support/scene.js';
import { createStream, LOST, manager, server } from './support/streams.js';

async function setUp(_, count) {
  const name = await createStream(count);
  const taken = async () => (await manager.consumers.list(name).next())[0].delivered.stream_seq;
  return { recipe: 'log', url: server.url, name, taken };
}

testBound(setUp, { bound: 132, count: 1000, unpaused: ['pull(records, { valve })', 'pull(records)'] });
testLeaving(setUp, { connectingCanBeAborted: false });
testBroker(setUp, { eager: ['await write(record);', 'void write(record).catch(() => {});'], cause: LOST });

test('no offset is committed past a record that is not written, and the next run starts there', async (t) => {
  const settings = { ...(await setUp(t, 100)), file: scratchFile(t) };
  const commits = [];
  const first = await run(t, settings, { pausesAt: 40, through: tap((offset) => commits.push(offset)) });
  await until(() => first.isPaused && commits.at(-1) >= 40);
  assert.equal(await settled(() => commits.at(-1)), 40);
  first.leave();
  const second = await run(t, settings);
  await until(() => second.written.length === 60);
  assert.equal(Math.min(...second.numbers()), 40);
});
