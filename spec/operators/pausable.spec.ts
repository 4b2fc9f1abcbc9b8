import { Readable } from 'node:stream';
import { mergeSorted, orderedMap, pausable } from 'more-rxjs';
import { identity, NEVER, take } from 'rxjs';
import drawn from '../../marbles/pausable';
import { setUp, stuck } from '../support/flow';
import { pinDrawn } from '../support/pin';
import { awaited, boom, byHand, explode, settle, upTo, watch } from '../support/streams';

const Papa = jest.requireActual('papaparse');

pinDrawn(drawn);

/** A client that is driven by hand. `states` is what its `paused$` has said. */
function client() {
  const made = pausable((subscriber, paused$) => {
    Object.assign(made, { subscriber, paused$, states: watch(paused$) });
    return () => made.released++;
  });
  return Object.assign(made, { released: 0 });
}

test('paused$ emits at once, turns true before the next that filled a consumer returns, and false when it has room', () => {
  const [source, { calls, project }] = [client(), byHand()];
  watch(source.pipe(orderedMap(project, { concurrency: 2 })));
  const steps = [
    () => {},
    () => source.subscriber.next(1),
    () => source.subscriber.next(2),
    () => calls[0].complete(),
  ];
  expect(steps.map((step) => (step(), source.states.values.join()))).toEqual([
    'false',
    'false',
    'false,true',
    'false,true,false',
  ]);
});

test('it hears of a pause by hand at once, also of one that began before it', () => {
  const [source, { probe }] = [client(), setUp()];
  const hold = probe.pause();
  watch(source.pipe(probe.pauses));
  hold.unsubscribe();
  probe.pause();
  expect(source.states.values).toEqual([true, false, true]);
});

test('it is paused in an input that is ahead', () => {
  const source = client();
  watch(mergeSorted([source, NEVER], identity));
  source.subscriber.next(1);
  expect(source.states.values).toEqual([false, true]);
});

test('what the client sends during a pause goes on to the consumer', () => {
  const [source, { probe }] = [client(), setUp()];
  watch(source.pipe(stuck, probe.inspects));
  [1, 2, 3].forEach((x) => source.subscriber.next(x));
  expect(probe.rows()).toMatchObject([{ operator: 'pausable', buffered: 0 }, { buffered: 2 }]);
});

test.each([
  ['completion', ({ subscriber }) => subscriber.complete(), 'complete'],
  ['an error', ({ subscriber }) => subscriber.error(boom), boom],
  ['unsubscription', (_, seen) => seen.subscription.unsubscribe(), 'open'],
])('paused$ completes at %s, and the client is released', (_, finish, end) => {
  const source = client();
  const seen = watch(source);
  finish(source, seen);
  expect([seen.end, source.states.end, source.released]).toEqual([end, 'complete', 1]);
});

test('a create that throws is the error', () => {
  expect(watch(pausable(explode)).end).toBe(boom);
});

test('a second listener never gets a stale state from a client that delivers inside resume', () => {
  const [source, { calls, project }] = [client(), byHand()];
  watch(source.pipe(orderedMap(project)));
  source.paused$.subscribe((paused) => paused || source.subscriber.next(0));
  const second = watch(source.paused$);
  calls[0].complete();
  expect([calls.length, second.values]).toEqual([2, [true]]);
});

test('PapaParse, whose resume delivers at once, stays one row ahead', async () => {
  let [parsed, most] = [0, 0];
  const rows$ = pausable((subscriber, paused$) => {
    let [parser, isPaused] = [undefined, false];
    paused$.subscribe((paused) => {
      isPaused = paused;
      if (!paused) parser?.resume();
    });
    Papa.parse(Readable.from([upTo(500).join('\n')]), {
      step({ data }, given) {
        [parser, parsed] = [given, parsed + 1];
        subscriber.next(Number(data[0]));
        if (isPaused) parser.pause();
      },
    });
  });
  const save = async (row) => (await settle(), (most = Math.max(most, parsed - row)), row);
  expect((await awaited(rows$.pipe(orderedMap(save), take(50)))).values).toEqual(upTo(50));
  expect(most).toBeLessThanOrEqual(2);
});
