import { asyncScheduler, type Subscriber } from 'rxjs';
import { reportStopped } from '../errors/report';
import { startIdleTimer, startWaitTimer } from '../flow/countdown';
import { createDeadline } from '../flow/deadline';
import { createLimit } from '../flow/limit';
import { createPacer } from '../flow/pacer';
import { connect } from '../valve/connect';
import type { Call } from './call';
import type { Lane } from './lane';
import { createLanes, firstSilent, holdsValue } from './lanes';
import type { Combiner } from './rule';

/**
 * Nothing is emitted until every input is subscribed, or a subscriber could push into one that is not yet heard. But
 * a synchronous input may never return, so past this many values emitting starts anyway.
 */
const PATIENCE = 1000;

export function createCombiner<T, R>(output: Subscriber<R>, call: Call<T, R>): Combiner<T> {
  const { operator, options, names, ledger } = call;
  const { scheduler = asyncScheduler, valve } = options;
  const id = Symbol();
  const port = valve && connect(valve);
  const limit = createLimit(operator, options);
  const idle = createDeadline(options.maxIdle, startIdleTimer, scheduler, drain);
  const lanes = createLanes<T>(idle);
  const deadline = createDeadline(options.maxWait, startWaitTimer, scheduler, drain);
  const mayReadAhead = deadline && createPacer(deadline, scheduler, output, resume);
  let draining = false;
  let failure: unknown;

  const mayRead = (): boolean => combiner.phase === 'running' || combiner.phase === 'opening';
  const isOpen = (): boolean => !port || port.isOpen();
  const nameOf = ({ index }: Lane<T>): string => names[index] ?? `input ${index}`;

  function overflow(): Error {
    if (!isOpen()) return limit.error('the valve');
    const lane = rule.awaited ? rule.awaited() : firstSilent(lanes);
    if (lane) return limit.error(nameOf(lane));
    return limit.error(lanes.sealed ? 'the subscriber' : 'the outer stream');
  }

  function emitAll(): void {
    try {
      rule.drain();
      if (combiner.phase === 'failing') throw failure;
      if (limit.held > limit.max && mayRead()) throw overflow();
    } catch (error) {
      output.error(error);
    }
  }

  function drain(): void {
    if (combiner.phase === 'closed') return;
    if (draining) {
      // The heads that are being emitted right now still count as held.
      if (limit.held > limit.max + lanes.open.size) fail(overflow());
      return;
    }
    if (combiner.phase === 'opening' && limit.held < PATIENCE && limit.held <= limit.max) return;
    draining = true;
    if (port) port.emitting(emitAll);
    else emitAll();
    draining = false;
    deadline?.run(mayRead());
    idle?.run(mayRead() && isOpen() && holdsValue(lanes));
  }

  function fail(error: unknown): void {
    if (combiner.phase === 'closed') reportStopped(error);
    if (!mayRead()) return;
    combiner.phase = 'failing';
    failure = error;
    drain();
  }

  function resume(): void {
    drain();
    // Only with `maxWait` is a lane read while it has a head.
    if (deadline) for (const lane of lanes.open) lane.resume();
  }

  const combiner: Combiner<T> = {
    phase: 'opening',
    lanes,
    valve,
    port,
    rule: undefined!,
    limit,
    deadline,
    mayRead,
    wants: (lane) => (mayReadAhead && isOpen() ? mayReadAhead() : lane.state === 'silent'),
    mayEmit: () => combiner.phase !== 'closed' && (!port || port.mayEmit(limit.held > 0)),
    waitsFor: ({ wait }) => !deadline?.due && !(wait?.due && holdsValue(lanes)),
    waitsForAny: () => !deadline?.due && lanes.silent > (idle?.due ?? 0),
    drain,
    fail,
    complete(): void {
      if (mayRead()) output.complete();
    },
    overflow,
    claimFor: (lane) => (readOnce) => ledger(readOnce, id, nameOf(lane)),
  };
  const rule = call.createRule(output, combiner);
  combiner.rule = rule;

  port?.onTurn(resume);
  if (idle || deadline) port?.onChange(resume);
  output.add(() => {
    combiner.phase = 'closed';
    deadline?.run(false);
    idle?.run(false);
    port?.disconnect();
    for (const lane of lanes.open) lane.release();
  });
  return combiner;
}
