// An application can load the library twice, and RxJS too. `check:package` has the real ESM and CommonJS builds.
import { buildSync } from 'esbuild';
import * as ours from 'more-rxjs';
import * as rxjs from 'rxjs';
import { setUp } from '../support/flow';
import { watch } from '../support/streams';

const [{ text }] = buildSync({
  entryPoints: ['src/index.ts'],
  bundle: true,
  format: 'cjs',
  external: ['rxjs'],
  write: false,
}).outputFiles;

function loadCopy(itsRxjs) {
  const copy = { exports: {} };
  new Function('module', 'require', text)(copy, () => itsRxjs);
  return copy.exports;
}

const oldest = jest.requireActual('rxjs-oldest');

describe.each([
  ['the same RxJS', loadCopy(rxjs), rxjs],
  ['the oldest RxJS', loadCopy(oldest), oldest],
])('with a copy on %s', (_, other, { map, merge, switchMap, of, NEVER }) => {
  test.each([
    ['the source', other, ours],
    ['the consumer', ours, other],
  ])('backpressure finds its way if %s is of that copy', (_, { pull }, { orderedMap, partitionOnce }) => {
    const { log, rows, probe } = setUp();
    const source = of(0).pipe(
      switchMap(() => pull(rows())),
      map(String),
    );
    watch(
      source.pipe(
        partitionOnce(Boolean, merge),
        orderedMap(() => NEVER),
        probe.here,
      ),
    );
    expect([log.read, probe.rows().map(({ operator }) => operator)]).toEqual([
      2,
      ['pull', 'partitionOnce', 'orderedMap'],
    ]);
  });

  test('a pause that a subscriber lifts keeps the bound', () => {
    const { log, rows, probe } = setUp();
    const flushOn = new rxjs.Subject();
    let pause;
    watch(
      ours.pull(rows()).pipe(
        probe.pauses,
        rxjs.tap((row) => row === 2 && (pause = probe.pause())),
        other.batchCount(10, { flushOn }),
        rxjs.tap(() => pause.unsubscribe()),
        ours.orderedMap(() => NEVER),
      ),
    );
    flushOn.next();
    expect(log.read).toBe(5);
  });
});
