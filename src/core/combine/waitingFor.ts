// What an operator with several inputs is waiting for, in the words of its errors and of `inspectWhen`.
import type { Lane } from './lane';
import type { LaneRule, RuleHost } from './laneRule';
import type { Lanes } from './lanes';

/** What it needs to know of a combiner. */
interface Waiting<T> extends Pick<RuleHost, 'waitsFor'> {
  readonly config: { readonly names: readonly string[] };
  readonly lanes: Lanes<T>;
  readonly rule: LaneRule<T>;
  readonly isRefused: boolean;
}

const OUTER = 'the outer stream';

export function nameOf<T>({ config }: Waiting<T>, { index }: Lane<T>): string {
  return config.names[index] ?? `input ${index}`;
}

function awaitedLanes<T>({ rule, lanes }: Waiting<T>): (Lane<T> | undefined)[] {
  return rule.awaited ? [rule.awaited()] : lanes.open.toArray().filter(({ state }) => state === 'silent');
}

/** The silent input that it needs, if no time limit has skipped that. */
export function silentInput<T>(combiner: Waiting<T>): string | undefined {
  const lane = awaitedLanes(combiner).find((one) => one?.state === 'silent' && combiner.waitsFor(one));
  if (lane) return nameOf(combiner, lane);
  return !combiner.lanes.sealed && !combiner.rule.awaited?.() && combiner.waitsFor() ? OUTER : undefined;
}

/** Why its values have piled up. */
export function causeOfBacklog<T>(combiner: Waiting<T>): string {
  if (combiner.isRefused) return 'a full consumer';
  const [lane] = awaitedLanes(combiner);
  if (lane) return nameOf(combiner, lane);
  return combiner.lanes.sealed ? 'the subscriber' : OUTER;
}
