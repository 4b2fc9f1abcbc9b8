// One input that is emitted unchanged, and waits for the consumers below: that of `pull`, or the result of a job.
import type { Observable, Subscriber } from 'rxjs';
import type { StageState } from '../flow/port';
import type { Input } from '../inputs/kinds';
import { combine } from './combine';
import { Combiner } from './combiner';
import { type CombineConfig, type CombineOptions, configureCombine } from './config';
import type { Lane } from './lane';
import type { LaneRule, RuleHost } from './laneRule';

function emitEach<T>(output: Subscriber<T>, host: RuleHost): LaneRule<T> {
  let only: Lane<T>;
  return {
    add(lane: Lane<T>): void {
      only = lane;
    },
    drain(): void {
      while (only.state === 'ready' && host.mayEmit()) {
        output.next(only.head);
        only.advance();
      }
      if (only.state === 'done') host.complete();
    },
  };
}

class PassThroughCombiner<T> extends Combiner<T> {
  override readonly refill = 1;

  /** With nothing to wait for, a value need not wait in its lane. That saves `pull` into `orderedMap` a quarter of its time. */
  override emitDirectly(emit: (value: T) => void, value: T): boolean {
    if (this.phase !== 'running' || this.guard.isRunning || !this.mayEmit()) return false;
    this.guard.enter();
    try {
      emit(value);
    } catch (error) {
      this.fail(error);
    }
    this.guard.leave();
    if (this.phase !== 'running' || this.lanes.hasValue) this.drain();
    else this.noticePause();
    return true;
  }

  /** It is no merge, so its silent input delays no other. */
  override inspect(): StageState {
    return { buffered: this.buffered.size };
  }
}

/** `name` is what an error calls the input. */
export function configurePassThrough<T>(
  operator: string,
  name: string,
  options: CombineOptions = {},
): CombineConfig<T, T> {
  return { ...configureCombine(operator, options, emitEach<T>, name), isAlwaysSource: true };
}

export function passThrough<T>(input: Input<T>, config: CombineConfig<T, T>): Observable<T> {
  return combine([input], config, PassThroughCombiner);
}
