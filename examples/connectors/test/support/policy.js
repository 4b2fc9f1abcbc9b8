// The policy for failure, as each broker's recipe must follow it. `setUp` also gives `publish(text)`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { reconnect, Unwritable } from '../../src/policy';
import {
  assertWholeAndInOrder,
  countDistinct,
  messageOf,
  run,
  scratchFile,
  settled,
  until,
  upTo,
} from './scene.js';

const fail = (error) => Promise.reject(error);

/** `options` are those of each test, such as `skip`. */
export function testPolicy(setUp, options = {}) {
  const prepare = async (t, count) => ({ file: scratchFile(t), ...(await setUp(t, count)) });

  test(
    'a write that fails 30 times is tried again in place, and each message is written once',
    options,
    async (t) => {
      let tries = 0;
      const before = ({ n }) => n === 99 && ++tries <= 30 && fail(new Error('disk full'));
      const seen = await run(t, await prepare(t, 300), { before });
      await until(() => seen.written.length === 300);
      assertWholeAndInOrder(seen.written, 300);
      assert.deepEqual([seen.failures, seen.aside, seen.end], [Array(30).fill('disk full'), [], undefined]);
    },
  );

  test(
    'what can never be written is set aside, and acknowledged only after that has succeeded',
    options,
    async (t) => {
      const settings = await prepare(t, 50);
      for (const text of ['not JSON', '{"n":-1,"key":0}', messageOf(50)]) await settings.publish(text);
      const before = ({ n }) => n === -1 && fail(new Unwritable('too large'));
      const first = await run(t, { ...settings, setAside: () => fail(new Error('no room')) }, { before });
      await until(() => first.failures.length > 20);
      first.stop();
      await until(() => first.end);
      assert.equal(first.end, 'complete');

      const second = await run(t, settings, { before });
      await until(
        () => second.aside.length === 2 && countDistinct([...first.written, ...second.written]) === 51,
      );
      assert.deepEqual(second.aside.sort(), [
        ['not JSON', 'SyntaxError'],
        ['{"n":-1,"key":0}', 'Unwritable'],
      ]);
    },
  );

  test(
    'a stop waits for the writes under way, starts no other, and acknowledges them',
    options,
    async (t) => {
      const settings = await prepare(t, 300);
      let started = 0;
      const first = await run(t, settings, { pausesAt: 40, before: () => started++ });
      await until(() => first.isPaused);
      const underWay = await settled(() => started);
      first.stop();
      await sleep(1200);
      assert.equal(first.end, undefined);
      first.resume();
      await until(() => first.end);
      assert.deepEqual([first.end, first.written.length], ['complete', underWay]);

      const second = await run(t, settings);
      await until(() => countDistinct([...first.written, ...second.written]) === 300);
      await settled(() => second.written.length);
      assertWholeAndInOrder([...first.written, ...second.written], 300);
      const acknowledged = settings.acknowledgedBy?.(first) ?? upTo(40);
      assert.ok(acknowledged.length > 0);
      assert.deepEqual(
        second.numbers().filter((n) => acknowledged.includes(n)),
        [],
        'it wrote again what was acknowledged',
      );
    },
  );

  test('a new subscription waits for the writes of the one before', options, async (t) => {
    let started = 0;
    const seen = await run(t, await prepare(t, 100), { pausesAt: 40, before: () => started++ });
    await until(() => seen.isPaused);
    const underWay = await settled(() => started);
    seen.leave();
    const again = seen.stream.subscribe();
    t.after(() => again.unsubscribe());
    await sleep(2500);
    assert.equal(started, underWay);
    seen.resume();
    await until(() => countDistinct(seen.written) === 100);
    await settled(() => seen.written.length);
    assertWholeAndInOrder(seen.written, 100);
  });
}

/** Runs a recipe with `reconnect`, which must give up with `message`. */
export async function assertFatal(t, settings, message) {
  const seen = await run(t, settings, { through: reconnect({ backOff: () => 10 }) });
  await until(() => seen.end);
  assert.match(seen.end.message, message);
  return seen;
}
