import {
  noop,
  Observable,
  type ObservableInput,
  type Observer,
  type OperatorFunction,
  type Subscriber,
  Subscription,
} from 'rxjs';
import { check } from '../arguments/check';
import { createBufferCounter } from '../errors/bufferLimit';
import { BufferLimitError } from '../errors/errors';
import { anInput, canBePulled, type Input, type InputKind, kindOf } from '../inputs/kinds';
import type { Pullable } from '../readers/open';
import { subscribe } from '../subscription/subscribe';
import { Combiner } from './combiner';
import type { CombineConfig } from './config';
import { iterableLane } from './iterableLane';
import type { Lane, LaneActions } from './lane';
import { observableLane } from './observableLane';
import { pulledBy } from './pulled';
import { readerLane } from './readerLane';

function actionsFor<T>(
  combiner: Combiner<T>,
  lane: Lane<T>,
  input: Input<T>,
  kind: InputKind | undefined,
  pull?: CombineConfig<T, T>,
): LaneActions {
  if (!lane.isPulled) {
    const ownLimit =
      pull?.options.maxBuffer === undefined ? undefined : createBufferCounter(pull.operator, pull.options);
    return observableLane(combiner, lane, input as ObservableInput<T>, ownLimit);
  }
  const markRead = combiner.markReadFor(lane);
  if (kind === 'async') return readerLane(combiner, lane, input as Pullable<T>, markRead);
  return iterableLane(combiner, lane, input as Iterable<T>, kind === 'array', markRead);
}

function addLane<T>(combiner: Combiner<T>, given: Input<T>): Lane<T> {
  const { lanes, rule } = combiner;
  const pulled = pulledBy(given);
  const input = pulled ? pulled.input : given;
  const kind = kindOf(input);
  // Every field is there from the start, so that all kinds of lane have one shape, which is quicker to read.
  const lane: Lane<T> = {
    index: lanes.added,
    isPulled: canBePulled(kind),
    canWait: canBePulled(kind) || !!pulled,
    port: undefined,
    state: 'silent',
    head: undefined as T,
    wait: undefined,
    start: noop,
    advance: noop,
    release: noop,
    resume: noop,
  };
  lanes.add(Object.assign(lane, actionsFor(combiner, lane, input, kind, pulled?.config)));
  rule.add?.(lane);
  return lane;
}

function start<T>(combiner: Combiner<T>, lane: Lane<T>): void {
  try {
    if (combiner.mayRead()) lane.start();
  } catch (error) {
    combiner.fail(error);
  }
}

/** Combines a list of inputs. */
export function combine<T, R>(
  inputs: readonly Input<T>[],
  config: CombineConfig<T, R>,
  Kind: new (output: Subscriber<R>, config: CombineConfig<T, R>) => Combiner<T> = Combiner,
): Observable<R> {
  return new Observable<R>((output) => {
    const combiner = new Kind(output, config);
    const lanes = inputs.map((input) => addLane(combiner, input));
    combiner.lanes.seal();

    // Pulled inputs are started first, so that their values are available even if a synchronous Observable never
    // returns.
    const inOrder = [...lanes.filter((lane) => lane.isPulled), ...lanes.filter((lane) => !lane.isPulled)];
    const last = inOrder.pop();
    for (const lane of inOrder) start(combiner, lane);
    if (combiner.phase === 'opening') combiner.phase = 'running';
    if (last) start(combiner, last);
    combiner.drain();
  });
}

/** Combines the source with a list of other inputs. */
export function combineWith<T, R>(
  others: readonly Input<T>[],
  config: CombineConfig<T, R>,
): OperatorFunction<T, R> {
  return (source) => combine([source, ...others], config);
}

/** An input takes some kilobytes even if it has no value, so their number has a limit too. `maxBuffer` can raise it. */
const MAX_INPUTS = 200_000;

/** Combines the inputs that the source emits. */
export function combineAll<T, R>(config: CombineConfig<T, R>): OperatorFunction<unknown, R> {
  const { operator, options } = config;
  const maxInputs = Math.max(options.maxBuffer ?? 0, MAX_INPUTS);
  return (outer) =>
    new Observable<R>((output) => {
      const combiner = new Combiner<T>(output, config);
      combiner.phase = 'running';
      const lifetime = new Subscription();
      const observer: Observer<unknown> = {
        next(input: unknown): void {
          try {
            check(operator, `input ${combiner.lanes.added}`, input, anInput);
            start(combiner, addLane(combiner, input as Input<T>));
          } catch (error) {
            combiner.fail(error);
          }
          combiner.drain();
          if (combiner.lanes.open.size > maxInputs) {
            combiner.fail(
              new BufferLimitError(
                operator,
                maxInputs,
                'inputs to end',
                'the limit',
                '; to have more open, set maxBuffer',
              ),
            );
          }
          if (!combiner.mayRead()) lifetime.unsubscribe();
        },
        complete(): void {
          combiner.lanes.seal();
          combiner.drain();
        },
        error: combiner.fail,
      };
      output.add(lifetime);
      subscribe(outer, lifetime, observer, combiner.inputsPort);
    });
}
