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
import { BufferLimitError } from '../errors/errors';
import { anInput, canBePulled, type Input, isPromise, kindOf } from '../inputs/kinds';
import { markerFor } from '../inputs/readOnce';
import type { Pullable } from '../readers/open';
import { subscribe } from '../subscription/subscribe';
import { Combiner } from './combiner';
import type { CombineConfig } from './config';
import { iterableLane } from './iterableLane';
import { Lane } from './lane';
import { observableLane } from './observableLane';
import { pulledBy } from './pulled';
import { readerLane } from './readerLane';
import { nameOf } from './waitingFor';

/** `reader` stands for this subscription in the registry of inputs, which must not keep the combiner alive. */
function addLane<T>(combiner: Combiner<T>, given: Input<T>, reader: object): Lane<T> {
  const pull = pulledBy(given);
  const input = pull ? pull.input : given;
  const kind = kindOf(input);
  const lane = new Lane<T>(combiner.lanes.added, canBePulled(kind), canBePulled(kind) || !!pull);
  if (lane.isPulled) {
    const markRead = markerFor(combiner.config.operator, nameOf(combiner, lane), reader);
    lane.input =
      kind === 'async'
        ? readerLane(combiner, lane, input as Pullable<T>, markRead)
        : iterableLane(combiner, lane, input as Iterable<T>, kind === 'array', markRead);
  } else {
    // A promise runs even if the lane is never started, and its rejection would then go unhandled.
    if (kind === 'promise' && isPromise(input)) input.catch(noop);
    lane.input = observableLane(combiner, lane, input as ObservableInput<T>, pull?.ownLimit);
  }
  combiner.lanes.add(lane);
  combiner.rule.add?.(lane);
  return lane;
}

function start<T>(combiner: Combiner<T>, lane: Lane<T>): void {
  try {
    if (combiner.mayRead()) lane.input.start();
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
    const reader = {};
    const lanes = inputs.map((input) => addLane(combiner, input, reader));
    combiner.lanes.seal();

    // Pulled inputs are started first, so that their values are available even if a synchronous Observable never
    // returns.
    if (combiner.lanes.canWait > 0) lanes.sort((a, b) => Number(b.isPulled) - Number(a.isPulled));
    const last = lanes.pop();
    for (const lane of lanes) start(combiner, lane);
    combiner.beginRunning();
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
      const reader = {};
      combiner.beginRunning();
      const lifetime = new Subscription();
      const observer: Observer<unknown> = {
        next(input: unknown): void {
          try {
            check(operator, `input ${combiner.lanes.added}`, input, anInput);
            start(combiner, addLane(combiner, input as Input<T>, reader));
          } catch (error) {
            combiner.fail(error);
          }
          combiner.drain();
          if (combiner.lanes.open.size > maxInputs) {
            const advice = '; to have more open, set maxBuffer';
            combiner.fail(new BufferLimitError(operator, maxInputs, 'inputs to end', 'the limit', advice));
          }
          if (!combiner.mayRead()) lifetime.unsubscribe();
        },
        complete(): void {
          combiner.lanes.seal();
          combiner.drain();
        },
        error: (error) => combiner.fail(error),
      };
      output.add(lifetime);
      subscribe(outer, lifetime, observer, combiner.limit.inputsPort);
    });
}
