import { spawn } from 'node:child_process';
import { createValve, interleave, pull, readLines } from 'more-rxjs';
import { count, NEVER } from 'rxjs';
import { awaited, settle, watch } from '../support/streams';

const noisy = () =>
  spawn(process.execPath, [
    '-e',
    "console.error(('w'.repeat(1999) + '\\n').repeat(999) + 'end'); console.log('done')",
  ]);

test('pull with no valve reads a pipe as it comes, so that a child is never blocked on one of two', async () => {
  const { stdout, stderr } = noisy();
  expect(
    (await awaited(interleave([pull(readLines(stdout)), pull(readLines(stderr))]).pipe(count()))).values,
  ).toEqual([1001]);
});

test('with a valve it reads a pipe on demand, as it does any other lines', async () => {
  const [child, valve] = [noisy(), createValve()];
  const inputs = [pull(readLines(child.stderr), { valve }), pull(readLines(['a\nb\nc\nd\n'])), NEVER];
  const seen = watch(interleave(inputs, { valve, maxBuffer: 1 }));
  while (seen.values.length < 2 && seen.end === 'open') await settle();
  expect([seen.values, seen.end]).toEqual([['w'.repeat(1999), 'a'], 'open']);
  seen.subscription.unsubscribe();
  child.kill();
});
