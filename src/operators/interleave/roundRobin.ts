import type { Subscriber } from 'rxjs';
import { aBoolean, aSize, type Expectation, isNumber } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import {
  combineChecks,
  type CombineConfig,
  type CombineOptions,
  configureCombine,
} from '../../core/combine/config';
import type { Lane } from '../../core/combine/lane';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import { BitSet } from './bitSet';

export interface InterleaveOptions extends CombineOptions {
  /** Values per turn; as an array, by input. Default 1, also for the inputs past the array's end. */
  segmentSize?: number | readonly number[] | undefined;
  /** Complete when the turn comes to an input that has ended. Default `false`. */
  stopOnShortest?: boolean | undefined;
}

const aSegmentSize: Expectation = {
  text: 'a whole number of 1 or more, or an array of such',
  hasType: (value) => [value].flat().every(isNumber),
  inRange: (value) => [value].flat().every(aSize.inRange!),
};

const checks: Checks<InterleaveOptions> = {
  segmentSize: aSegmentSize,
  stopOnShortest: aBoolean,
  ...combineChecks,
};

function roundRobin<T>(
  output: Subscriber<T>,
  host: RuleHost,
  { segmentSize = 1, stopOnShortest }: InterleaveOptions,
): LaneRule<T> {
  const { lanes } = host;
  let ring: Lane<T>[] = [];
  /** The position in `ring` of the lane whose turn it is, and how many values that has given in this turn. */
  let turn = 0;
  let taken = 0;
  /**
   * The positions of the lanes that have lost their turns through `maxIdle`. They are skipped in one step, since after
   * `groupBy` they may be nearly all the lanes. Each has its own as its note. Forgetting one does no harm.
   */
  let idlePositions = new BitSet();

  /** Forgets the lanes that are done, once they are the majority. */
  const sweep = (): void => {
    if (stopOnShortest || ring.length <= 2 * lanes.open.size) return;
    const isOpen = (lane: Lane<T>): boolean => lane.state !== 'done';
    turn = ring.slice(0, turn).filter(isOpen).length;
    ring = ring.filter(isOpen);
    idlePositions = new BitSet();
  };

  return {
    add(lane: Lane<T>): void {
      ring.push(lane);
      // Under an endless outer stream the round never ends.
      sweep();
    },
    wake(lane: Lane<T>): void {
      if (lane.note !== undefined) idlePositions.delete(lane.note as number);
    },
    awaited: () => ring[turn],
    drain(): void {
      while (!host.isClosed()) {
        if (turn === ring.length) {
          if (!lanes.sealed && host.waitsFor()) return;
          if (lanes.open.size === 0) return host.complete();
          turn = 0;
          sweep();
        }
        const lane = ring[turn];
        if (lane.state === 'ready') {
          if (!host.mayEmit()) return;
          output.next(lane.head);
          lane.advance();
          taken++;
          const share = typeof segmentSize === 'number' ? segmentSize : (segmentSize[lane.index] ?? 1);
          if (taken < share) continue;
        } else if (lane.state === 'done') {
          if (stopOnShortest) return host.complete();
        } else if (host.waitsFor(lane)) {
          return;
        } else if (lane.wait?.due) {
          lane.note = turn;
          idlePositions.add(turn);
          turn = idlePositions.firstAbsent(turn) - 1;
        }
        turn++;
        taken = 0;
      }
    },
  };
}

export function configureInterleave<T>(
  operator: string,
  given: InterleaveOptions | undefined,
): CombineConfig<T, T> {
  const options = checkOptions(operator, given, checks);
  if (Array.isArray(options.segmentSize)) options.segmentSize = [...options.segmentSize];
  return configureCombine(operator, options, (output, host) => roundRobin(output, host, options));
}
