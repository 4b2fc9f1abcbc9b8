import { wakeUp } from '../reentry/reentryGuard';
import { LinkedList } from '../structures/linkedList';
import type { Pauses } from '../time/countdown';

/** What an operator reports of itself to `inspectWhen`. Its port knows the rest of its row. */
export interface StageState {
  readonly buffered: number;
  readonly waitingFor?: string | undefined;
  /** Only an operator that runs jobs has these: how many, and the ports of the streams that they have returned. */
  readonly running?: number;
  readonly streams?: readonly Port[];
}

/** One subscription to an operator, as `inspectWhen` and `pauseWhile` see it. */
export interface Stage {
  /** Its exported name. `undefined` for the reading of a job's result, which has no row. */
  readonly name: string | undefined;
  /** Must change nothing, and call none of the user's functions. */
  inspect(): StageState;
  /** A pause by hand has begun below it. A source would otherwise notice only at its next value. */
  noticePause?(): void;
}

/**
 * One subscription's place in a pipeline. A port may _hold_, and a source waits while any port below it does. It then
 * joins the line at its parent, which joins that at its own parent, and so on down to the holder. So all that waits
 * above a port is one entry in the next line, and the end of a hold costs the same however many sources there are.
 */
export class Port implements Pauses {
  isHolding = false;
  /** A source at or above it is kept waiting by something that is not above it. Its time limits stand still. */
  isPaused = false;
  /** The ports that wait here. */
  readonly line = new LinkedList<Port>();
  /** The port in whose line it waits, and its neighbours there. */
  waitingAt: Port | undefined = undefined;
  previous: Port | undefined = undefined;
  next: Port | undefined = undefined;
  /** The stages above it, if it asks for them. Otherwise that list of the nearest port below that does. */
  roster: Map<object, Port> | undefined;
  protected hasTimeLimit = false;
  private pauseListeners: Set<() => void> | undefined = undefined;
  private stalls = 0;
  /** The port from its line that is having its turn. */
  private woken: Port | undefined = undefined;
  private isClosed = false;

  /** `onTurn` is called when what it has waited for is over, before the ports in its own line go on. */
  constructor(
    readonly parent: Port | undefined,
    readonly stage?: Stage,
    private readonly onTurn?: () => void,
  ) {
    this.roster = parent?.roster;
    if (stage) this.roster?.set(this, this);
  }

  /** A port above this one. With this, an operator that needs none by itself has no `Port` in its bundle. */
  openAbove(stage: Stage): Port {
    return new Port(this, stage);
  }

  /** Whether a port below it holds, short of `until`. If so, it joins the line. */
  mustWait(until?: Port): boolean {
    const { parent } = this;
    return parent !== undefined && parent !== until && this.waitsAt(parent, until);
  }

  setHolding(isHolding: boolean): void {
    if (isHolding === this.isHolding) return;
    this.isHolding = isHolding;
    if (!isHolding && this.line.size > 0) wakeUp(() => this.wake());
  }

  /** Call this after unsubscribing from the source, which would otherwise go on into the void. */
  close(): void {
    this.isClosed = true;
    this.parent?.roster?.delete(this);
    this.leaveLine();
    this.setHolding(false);
  }

  noteTimeLimit(): void {
    this.hasTimeLimit = true;
  }

  /** Whether it or a port below it has a time limit. */
  isTimed(): boolean {
    return this.hasTimeLimit || !!this.parent?.isTimed();
  }

  watchPauses(listener: () => void): () => void {
    const listeners = (this.pauseListeners ??= new Set());
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  /** Counts the fan-outs above it that wait for another branch. */
  stall(change: number): void {
    this.stalls += change;
    this.tellOfPause();
  }

  protected waitsAt(port: Port, until: Port | undefined): boolean {
    // `concatMap` subscribes to each source inside the end of the one before. If that one was woken here, the next
    // waits until the stack has unwound, or thousands of them would overflow it.
    const isUnwinding = port.woken?.isClosed && port.woken !== this;
    if (!port.isHolding && !isUnwinding && !port.mustWait(until)) return false;
    const { waitingAt } = this;
    if (waitingAt === port) return true;
    waitingAt?.line.remove(this);
    port.line.push(this);
    this.waitingAt = port;
    if (waitingAt?.line.size === 0) waitingAt.leaveLine();
    this.updatePause();
    return true;
  }

  protected leaveLine(): void {
    const { waitingAt } = this;
    if (!waitingAt) return;
    this.waitingAt = undefined;
    waitingAt.line.remove(this);
    if (waitingAt.line.size === 0) waitingAt.leaveLine();
    this.updatePause();
  }

  /** Gives those who wait their turns, oldest first. They never run inside one another. */
  protected wake(): void {
    const { line } = this;
    this.onTurn?.();
    if (this.woken) return;
    while (line.first && !this.isHolding && !this.mustWait()) {
      const woken = line.first;
      line.remove(woken);
      woken.waitingAt = undefined;
      this.woken = woken;
      woken.wake();
      this.woken = undefined;
    }
    // Only now, since it has usually joined a line again, and its timers need not have been touched.
    this.updatePause();
  }

  /** It has joined or left a line. */
  protected updatePause(): void {
    this.tellOfPause();
  }

  private tellOfPause(): void {
    const isPaused = this.waitingAt !== undefined || this.stalls > 0;
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    this.pauseListeners?.forEach((listener) => listener());
  }
}

/** A port and those below it, as far as there is one way down. */
export function pathFrom(start: Port | undefined): Port[] {
  const path: Port[] = [];
  for (let port = start; port; port = port.parent) path.push(port);
  return path;
}
