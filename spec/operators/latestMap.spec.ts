import { latestMap } from 'more-rxjs';
import { concat, identity, NEVER, of, throwError } from 'rxjs';
import drawn from '../../marbles/latestMap';
import { run } from '../support/jobs';
import { boom, byHand, watch } from '../support/streams';
import { Clock, timeline } from '../support/clock';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

const key = (value) => value[0];

describe('latestMap', () => {
  test('saves the first and the last', () => {
    expect(run('1@0 2@20 3@40 end@50', (save) => latestMap(save), { all: 100 })).toEqual({
      starts: '1@0 3@100',
      output: '1@100 3@200 end@200',
    });
  });

  test('a replaced value keeps its place', () => {
    expect(
      run('a1@0 b1@0 c1@0 b2@0', (save) => latestMap(save, { key, concurrency: 1 }), { all: 1 }).starts,
    ).toBe('a1@0 b2@1 c1@2');
  });

  test('keys run side by side, and without a key nothing does', () => {
    const startsWith = (options) =>
      run('a1@0 b1@0 a2@0 a3@0', (save) => latestMap(save, options), { all: 5 }).starts;
    expect([{ key }, { concurrency: 9 }].map(startsWith)).toEqual(['a1@0 b1@0 a3@5', 'a1@0 a3@5']);
  });

  test('replaces a value that waits for the rate', () => {
    expect(
      run('1@0 2@1 3@2', (save, scheduler) => latestMap(save, { rate: { count: 1, per: 50 }, scheduler }))
        .starts,
    ).toBe('1@0 3@50');
  });

  test.each([
    [true, [1, 3]],
    [false, [1]],
  ])("with flushOnError %p, saves %p before a source's error", (flushOnError, saved) => {
    const { calls, project, jobs } = byHand();
    const seen = watch(
      concat(
        of(1, 2, 3),
        throwError(() => boom),
      ).pipe(latestMap(project, { flushOnError })),
    );
    for (const call of calls) call.complete();
    expect([jobs(), seen.end]).toEqual([saved, boom]);
  });

  test('maxBuffer counts the keys that wait', () => {
    const limited = latestMap(() => NEVER, { key, concurrency: 1, maxBuffer: 2 });
    expect(watch(of('a1', 'a2', 'a3', 'b1', 'b2').pipe(limited)).end).toBe('open');
    expect(watch(of('a1', 'a2', 'b1', 'c1').pipe(limited)).end.message).toBe(
      'latestMap: maxBuffer of 2 exceeded while waiting for a free worker',
    );
  });
});

test('a value that replaces one which waits for the rate is weighed itself', () => {
  const scheduler = new Clock();
  const log = timeline(
    scheduler,
    of(3, 2, 9).pipe(latestMap((x) => [x], { rate: { count: 4, per: 10, weight: identity }, scheduler })),
  );
  scheduler.advance(10);
  expect(log).toEqual(['3@0', expect.stringMatching(/rate.weight .* got 9@0/)]);
});
