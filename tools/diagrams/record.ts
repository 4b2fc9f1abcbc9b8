import { defer, isObservable, type Observable, Subject, Subscription, takeUntil, tap } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { markHeld, markLate, traceFates } from './fates';
import { createRig, type Rig, type Stretch, stretchOf } from './rig';
import { byName, createInputs, type Scenario } from './scenario';
import type { Gauge, Lane, Mark, Trace } from './trace';
import { labelOf } from './values';

export type Runnable = Pick<
  Scenario,
  'inputs' | 'hot' | 'signals' | 'values' | 'late' | 'call' | 'observed' | 'paused' | 'writes'
> & {
  /** When every output is unsubscribed, the inner streams too. */
  leavesAt?: number;
  /** A like call that emits all that it holds when its inputs complete, if `call` does not. */
  drainingCall?: Scenario['call'];
};

type TestInput = ReturnType<TestScheduler['createColdObservable' | 'createHotObservable']>;
type Names = Map<unknown, string>;

const KINDS = { N: 'value', C: 'complete', E: 'error' } as const;

function gaugesOf({ paused, full, busy }: Rig): Gauge[] {
  const workers: Gauge[] = [];
  for (const stretch of busy) {
    const labelled = { ...stretch, label: labelOf(stretch.job) };
    const free = workers.find(({ stretches }) => stretches[stretches.length - 1].to <= stretch.from);
    if (free) free.stretches.push(labelled);
    else
      workers.push({
        name: workers.length > 0 ? `worker ${workers.length + 1}` : 'worker',
        state: 'busy',
        stretches: [labelled],
      });
  }
  const gaugeOf = (name: string, state: Gauge['state'], stretches: Stretch[]): Gauge[] =>
    stretches.length > 0
      ? [{ name, state, stretches: stretches.map((one) => ({ ...one, label: state })) }]
      : [];
  return [...gaugeOf('paused$', 'true', paused), ...gaugeOf('consumer', 'full', full()), ...workers];
}

/** An input that notes what it delivers. Times alone would not tell for an event in the millisecond of an ending. */
function watch(input: TestInput, isHot: boolean, scheduler: TestScheduler, drain$: Observable<void>) {
  const deliveries: number[][] = [];
  const stream = defer(() => {
    const frames: number[] = [];
    deliveries.push(frames);
    const note = (): void => void frames.push(scheduler.frame);
    return input.pipe(tap({ next: note, error: note, complete: note }), takeUntil(drain$));
  });

  function lanes(name: string, names: Names): Lane[] {
    if (input.subscriptions.length === 0) return [{ name, marks: [] }];
    return input.subscriptions.map(({ subscribedFrame: from, unsubscribedFrame: to }, i) => {
      let heard = 0;
      const marks = input.messages.map(({ frame: offset, notification }): Mark => {
        const mark: Mark = { frame: offset + (isHot ? 0 : from), kind: KINDS[notification.kind], label: '' };
        if (deliveries[i][heard] === mark.frame) heard++;
        else mark.fate = 'unheard';
        if (notification.kind !== 'N') return mark;
        return { ...mark, value: notification.value, label: labelOf(notification.value, names) };
      });
      return { name, span: [from, to], marks };
    });
  }
  return { stream, lanes };
}

/** Adds a lane for each output, and for each stream that one emits. It subscribes and leaves as `expectObservable` does. */
function observeOutputs(scheduler: TestScheduler, lanes: Lane[], names: Names, leavesAt = Infinity) {
  let innerCount = 0;
  return function observe(name: string, stream: Observable<unknown>, window?: string, isInner = false): void {
    const { from, to } = stretchOf(window);
    const until = Math.min(to, leavesAt);
    const subscription = new Subscription();

    const subscribe = (): void => {
      const lane: Lane = { name, marks: [], span: [scheduler.frame, until] };
      lanes.push(lane);
      const end = (kind: Mark['kind'], label = '', value?: unknown): void => {
        lane.marks.push({ frame: scheduler.frame, kind, label, value });
        lane.span![1] = scheduler.frame;
      };
      const next = (value: unknown): void => {
        if (isObservable(value)) names.set(value, `s${++innerCount}`);
        lane.marks.push({ frame: scheduler.frame, kind: 'value', label: labelOf(value, names), value });
        if (isObservable(value)) observe(names.get(value)!, value, undefined, true);
      };
      const error = (reason: unknown): void =>
        end('error', reason instanceof Error ? reason.name : '', reason);
      subscription.add(stream.subscribe({ next, error, complete: () => end('complete') }));
    };

    if (!isInner) scheduler.schedule(subscribe, from < Infinity ? from : 0);
    if (until < Infinity) scheduler.schedule(() => subscription.unsubscribe(), until - scheduler.frame);
    if (isInner) subscribe();
  };
}

/** With `drains`, the pause is ended and every input is completed once nothing more happens, after `endedAt`. */
function run(scenario: Runnable, drains: boolean): Trace & { endedAt: number } {
  const scheduler = new TestScheduler(() => undefined);
  const drain$ = new Subject<void>();
  const names: Names = new Map();
  const outputs: Lane[] = [];

  return scheduler.run(({ cold, hot, flush }) => {
    const rig = createRig(scenario, scheduler);
    const watched = new Map<unknown, ReturnType<typeof watch>>();
    const watching =
      (create: typeof cold | typeof hot) => (marbles: string, values: Record<string, unknown>) => {
        const input = watch(create(marbles, values), create === hot, scheduler, drain$);
        watched.set(input.stream, input);
        return input.stream;
      };
    const { inputs } = createInputs(scenario, watching(cold), watching(hot));
    for (const [name, input] of Object.entries(inputs)) names.set(input, name);

    const call = (drains && scenario.drainingCall) || scenario.call;
    const observe = observeOutputs(scheduler, outputs, names, scenario.leavesAt);
    const observed = byName<string>(scenario.observed ?? {}, (value) => typeof value === 'string');
    const streams = byName<Observable<unknown>>(call(inputs, rig.tools), isObservable);
    for (const [name, stream] of Object.entries(streams)) observe(name, rig.watch(stream), observed[name]);
    flush();

    const endedAt = scheduler.frame;
    if (drains) {
      scheduler.schedule(() => {
        rig.endPause();
        drain$.next();
      }, 1);
      flush();
    }
    const lanes = Object.keys(scenario.inputs).flatMap((name) =>
      watched.get(inputs[name])!.lanes(name, names),
    );
    traceFates(
      lanes.filter(({ name }) => !scenario.signals?.includes(name)),
      outputs,
    );
    return { inputs: lanes, gauges: gaugesOf(rig), outputs, endedAt };
  });
}

/** Runs a call in virtual time, and notes all that a drawing shows. */
export function record(scenario: Runnable): Trace {
  const trace = run(scenario, false);
  if (trace.outputs.some(({ span }) => span![1] === Infinity)) {
    const drained = run(scenario, true);
    markHeld(trace.inputs, drained, drained.endedAt);
  }
  markLate(trace.inputs, scenario.late ?? []);
  return trace;
}
