import type { Subscriber } from 'rxjs';
import { aCount } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { type CombineConfig, configureCombine } from '../../core/combine/config';
import type { Lane, LaneState } from '../../core/combine/lane';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import type { BufferOptions } from '../../core/errors/bufferLimit';

export type CartesianProductOptions = BufferOptions;

/** One wheel of an odometer: a lane, the values read from it, and which of them is showing. */
interface Wheel<T> {
  readonly lane: Lane<T>;
  readonly values: T[];
  position: number;
}

function odometer<T>(output: Subscriber<unknown>, host: RuleHost): LaneRule<T> {
  const wheels: Wheel<T>[] = [];
  /** The wheel that must turn for the next row, once the first row has gone. */
  let turning: Wheel<T> | undefined;

  const read = (wheel: Wheel<T>): void => {
    const { lane, values } = wheel;
    // The first wheel never comes round again, so it need not remember.
    const remembers = lane.index > 0;
    wheel.position = remembers ? values.length : 0;
    values[wheel.position] = lane.head;
    lane.advance();
    if (remembers) host.countBuffered(1);
  };

  const remembersMore = ({ position, values }: Wheel<T>): boolean => position + 1 < values.length;

  /** Resets the wheels that have come full circle, and tells whether there is a next row yet. */
  const carry = (): LaneState => {
    if (!turning) {
      if (host.lanes.silent > 0) return 'silent';
      return wheels.length > 0 ? 'ready' : 'done';
    }
    while (!remembersMore(turning)) {
      if (turning.lane.state !== 'done' || turning.lane.index === 0) return turning.lane.state;
      turning.position = 0;
      turning = wheels[turning.lane.index - 1];
    }
    return 'ready';
  };

  return {
    add: (lane) => wheels.push({ lane, values: [], position: 0 }),
    awaited: () => turning?.lane ?? wheels.find(({ lane }) => lane.state === 'silent')?.lane,
    wake(lane: Lane<T>): void {
      if (lane.state === 'done' && wheels[lane.index].values.length === 0) host.complete();
    },
    drain(): void {
      // The rows that need no more reading could go on for ever, and an error must not wait for them.
      while (host.mayRead()) {
        const nextRow = carry();
        if (nextRow === 'done') return host.complete();
        if (nextRow === 'silent' || !host.mayEmit()) return;
        if (!turning) wheels.forEach(read);
        else if (remembersMore(turning)) turning.position++;
        else read(turning);
        turning = wheels[wheels.length - 1];
        output.next(wheels.map(({ values, position }) => values[position]));
      }
    },
  };
}

export function configureProduct<R>(
  operator: string,
  given: CartesianProductOptions | undefined,
): CombineConfig<unknown, R> {
  const options = checkOptions(operator, given, { maxBuffer: aCount });
  // Its rows need no reading, and could go on for ever.
  return { ...configureCombine(operator, options, odometer), isAlwaysSource: true };
}
