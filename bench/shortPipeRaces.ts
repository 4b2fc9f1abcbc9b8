// A pipe that is built for each request, as in an Angular service. Building and subscribing cost more than its values.
import * as more from 'more-rxjs';
import {
  bufferCount,
  concatAll,
  connect,
  defaultIfEmpty,
  EMPTY,
  filter,
  merge,
  mergeMap,
  mergeWith,
  type Observable,
  of,
  partition,
  scan,
  switchMap,
  toArray,
  zipAll,
} from 'rxjs';
import type { Race, Runner } from './race';

const PIPES = 20_000;

type Build = () => Observable<unknown>;

const repeated =
  (build: Build): Runner =>
  (sink) => {
    for (let i = 0; i < PIPES; i++) build().subscribe(sink);
  };

const race = (name: string, peerName: string, target: number, ours: Build, peer: Build): Race => ({
  job: `A short pipe with \`${name}\``,
  peerName,
  target,
  ours: repeated(ours),
  peer: repeated(peer),
});

export function shortPipeRaces(): Race[] {
  const isSeparator = (x: number): boolean => x % 3 === 0;
  const isSmall = (x: number): boolean => x < 4;
  const six$ = of(1, 2, 3, 4, 5, 6);
  const [odd$, even$] = [of(1, 3, 5), of(2, 4, 6)];
  return [
    race(
      'batchCount',
      '`bufferCount`',
      1,
      () => six$.pipe(more.batchCount(2)),
      () => six$.pipe(bufferCount(2)),
    ),
    race(
      'splitWhen',
      '`scan` + `filter`',
      1,
      () => six$.pipe(more.splitWhen(isSeparator, { separator: 'end' })),
      () =>
        six$.pipe(
          scan((group: number[], x) => (isSeparator(group[group.length - 1]) ? [x] : [...group, x]), []),
          filter((group) => isSeparator(group[group.length - 1])),
        ),
    ),
    race(
      'mergeSortedBy',
      '`mergeWith` + `toArray` + `sort`',
      1,
      () => odd$.pipe(more.mergeSortedBy((x) => x, [even$])),
      () =>
        odd$.pipe(
          mergeWith(even$),
          toArray(),
          mergeMap((all) => all.sort((a, b) => a - b)),
        ),
    ),
    race(
      'interleaveAll',
      '`zipAll` + `concatAll`',
      1,
      () => of(odd$, even$).pipe(more.interleaveAll()),
      () => of(odd$, even$).pipe(zipAll(), concatAll()),
    ),
    race(
      'partitionOnce',
      '`connect` + `partition`',
      0.85,
      () => six$.pipe(more.partitionOnce(isSmall, (small$, large$) => merge(small$, large$))),
      () => six$.pipe(connect((shared$) => merge(...partition(shared$, isSmall)))),
    ),
    race(
      'fallbackIfEmptyFactory',
      '`defaultIfEmpty` + `switchMap`',
      1,
      () => EMPTY.pipe(more.fallbackIfEmptyFactory(() => six$)),
      () =>
        EMPTY.pipe(
          defaultIfEmpty(null),
          switchMap((value) => (value === null ? six$ : of(value))),
        ),
    ),
  ];
}
