import type { Lane, LaneState } from './lane';
import type { LaneRule } from './rule';

/** The lanes of one subscription. Every change of a lane's state goes through here, so the counts are always right. */
export interface Lanes<T> {
  /** Those that are not done, in order. */
  readonly open: Set<Lane<T>>;
  /** How many there have been. */
  added: number;
  /** How many are silent. An outer stream that has not completed counts as one. */
  silent: number;
  /** No more will be added. */
  sealed: boolean;
  add(lane: Lane<T>): void;
  seal(): void;
  /** Ends a lane's silence. */
  wake(lane: Lane<T>, state: 'ready' | 'done'): void;
  /** Takes a ready lane's head, when it has no other. */
  vacate(lane: Lane<T>, state: 'silent' | 'done'): void;
}

export function createLanes<T>(listener: Pick<LaneRule<T>, 'add' | 'wake'>): Lanes<T> {
  const open = new Set<Lane<T>>();

  const enter = (lane: Lane<T>, state: LaneState): void => {
    lane.state = state;
    if (state === 'done') open.delete(lane);
    if (state === 'silent') lanes.silent++;
  };

  const lanes: Lanes<T> = {
    open,
    added: 0,
    silent: 1,
    sealed: false,
    add(lane: Lane<T>): void {
      open.add(lane);
      lanes.added++;
      enter(lane, 'silent');
      listener.add?.(lane);
    },
    seal(): void {
      lanes.sealed = true;
      lanes.silent--;
    },
    wake(lane: Lane<T>, state: LaneState): void {
      lanes.silent--;
      enter(lane, state);
      listener.wake?.(lane);
    },
    vacate(lane: Lane<T>, state: LaneState): void {
      lane.head = undefined as T;
      enter(lane, state);
    },
  };
  return lanes;
}

export function firstSilent<T>({ open }: Lanes<T>): Lane<T> | undefined {
  return [...open].find(({ state }) => state === 'silent');
}
