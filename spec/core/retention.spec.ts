// What has finished does not stay in memory, and one subscriber costs the same however many others there are.
import * as more from 'more-rxjs';
import { concat, from, ignoreElements, merge, NEVER, noop, Subject, take, throwError } from 'rxjs';
import { elementsScanned, trackedRows } from '../support/resources';
import { boom, settle, upTo, watch } from '../support/streams';

const idOf = ({ id }) => id;
const isOdd = ({ id }) => id % 2 === 1;

/** Gives the inputs to an operator through an outer stream that does not keep them. */
const all = (operator) => (inputs) => {
  const outer = new Subject();
  const subscription = outer.pipe(operator).subscribe();
  for (const input of inputs) outer.next(input);
  outer.complete();
  return subscription;
};

describe.each([
  ['an array', (rows) => rows],
  ['a Set', (rows) => new Set(rows)],
  ['an Observable', from],
  [
    'an async iterable',
    (rows) => ({
      [Symbol.asyncIterator]: async function* () {
        yield* rows;
      },
    }),
  ],
])('%s that has ended is collected while a live input goes on', (_, asInput) => {
  test.each([
    ['interleaveAll', all(more.interleaveAll())],
    ['interleaveAll with stopOnShortest', all(more.interleaveAll({ stopOnShortest: true }))],
    ['interleave', (inputs) => more.interleave(inputs).subscribe()],
    ['mergeSortedAll', all(more.mergeSortedAll(idOf))],
    ['mergeSortedBy', ([rows, live]) => live.pipe(more.mergeSortedBy(idOf, [rows])).subscribe()],
    ['joinSorted', (inputs) => more.joinSorted(inputs, idOf).subscribe()],
    ['zipLongestAll', all(more.zipLongestAll())],
    ['except', ([rows, live]) => live.pipe(more.except(rows, idOf)).subscribe()],
    ['intersect', ([rows, live]) => live.pipe(more.intersect(rows, idOf)).subscribe()],
  ])('by %s', async (name, subscribe) => {
    const [rows, live] = [trackedRows(), new Subject()];
    const subscription = subscribe([asInput(rows.make(50)), live]);
    // With stopOnShortest, the turn must stay with the live input.
    for (const id of upTo(name.includes('stopOnShortest') ? 49 : 52)) live.next({ id: id + 1 });
    expect([await rows.alive(), subscription.closed]).toEqual([0, false]);
  });
});

describe.each([[undefined], [Infinity]])('partitionOnce with a replay of %p', (replay) => {
  test('keeps only what an output has not delivered, when every subscriber has left', async () => {
    const [rows, source] = [trackedRows(), new Subject()];
    const outputs = more.partitionOnce(source, isOdd, { replay });
    const subscription = outputs[0].subscribe();
    rows.make(50).forEach((row) => source.next(row));
    expect(await rows.alive()).toBe(replay ? 50 : 25);
    subscription.unsubscribe();
    expect(await rows.alive()).toBe(replay ? 0 : 25);
    outputs[1].subscribe({ error: noop }).unsubscribe();
    expect([await rows.alive(), outputs.length]).toEqual([0, 2]);
  });

  test('in a pipe too', async () => {
    const [rows, source] = [trackedRows(), new Subject()];
    let outputs;
    const subscription = source
      .pipe(more.partitionOnce(isOdd, { replay }))
      .subscribe((pair) => (outputs = pair));
    rows.make(50).forEach((row) => source.next(row));
    subscription.unsubscribe();
    expect([await rows.alive(), outputs.length]).toEqual([replay ? 0 : 50, 2]);
  });
});

test('partitionOnce lets go of a replay that has failed, since nobody will get it', async () => {
  const [rows, source] = [trackedRows(), new Subject()];
  const failing = concat(
    source.pipe(take(50)),
    throwError(() => boom),
  );
  const outputs = more.partitionOnce(failing, isOdd, { replay: 50 });
  outputs[0].subscribe({ error: noop });
  rows.make(50).forEach((row) => source.next(row));
  expect([await rows.alive(), outputs.length]).toEqual([0, 2]);
});

describe.each([[undefined], [Infinity]])('an output of partitionOnce with a replay of %p', (replay) => {
  const isValid = (row) => row === 'valid';
  const forms = {
    'with a source': (source) => more.partitionOnce(source, isValid, { replay })[0],
    'with a selector': (source) => source.pipe(more.partitionOnce(isValid, (valid$) => valid$, { replay })),
  };

  test.each(Object.entries(forms))(
    'stops buffering once nobody can subscribe to it, %s',
    async (_, validOf) => {
      const [rows, source] = [trackedRows(), new Subject()];
      const seen = watch(validOf(source));
      rows.make(5000).forEach((row) => source.next(row));
      // One collection finds the output gone, and the next frees its values.
      await rows.alive();
      await settle();
      rows.make(5000).forEach((row) => source.next(row));
      source.next('valid');
      // The optimizing compiler now and then keeps one.
      expect(await rows.alive()).toBeLessThanOrEqual(1);
      expect(seen).toMatchObject({ values: ['valid'], end: 'open' });
    },
  );

  test('also in later passes', async () => {
    const [rows, source] = [trackedRows(), new Subject()];
    const valid$ = forms['with a source'](source);
    const first = watch(valid$);
    rows.make(5000).forEach((row) => source.next(row));
    first.subscription.unsubscribe();
    await rows.alive();
    await settle();
    const second = watch(valid$);
    rows.make(50).forEach((row) => source.next(row));
    expect([await rows.alive(), second.end]).toEqual([0, 'open']);
  });

  test('keeps its values for as long as anyone can', async () => {
    const [rows, source] = [trackedRows(), new Subject()];
    const [valid$, rest$] = more.partitionOnce(source, isValid, { replay });
    watch(valid$);
    rows.make(5000).forEach((row) => source.next(row));
    await rows.alive();
    await settle();
    expect(watch(rest$).values).toHaveLength(5000);
  });
});

test('splitWindows lets go of a window that has ended unread', async () => {
  const [rows, source] = [trackedRows(), new Subject()];
  const subscription = source
    .pipe(
      more.splitWindows((row) => row === 'end'),
      ignoreElements(),
    )
    .subscribe();
  rows.make(50).forEach((row) => source.next(row));
  source.next('end');
  expect([await rows.alive(), subscription.closed]).toEqual([0, false]);
});

const oneValue = merge([0], NEVER);

// Each hands its stream to `use` at once, when any number of subscribers may still come.
test.each([
  ['an output of partitionOnce', (use) => use(more.partitionOnce(oneValue, Boolean)[1])],
  ['one with replay', (use) => use(more.partitionOnce(oneValue, Boolean, { replay: 1 })[1])],
  [
    'one of a pair with replay',
    (use) => oneValue.pipe(more.partitionOnce(Boolean, { replay: 1 })).subscribe((pair) => use(pair[1])),
  ],
  ['a window', (use) => oneValue.pipe(more.splitWindows(Boolean)).subscribe(use)],
  [
    'the values of switchOnFirst',
    (use) => oneValue.pipe(more.switchOnFirst((_, all$) => (use(all$), NEVER))).subscribe(),
  ],
  [
    'the shared$ of broadcast',
    (use) => oneValue.pipe(more.broadcast((shared$) => (use(shared$), NEVER))).subscribe(),
  ],
])('ten times the subscribers of %s cost ten times the work', (_, handOut) => {
  const workFor = (count) =>
    elementsScanned(() => {
      let subscriptions;
      handOut((stream) => (subscriptions = upTo(count).map(() => stream.subscribe())));
      for (const subscription of subscriptions) subscription.unsubscribe();
    });
  expect(workFor(1000) / workFor(100)).toBeLessThan(11);
});
