// Our operators hand their source an `Inlet`, which is no `Subscriber`. No source or operator may notice.
import * as more from 'more-rxjs';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { boom } from '../support/streams';

const { concatAll, identity, map, Observable, of, Subject, Subscriber, take } = rx;

const passing = {
  batchCount: rx.pipe(more.batchCount(1), concatAll()),
  splitWhen: rx.pipe(
    more.splitWhen(() => true, { separator: 'end' }),
    concatAll(),
  ),
  mergeSortedBy: more.mergeSortedBy(() => 0, []),
  interleaveAll: (source) => of(source).pipe(more.interleaveAll()),
  partitionOnce: more.partitionOnce(
    () => true,
    (all$) => all$,
  ),
  'partitionOnce, as the result': (source) => rx.NEVER.pipe(more.partitionOnce(Boolean, () => source)),
  'fallbackIfEmptyFactory, as the source': more.fallbackIfEmptyFactory(() => rx.EMPTY),
  'fallbackIfEmptyFactory, as the fallback': (source) =>
    rx.EMPTY.pipe(more.fallbackIfEmptyFactory(() => source)),
};

/** An operator as libraries wrote them for RxJS 6. */
class Doubling extends Subscriber {
  _next(value) {
    this.destination.next(value * 2);
  }
}

const ticks = (note) =>
  rx.interval(1).pipe(
    take(4),
    rx.finalize(() => note('released')),
  );
const through = (operator) => (note) => ticks(note).pipe(operator);

const sources = {
  'lift with a subclass of Subscriber': (note) =>
    ticks(note).lift({ call: (subscriber, source) => source.subscribe(new Doubling(subscriber)) }),
  'a source that passes its subscriber on': (note) =>
    new Observable((subscriber) => ticks(note).subscribe(subscriber)),
  'a source that reads closed': (note) =>
    new Observable((subscriber) => {
      for (let value = 0; value < 4 && !subscriber.closed; value++) subscriber.next(value);
      subscriber.complete();
      note(`closed ${subscriber.closed}`);
    }),
  'a source that adds and removes teardowns': (note) =>
    new Observable((subscriber) => {
      const removed = new rx.Subscription(() => note('removed'));
      subscriber.add(removed);
      subscriber.remove(removed);
      subscriber.add(() => note('added'));
      return ticks(note).subscribe(subscriber);
    }),
  'a source that binds its methods, and goes on after its end': () =>
    new Observable((subscriber) => {
      const [next, complete] = [subscriber.next.bind(subscriber), subscriber.complete.bind(subscriber)];
      rx.timer(1).subscribe(() => [next(1), complete(), next(2), complete()]);
    }),
  'a source that unsubscribes its subscriber': () =>
    new Observable((subscriber) => {
      subscriber.next(1);
      subscriber.unsubscribe();
      subscriber.next(2);
    }),
  'a source that unsubscribes it before any value': (note) =>
    new Observable((subscriber) => {
      subscriber.unsubscribe();
      note('left');
    }),
  'a source that throws': () =>
    new Observable(() => {
      throw boom;
    }),
  'an Observable of another library': (note) =>
    rx.from({ [rx.observable]: () => ({ subscribe: (observer) => ticks(note).subscribe(observer) }) }),
  using: (note) =>
    rx.using(
      () => new rx.Subscription(() => note('resource')),
      () => ticks(note),
    ),
  bindCallback: () => rx.bindCallback((callback) => rx.timer(1).subscribe(callback))(),
  scheduled: () => rx.scheduled([1, 2, 3], rx.asyncScheduler),
  race: (note) => rx.race(rx.NEVER, ticks(note)),
  onErrorResumeNext: (note) =>
    rx.onErrorResumeNext(
      rx.throwError(() => boom),
      ticks(note),
    ),
  'a BehaviorSubject': () => new rx.BehaviorSubject(1),
  'a ReplaySubject': () => {
    const subject = new rx.ReplaySubject();
    of(1, 2, 3).subscribe(subject);
    return subject;
  },
  share: through(rx.share()),
  shareReplay: through(rx.shareReplay({ refCount: true })),
  'multicast with refCount': through(
    rx.pipe(
      rx.multicast(() => new Subject()),
      rx.refCount(),
    ),
  ),
  connect: through(rx.connect(identity)),
  repeat: through(rx.repeat(2)),
  retry: (note) =>
    rx
      .concat(
        ticks(note),
        rx.throwError(() => boom),
      )
      .pipe(rx.retry(1)),
  timeout: (note) => rx.concat(ticks(note), rx.NEVER).pipe(rx.timeout({ each: 5, with: () => of(9) })),
  observeOn: through(rx.observeOn(rx.asyncScheduler, 2)),
  subscribeOn: through(rx.subscribeOn(rx.asyncScheduler, 2)),
  bufferCount: through(rx.bufferCount(2)),
};

/** All that the source and the subscriber see, by the millisecond. */
function eventsOf(createSource, operator, count) {
  const [scheduler, seen, noted] = [new TestScheduler(() => {}), [], []];
  scheduler.run(() => {
    createSource((note) => noted.push([scheduler.now(), note]))
      .pipe(operator, take(count), rx.materialize())
      .subscribe(({ kind, value, error }) => seen.push([scheduler.now(), kind, value ?? error]));
  });
  return { seen, noted };
}

describe.each(Object.entries(passing))('%s is as map is', (_, operator) => {
  test.each(Object.entries(sources))('to %s', (_, createSource) => {
    for (const count of [2, 100]) {
      const expected = eventsOf(createSource, map(identity), count);
      expect(expected.seen.length + expected.noted.length).toBeGreaterThan(0);
      expect(eventsOf(createSource, operator, count)).toEqual(expected);
    }
  });
});
