import { spawn } from 'node:child_process';
import { interleave, orderedMap, pull, readLines } from 'more-rxjs';
import { count, identity, map, NEVER } from 'rxjs';
import { awaited, settle, watch } from '../support/streams';

const noisy = () =>
  spawn(process.execPath, [
    '-e',
    "console.error(('w'.repeat(1999) + '\\n').repeat(999) + 'end'); console.log('done')",
  ]);

test('pull lets a pipe wait for no turn, so that a child is never blocked on one of two', async () => {
  const { stdout, stderr } = noisy();
  expect(
    (await awaited(interleave([pull(readLines(stdout)), pull(readLines(stderr))]).pipe(count()))).values,
  ).toEqual([1001]);
});

test('also through other operators', async () => {
  const { stdout, stderr } = noisy();
  const inputs = [stdout, stderr].map((pipe) => pull(readLines(pipe)).pipe(map(identity)));
  expect((await awaited(interleave(inputs).pipe(count()))).values).toEqual([1001]);
});

test('a consumer pauses a pipe as it does any other source', async () => {
  const [child, jobs] = [noisy(), []];
  const seen = watch(
    pull(readLines(child.stderr)).pipe(orderedMap((line) => (jobs.push(line), NEVER), { maxBuffer: 0 })),
  );
  while (child.stderr.readableLength < child.stderr.readableHighWaterMark && seen.end === 'open')
    await settle();
  expect([jobs, seen.end]).toEqual([['w'.repeat(1999)], 'open']);
  seen.subscription.unsubscribe();
  child.kill();
});

test('and a merge reads one on demand that is not wrapped in pull', async () => {
  const child = noisy();
  const seen = watch(
    interleave([readLines(child.stderr), pull(readLines(['a\nb\nc\nd\n'])), NEVER], { maxBuffer: 1 }),
  );
  while (seen.values.length < 2 && seen.end === 'open') await settle();
  expect([seen.values, seen.end]).toEqual([['w'.repeat(1999), 'a'], 'open']);
  seen.subscription.unsubscribe();
  child.kill();
});
