import type { MonoTypeOperatorFunction, Subscriber } from 'rxjs';
import { aCount } from '../../core/arguments/check';
import { checkKeyAndOptions } from '../../core/arguments/keyAndOptions';
import { combine } from '../../core/combine/combine';
import { configureCombine } from '../../core/combine/config';
import type { Lane } from '../../core/combine/lane';
import type { CreateLaneRule, LaneRule, RuleHost } from '../../core/combine/laneRule';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { checkInput } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';

type List = readonly unknown[];

type AreLists<V> = [V] extends [null | undefined]
  ? false
  : [V] extends [List | null | undefined]
    ? true
    : false;

/** An input. One of lists, which no value of `T` could equal, is a compile error that says what to do. */
export type NotOfLists<S, T> = [S] extends [Input<unknown>]
  ? [AreLists<ValueOf<S>>, Extract<T, List> | Extract<never[], T>] extends [true, never]
    ? 'This input gives whole lists. To compare with their elements, pass from(input).pipe(mergeAll())'
    : unknown
  : Input<unknown>;

/** `other` is lane 0, so that it is subscribed before a source that may never return. */
function membership<T>(
  output: Subscriber<T>,
  host: RuleHost,
  keyOf: (value: T) => unknown,
  wantsMembers: boolean,
): LaneRule<T> {
  const lanes: Lane<T>[] = [];
  /**
   * For each key that `other` has or that has been emitted: whether the source's next value with that key is to be
   * emitted.
   */
  const verdicts = new Map<unknown, boolean>();
  /** The key of the source's head, once it has been taken. */
  let pending: { key: unknown } | undefined;

  const remember = (key: unknown, verdict: boolean): void => {
    const isNew = !verdicts.has(key);
    verdicts.set(key, verdict);
    if (isNew) host.countBuffered(1);
  };

  const readOther = (other: Lane<T>): void => {
    const key = keyOf(other.head);
    other.advance();
    if (!verdicts.has(key)) remember(key, wantsMembers);
  };

  /** Whether it is certain what becomes of the source's head. */
  const isCertain = (source: Lane<T>, other: Lane<T>): boolean => {
    pending ??= { key: keyOf(source.head) };
    return other.state === 'done' || verdicts.has(pending.key);
  };

  /** Emits or drops that head. */
  const decide = (source: Lane<T>): void => {
    const { key } = pending!;
    const goes = verdicts.get(key) ?? !wantsMembers;
    pending = undefined;
    if (goes) output.next(source.head);
    source.advance();
    if (goes && host.mayRead()) remember(key, false);
  };

  return {
    add: (lane) => lanes.push(lane),
    awaited: () => lanes[pending ? 0 : 1],
    drain(): void {
      const [other, source] = lanes;
      while (!host.isClosed()) {
        if (source.state === 'done') return host.complete();
        if (source.state === 'ready' && isCertain(source, other)) {
          if (!host.mayEmit()) return;
          decide(source);
          continue;
        }
        // A pulled `other` is read only as far as a value needs. Any other is read as it arrives, so that its repeats
        // are not buffered.
        if (other.state !== 'ready' || (other.isPulled && !pending)) return;
        readOther(other);
      }
    },
  };
}

/** A closure that was made beside the other input would keep that in memory after it has been read. */
function ruleOf<T>(keyOf: (value: T) => unknown, wantsMembers: boolean): CreateLaneRule<T, T> {
  return (output, host) => membership(output, host, keyOf, wantsMembers);
}

export function filterByMembership<T>(
  operator: 'intersect' | 'except',
  other: Input<unknown>,
  first: ((value: T) => unknown) | BufferOptions | undefined,
  second: BufferOptions | undefined,
): MonoTypeOperatorFunction<T> {
  const input = checkInput<T>(operator, 'other', other);
  const { keyOf, options } = checkKeyAndOptions(operator, first, second, { maxBuffer: aCount });
  const config = configureCombine<T, T>(
    operator,
    options,
    ruleOf(keyOf, operator === 'intersect'),
    'the other input',
    'the source',
  );
  return (source) => combine([input, source], config);
}
