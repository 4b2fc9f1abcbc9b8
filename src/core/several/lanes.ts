import type { Deadline } from '../flow/deadline';
import type { Lane, LaneState, Waitable } from './lane';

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
  readonly outer: Waitable;
  add(lane: Lane<T>): void;
  seal(): void;
  /** Ends a lane's silence. The caller then tells the rule. */
  wake(lane: Lane<T>, state: 'ready' | 'done'): void;
  /** Takes a ready lane's head, when it has no other. */
  vacate(lane: Lane<T>, state: 'silent' | 'done'): void;
}

/** `idle` times each silence. */
export function createLanes<T>(idle: Deadline | undefined): Lanes<T> {
  const open = new Set<Lane<T>>();
  const outer: Waitable = { wait: idle?.join() };

  const lanes: Lanes<T> = {
    open,
    added: 0,
    silent: 1,
    sealed: false,
    outer,
    add(lane: Lane<T>): void {
      open.add(lane);
      lanes.added++;
      lanes.vacate(lane, 'silent');
      // The outer stream has spoken, so the wait for it starts again.
      idle?.leave(outer.wait!);
      outer.wait = idle?.join();
    },
    seal(): void {
      lanes.sealed = true;
      lanes.silent--;
      idle?.leave(outer.wait!);
    },
    wake(lane: Lane<T>, state: LaneState): void {
      lane.state = state;
      if (state === 'done') open.delete(lane);
      lanes.silent--;
      idle?.leave(lane.wait!);
    },
    vacate(lane: Lane<T>, state: LaneState): void {
      lane.state = state;
      lane.head = undefined as T;
      if (state === 'done') {
        open.delete(lane);
      } else {
        lanes.silent++;
        lane.wait = idle?.join();
      }
    },
  };
  return lanes;
}

export function firstSilent<T>({ open }: Lanes<T>): Lane<T> | undefined {
  return [...open].find(({ state }) => state === 'silent');
}

/** Whether any lane is ready. */
export function holdsValue<T>({ open, silent, sealed }: Lanes<T>): boolean {
  return open.size > (sealed ? silent : silent - 1);
}
