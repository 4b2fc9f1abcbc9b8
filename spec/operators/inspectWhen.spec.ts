import * as more from 'more-rxjs';
import { identity, map, merge, NEVER, of, share, Subject, switchAll, throwError } from 'rxjs';
import drawn from '../../marbles/inspectWhen';
import { Clock, taking } from '../support/clock';
import { stuck } from '../support/flow';
import { pinDrawn } from '../support/pin';
import { createProbe } from '../support/probe';
import { boom, byHand, explode, upTo, watch } from '../support/streams';

pinDrawn(drawn);

const { batchMap, concurrentMap, inspectWhen, mergeSorted, orderedMap, pull } = more;
const idle = { running: 0, buffered: 0, isFull: false, pausedBy: undefined, waitingFor: undefined };

let probe;
beforeEach(() => (probe = createProbe()));
const inspecting = (stream) => watch(stream.pipe(probe.here));
const column = (name) => probe.rows().map((row) => row[name]);

test('has a row of plain data for each operator, sources first', () => {
  inspecting(
    pull(upTo(99)).pipe(
      more.batchCount(2),
      batchMap(3, () => NEVER, { prefetch: 1 }),
    ),
  );
  expect(probe.rows()).toStrictEqual([
    { id: 3, operator: 'pull', ...idle, pausedBy: 1 },
    { id: 2, operator: 'batchCount', ...idle, pausedBy: 1 },
    { id: 1, operator: 'batchMap', ...idle, running: 1, buffered: 6, isFull: true },
  ]);
});

test.each([
  ['splitWhen', more.splitWhen(() => false), 3],
  ['splitBetween', more.splitBetween(() => false), 3],
  ['splitWindows', more.splitWindows(() => false), 3],
  ['batchCount', more.batchCount(9, { maxWait: 5, scheduler: new Clock() }), 3],
  ['sortWithin', more.sortWithin(identity, { size: 2 }), 2],
  ['resequence', more.resequence(identity, { start: 0 }), 3],
  ['mergeSortedBy', more.mergeSortedBy(identity, [NEVER]), 3],
  ['partitionOnce', more.partitionOnce((x) => x === 1, identity), 2],
  ['fallbackIfEmptyFactory', more.fallbackIfEmptyFactory(() => NEVER), 0],
  ['startWithHistory', more.startWithHistory(NEVER), 3],
  ['pauseWhile', more.pauseWhile(of(true)), 3],
  ['concurrentMap', concurrentMap(() => NEVER, { concurrency: 1 }), 2],
  ['orderedMap', orderedMap(() => NEVER, { concurrency: 2, key: () => 0 }), 2],
  ['orderedMap', orderedMap(() => NEVER, { concurrency: Infinity, key: () => 0 }), 2],
])('tells what %s buffers, until it is unsubscribed', (name, operator, buffered) => {
  const [source, pipelines] = [new Subject(), new Subject()];
  inspecting(pipelines.pipe(switchAll()));
  pipelines.next(source.pipe(operator));
  [1, 2, 3].forEach((x) => source.next(x));
  expect(probe.rows()).toMatchObject([{ operator: name, buffered }]);
  pipelines.next(NEVER);
  expect(probe.rows()).toEqual([]);
});

test('a job that is done is not running, and its results are buffered', () => {
  const results = [NEVER, of(1, 2), [3, 4, 5]];
  inspecting(of(0, 1, 2).pipe(orderedMap((i) => results[i], { concurrency: 3 })));
  expect(probe.rows()).toMatchObject([{ running: 1, buffered: 5, isFull: true }]);
});

test('sees through a fan-out, from one branch too, but not past a Subject', () => {
  const [first$, rest$] = more.partitionOnce(pull(upTo(9)), (x) => x === 0);
  watch(first$.pipe(stuck));
  inspecting(merge(rest$.pipe(more.batchCount(2)), pull(NEVER).pipe(share())));
  expect([column('operator'), column('pausedBy')]).toEqual([
    ['pull', 'partitionOnce', 'batchCount'],
    ['below', 'below', undefined],
  ]);
});

test('sees past another inspectWhen, which has no row', () => {
  inspecting(pull(NEVER).pipe(inspectWhen(NEVER, explode), stuck));
  expect(column('operator')).toEqual(['pull', 'orderedMap']);
});

describe('pausedBy', () => {
  test('is below for what comes after inspectWhen, and nothing for a consumer with no stream', () => {
    inspecting(pull(NEVER).pipe(stuck));
    const hold = probe.pause();
    expect(column('pausedBy')).toEqual(['below', undefined]);
    hold.unsubscribe();
    expect(column('pausedBy')).toEqual([undefined, undefined]);
  });

  test('is turn inside a job whose results must wait', () => {
    inspecting(of(0, 1).pipe(orderedMap((i) => (i ? pull([1, 2]) : NEVER), { concurrency: 3 })));
    expect(probe.rows()).toMatchObject([
      { operator: 'pull', pausedBy: 'turn', isFull: false },
      { operator: 'orderedMap', pausedBy: undefined, running: 2, buffered: 1 },
    ]);
  });

  test('and inside an input that is ahead', () => {
    inspecting(mergeSorted([pull([1, 2]).pipe(map(identity)), NEVER], identity));
    expect(probe.rows()).toMatchObject([
      { operator: 'pull', pausedBy: 'turn' },
      { waitingFor: 'input 1', buffered: 1 },
    ]);
  });

  test("tells who is pausing a job's stream, which has no row", () => {
    const rows = () => upTo(9).values();
    const { subscription } = inspecting(of(0, 1).pipe(orderedMap(rows, { concurrency: 2 }), stuck));
    expect(probe.rows()).toMatchObject([
      { id: 2, pausedBy: 1, running: 2 },
      { id: 1, pausedBy: undefined },
    ]);
    subscription.unsubscribe();
    inspecting(of(NEVER, rows()).pipe(orderedMap(identity, { concurrency: 2 })));
    expect(column('pausedBy')).toEqual(['turn']);
  });
});

describe('waitingFor', () => {
  const waitingFor = (stream) => (inspecting(stream), column('waitingFor'));

  test.each([
    ['mergeSorted', (inputs) => mergeSorted(inputs, identity)],
    ['joinSorted', (inputs) => more.joinSorted(inputs, identity)],
    ['interleave', more.interleave],
    ['zipLongest', more.zipLongest],
    ['cartesianProduct', more.cartesianProduct],
  ])('names the silent input of %s', (_, create) => {
    expect(waitingFor(create([[1, 2], of(1), NEVER]))).toEqual(['input 2']);
  });

  test('passes over an input that maxIdle has given up on', () => {
    const [scheduler, late] = [new Clock(), new Subject()];
    inspecting(mergeSorted([NEVER, late, [1, 5]], identity, { maxIdle: 10, scheduler }));
    scheduler.advance(5);
    late.next(2);
    scheduler.advance(5);
    expect(column('waitingFor')).toEqual(['input 1']);
  });

  test('is nothing for a merge that is only paused, nor for pull', () => {
    probe.pause();
    inspecting(pull(NEVER));
    expect(waitingFor(more.interleave([[1], NEVER]))).toEqual([undefined, undefined]);
  });

  test.each([
    ['mergeSortedAll', more.mergeSortedAll(identity)],
    ['interleaveAll', more.interleaveAll()],
  ])('of %s is the outer stream until that has ended, unless an input is silent', (_, operator) => {
    const [outer, input] = [new Subject(), new Subject()];
    inspecting(outer.pipe(operator));
    const steps = [
      () => {},
      () => outer.next(pull(input)),
      () => [1, 2, 3].forEach((value) => input.next(value)),
      () => (outer.complete(), probe.pause(), input.next(4)),
    ];
    expect(steps.map((step) => (step(), column('waitingFor')[0]))).toEqual([
      'the outer stream',
      'input 0',
      'the outer stream',
      undefined,
    ]);
  });
});

test('ids last for a subscription, and are not used again', () => {
  const { calls, project } = byHand();
  inspecting(of(0, 1).pipe(orderedMap(() => pull([1]).pipe(orderedMap(project)))));
  expect([column('id'), column('id')]).toEqual([
    [2, 1],
    [2, 1],
  ]);
  calls[0].complete();
  expect(column('id')).toEqual([3, 1]);
});

test('the slow stage is the one that is full in most samples, and looking changes nothing', () => {
  const run = (look) => {
    const [own, clock, times] = [createProbe(), new Clock(), []];
    const stage = (duration) => orderedMap((x) => taking(clock, duration, x), { prefetch: 2 });
    watch(pull(upTo(50)).pipe(stage(2), stage(9), stage(3), own.inspects), () => times.push(clock.time));
    for (let step = 0; step < 500; step++) [() => clock.advance(1), () => look(own)].forEach((job) => job());
    return times;
  };
  const full = {};
  const looked = run((own) => own.rows().forEach(({ id, isFull }) => (full[id] = (full[id] ?? 0) + isFull)));
  expect(looked).toEqual(run(() => {}));
  expect(full[2]).toBeGreaterThan(2 * Math.max(full[1], full[3]));
});

test('may look from inside a pipeline that is still being subscribed', () => {
  expect(inspecting(pull([1]).pipe(orderedMap(() => of(column('running'))))).values).toEqual([[0, 1]]);
});

test('a trigger that completes changes nothing, and an error of the trigger or of report is the error', () => {
  const endOf = (trigger$, report) => watch(NEVER.pipe(inspectWhen(trigger$, report))).end;
  expect([
    endOf(of(), explode),
    endOf(
      throwError(() => boom),
      identity,
    ),
    endOf(of(0), explode),
  ]).toEqual(['open', boom, boom]);
});
