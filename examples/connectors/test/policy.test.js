// The waits of the policy. What it does on each broker is in support/policy.js.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, toArray } from 'rxjs';
import { oneRunAtATime, persist, reconnect } from '../src/policy';

function failing(stopsInRun = false) {
  const [stop, tries] = [new AbortController(), []];
  const attempt = async () => {
    tries.push('failed');
    throw new Error('refused');
  };
  const backOff = () => (stopsInRun && stop.abort(), Infinity);
  return { stop, tries, attempt, handlers: { signal: stop.signal, backOff } };
}

for (const [moment, stopsInRun] of [
  ['during the wait of reconnect', false],
  ['from inside its backOff', true],
]) {
  test(`a stop ${moment} completes it at once`, { timeout: 5000 }, async () => {
    const { stop, tries, attempt, handlers } = failing(stopsInRun);
    const ended = lastValueFrom(oneRunAtATime(stop.signal, attempt).pipe(reconnect(handlers), toArray()));
    await sleep(100);
    stop.abort();
    assert.deepEqual([await ended, tries], [[], ['failed']]);
  });
}

test('a wait of Infinity after a failed write lasts until the stop', async () => {
  const { stop, tries, attempt, handlers } = failing();
  const ended = persist(attempt, stop.signal, handlers.backOff);
  await sleep(100);
  stop.abort();
  await assert.rejects(ended, { name: 'AbortError' });
  assert.deepEqual(tries, ['failed']);
});
