// What each pane shows, as operators from a stream of rows.
import { batchCount } from 'more-rxjs/batchCount';
import { interleaveAll } from 'more-rxjs/interleaveAll';
import { splitWhen } from 'more-rxjs/splitWhen';
import { filter, map, of, type OperatorFunction, pipe, scan, switchMap, take, toArray } from 'rxjs';
import type { Service } from '../protocol';
import type { Row } from './ordering';

/** One batch, and so one rendering, every 100 ms at most, and none while nothing happens. */
export const perFrame = <T>(): OperatorFunction<T, T[]> => batchCount(Infinity, { maxWait: 100 });

const newest = <T extends { time: number }>(count: number, items: T[]): T[] =>
  items.sort((a, b) => b.time - a.time).slice(0, count);

/** The newest `count` items. A late one goes in its rightful place. */
export function latest<T extends { time: number }>(count: number): OperatorFunction<T, T[]> {
  return pipe(
    perFrame(),
    scan((shown: T[], batch) => newest(count, [...shown, ...batch]), []),
  );
}

export interface Tally {
  received: number;
  late: number;
  /** Events that the numbering skipped, as when the server no longer had them at a reconnection. */
  missed: number;
  lastSeq?: number;
}

export type Tallies = Partial<Record<Service, Tally>>;

function count(tallies: Tallies, { service, seq, late: isLate }: Row): Tallies {
  const { received = 0, late = 0, missed = 0, lastSeq = seq }: Partial<Tally> = tallies[service] ?? {};
  const skipped = Math.max(0, seq - lastSeq - 1);
  return {
    ...tallies,
    [service]: {
      received: received + 1,
      late: late + (isLate ? 1 : 0),
      missed: missed + skipped,
      lastSeq: seq,
    },
  };
}

export function tallies(): OperatorFunction<Row, Tallies> {
  return pipe(
    perFrame(),
    scan((sofar, batch) => batch.reduce(count, sofar), {}),
  );
}

export type Counts = Partial<Record<Service, number>>;

/** How often each service has come. */
export function perService(): OperatorFunction<Service, Counts> {
  const add = (counts: Counts, service: Service): Counts => ({
    ...counts,
    [service]: (counts[service] ?? 0) + 1,
  });
  return pipe(
    perFrame(),
    scan((counts, batch) => batch.reduce(add, counts), {}),
  );
}

export interface Transaction {
  order: number;
  time: number;
  duration: number;
  steps: Row[];
}

/** The shop takes one order at a time, so in time order an order's events stand together. */
export function transactions(): OperatorFunction<Row, Transaction> {
  return pipe(
    filter((row) => row.order !== undefined && !row.late),
    splitWhen((row) => row.closes === true, { separator: 'end' }),
    map((group) => {
      const { order, time } = group[group.length - 1];
      // If an order's closing event was late, its other events have run on into this group.
      const steps = group.filter((row) => row.order === order);
      return { order: order!, time, duration: time - steps[0].time, steps };
    }),
  );
}

/** The newest events of a noisy and a quiet service, turn about. */
export function digest(noisy: Service, quiet: Service, size: number): OperatorFunction<Row, Row[]> {
  return pipe(
    perFrame(),
    scan(
      (recent: Row[][], batch) =>
        [noisy, quiet].map((service, i) =>
          newest(size, [...recent[i], ...batch.filter((row) => row.service === service)]),
        ),
      [[], []],
    ),
    switchMap((recent) => of(...recent).pipe(interleaveAll(), take(size), toArray())),
  );
}
