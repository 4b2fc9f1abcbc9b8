// The means to run a recipe, in this process or in one of its own.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { identity } from 'rxjs';
import { drive } from './drivers.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const upTo = (count) => [...Array(count).keys()];
export const messageOf = (n, size = 0) =>
  JSON.stringify({ n, key: n % 3 === 0 ? 0 : n % 13, text: '.'.repeat(size) });

/** Waits until `condition` holds, for up to 40 seconds. */
export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    assert.ok(tries < 2000, `never came true: ${condition}`);
    await sleep(20);
  }
}

/** Waits until `measure` has given the same for a while, and returns that. */
export async function settled(measure) {
  for (let [last, same] = [undefined, 0]; ; await sleep(100)) {
    const now = await measure();
    same = now === last ? same + 1 : 0;
    if (same === 4) return now;
    last = now;
  }
}

export function scratchFile(t) {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-connectors-'));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  writeFileSync(join(folder, 'written'), '');
  return join(folder, 'written');
}

/** Runs a recipe here. From the message `pausesAt` on, writes wait for `resume()`. `before` starts each write, and may throw. */
export async function run(t, settings, { pausesAt = Infinity, before, isSlow, through = identity } = {}) {
  const seen = { written: [], emitted: [], aside: [], failures: [], end: undefined, isPaused: false };
  const stop = new AbortController();
  const handlers = {
    signal: stop.signal,
    setAside: (text, cause) => seen.aside.push([text, cause.constructor.name]),
    onFailure: (error) => seen.failures.push(error.message),
  };
  const resumed = new Promise((resolve) => (seen.resume = resolve));
  const stream = await drive({ ...handlers, ...settings }, async (message) => {
    if (before) await before(message);
    if (message.n >= pausesAt) await ((seen.isPaused = true), resumed);
    if (isSlow) await sleep(1);
    seen.written.push(message);
  });
  const subscription = stream.pipe(through).subscribe({
    next: (value) => seen.emitted.push(value),
    error: (error) => (seen.end = error),
    complete: () => (seen.end = 'complete'),
  });
  t.after(() => (subscription.unsubscribe(), seen.resume()));
  seen.stream = stream;
  seen.stop = () => stop.abort();
  seen.leave = () => subscription.unsubscribe();
  seen.numbers = () => seen.written.map(({ n }) => n);
  return seen;
}

export function spawnChild(t, settings) {
  const args = ['--import', 'tsx', pathTo('child.js'), JSON.stringify(settings)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit'] });
  const exited = once(child, 'exit');
  t.after(() => child.kill('SIGKILL'));
  return {
    kill: () => (child.kill('SIGKILL'), exited),
    leave: () => child.kill('SIGUSR2'),
    terminate: () => child.kill('SIGTERM'),
    async exitsByItself() {
      await until(() => child.exitCode !== null || child.signalCode);
      assert.deepEqual(await exited, [0, null]);
    },
  };
}

export const writtenTo = (file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export const countDistinct = (written) => new Set(written.map(({ n }) => n)).size;

/** Each key's messages are written in order. After a crash they may start again from an earlier one, but never skip. */
export function assertWholeAndInOrder(written, count) {
  assert.equal(countDistinct(written), count, 'messages were lost');
  const all = upTo(count).map((n) => JSON.parse(messageOf(n)));
  for (const key of new Set(all.map((message) => message.key))) {
    const numbersIn = (messages) => messages.filter((message) => message.key === key).map(({ n }) => n);
    const expected = numbersIn(all);
    let position = -1;
    for (const n of numbersIn(written)) {
      assert.ok(expected.indexOf(n) <= position + 1, `message ${n} overtook one with the same key`);
      position = expected.indexOf(n);
    }
    assert.equal(position, expected.length - 1, `the last write of key ${key} is not its newest`);
  }
}

/** A copy of a recipe, with `from` replaced by `to`. */
export const planted = (t, recipe, from, to) => plantedIn(t, recipe, recipe, from, to);

/** The same, where the change is in the file `part`, which the recipe imports. */
export function plantedIn(t, recipe, part, from, to) {
  mkdirSync(pathTo('../../.cache'), { recursive: true });
  const folder = mkdtempSync(pathTo('../../.cache/planted-'));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(pathTo('../../src'), folder, { recursive: true });
  const file = join(folder, `${part}.ts`);
  const code = readFileSync(file, 'utf8');
  assert.ok(code.includes(from), `${part}.ts does not have ${from}`);
  writeFileSync(file, code.replace(from, to));
  return join(folder, `${recipe}.ts`);
}
