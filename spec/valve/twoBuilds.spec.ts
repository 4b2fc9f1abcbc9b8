// An application can load the library twice: by `require`, and by `import`.
import * as ours from 'more-rxjs';
import * as rxjs from 'rxjs';
import { buildSync } from 'esbuild';
import { valuesOf, watch } from '../support/streams';

function loadCopy(edit = (code) => code) {
  const { outputFiles } = buildSync({
    entryPoints: ['src/index.ts'],
    bundle: true,
    format: 'cjs',
    external: ['rxjs'],
    write: false,
  });
  const copy = { exports: {} };
  new Function('module', 'require', edit(outputFiles[0].text))(copy, () => rxjs);
  return copy.exports;
}

const nested = (valve) =>
  ours.pull([1, 2], { valve }).pipe(ours.orderedMap((x) => ours.pull([x, -x], { valve }), { valve }));

test("a nested pipeline runs on another copy's valve", () => {
  expect(valuesOf(nested(loadCopy().createValve()))).toEqual([1, -1, 2, -2]);
});

test.each([
  ['the valve', (other) => [other, ours]],
  ['the batch', (other) => [ours, other]],
])('a pause that a subscriber lifts keeps the bound, with %s from the other copy', (_, choose) => {
  const [{ createValve }, { batchCount }] = choose(loadCopy());
  const [valve, flushOn] = [createValve(), new rxjs.Subject()];
  let [read, pause] = [0, undefined];
  function* rows() {
    while (read < 100_000) yield read++;
  }
  watch(
    ours.pull(rows(), { valve }).pipe(
      rxjs.tap((row) => row === 2 && (pause = valve.close())),
      batchCount(10, { flushOn, valve }),
      rxjs.tap(() => pause.unsubscribe()),
      ours.orderedMap(() => rxjs.NEVER, { valve }),
    ),
  );
  flushOn.next();
  expect(read).toBe(5);
});

test('either copy can inspect it', () => {
  const other = loadCopy();
  const valve = other.createValve();
  watch(ours.pull([1, 2], { valve }).pipe(other.orderedMap(() => rxjs.NEVER, { valve })));
  expect(ours.inspectValve(valve).map(({ operator }) => operator)).toEqual(['pull', 'orderedMap']);
  expect(ours.inspectValve(valve)).toEqual(other.inspectValve(valve));
});

test("one of an incompatible version is treated as a user's own", () => {
  const valve = loadCopy((code) => code.replace(/more-rxjs\.valve\.\d+/, 'more-rxjs.valve.0')).createValve();
  const seen = watch(
    ours.pull([1, 2], { valve }).pipe(ours.orderedMap((x) => rxjs.NEVER.pipe(rxjs.startWith(x)), { valve })),
  );
  expect([seen.values, valve.isOpen]).toEqual([[1], false]);
  expect(() => ours.inspectValve(valve)).toThrow(TypeError);
});
