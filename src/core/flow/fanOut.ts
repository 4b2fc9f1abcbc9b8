import type { Subscription } from 'rxjs';
import { wakeUp } from '../reentry/reentryGuard';
import { type Linked, LinkedList } from '../structures/linkedList';
import { pathFrom, Port, type Stage } from './port';
import { portBelow } from './portBelow';
import { isTurn, type TurnPort } from './turnPort';

/** One subscriber to an inner stream. */
interface Branch extends Linked<Branch> {
  readonly port: Port | undefined;
  /** Its values go on through the operator's own output. Those of a window that a job reads do not. */
  readonly rejoins: boolean;
}

/**
 * When one branch leaves, the others may be about to. An endless synchronous source that is woken inside that teardown
 * would never let them, so after this many values it waits for a microtask.
 */
const MOST_IN_TEARDOWN = 1000;

/** The port of an operator that shares its source between inner streams. The source waits while any of them holds. */
export class FanOut extends Port {
  readonly branches = new LinkedList<Branch>();
  /** Any branch may have one, now or later. */
  protected override hasTimeLimit = true;
  /** The ports of its branches whose time limits it has stopped. */
  private stalled: Port[] = [];
  private allowance = Infinity;
  /** It is being walked, so a way that leads back here must end. */
  private isVisited = false;

  /** `output` is the operator's own, if it is in a pipe. */
  constructor(
    private readonly output: Subscription | undefined,
    stage: Stage,
    private readonly alwaysObeysOutput = false,
  ) {
    super(output && portBelow(output), stage);
    // Who is below it changes as its branches come and go.
    this.roster = new Map();
  }

  /** A consumer below the output may be full of a job that reads an inner stream, and so needs the source to go on. */
  get obeysOutput(): boolean {
    if (this.alwaysObeysOutput || this.branches.size === 0) return true;
    for (let branch = this.branches.first; branch; branch = branch.next) if (branch.rejoins) return true;
    return false;
  }

  /** Makes a branch of a subscriber, for as long as that lasts. `attach` connects it to its inner stream. */
  addBranch(subscriber: Subscription, attach: () => void): void {
    const port = portBelow(subscriber);
    const path = pathFrom(port);
    // A branch that leads back into the source could only wait for itself.
    if (path.includes(this)) return attach();

    const branch = { port, rejoins: path.includes(this.parent!), previous: undefined, next: undefined };
    const shared = pathFrom(this.parent);
    const turns = path.filter((below): below is TurnPort => isTurn(below) && !shared.includes(below));
    this.branches.push(branch);
    port?.roster?.set(branch, this);
    attach();
    for (const turn of turns) turn.waive(1);
    subscriber.add(() => {
      this.branches.remove(branch);
      port?.roster?.delete(branch);
      for (const turn of turns) turn.waive(-1);
      this.allowance = this.output?.closed ? 0 : MOST_IN_TEARDOWN;
      this.reconsider();
      this.allowance = Infinity;
    });
    this.reconsider();
  }

  override mustWait(until?: Port): boolean {
    if (this.isVisited) return false;
    if (this.allowance-- <= 0) return this.yieldToTeardown();
    this.isVisited = true;
    const mustWait = this.waitsForBranch(until) || (this.obeysOutput && super.mustWait(until));
    this.isVisited = false;
    return mustWait;
  }

  /** The ports of all branches, down to where they rejoin, and those of the fan-outs among them. */
  portsInBranches(): Port[] {
    if (this.isVisited) return [];
    this.isVisited = true;
    const ports: Port[] = [];
    for (const branch of this.branches.toArray()) {
      for (let port = branch.port; port && port !== this.parent; port = port.parent) {
        ports.push(port, ...((port as Partial<FanOut>).portsInBranches?.() ?? []));
      }
    }
    this.isVisited = false;
    return ports;
  }

  /** A pause is no silence in the other branches either. Only what comes after the holder goes on. */
  protected override updatePause(): void {
    const { stalled, waitingAt } = this;
    super.updatePause();
    if (!waitingAt && stalled.length === 0) return;
    const wasVisited = this.isVisited;
    this.isVisited = false;
    const onItsWay = pathFrom(waitingAt);
    this.stalled = waitingAt ? this.portsInBranches().filter((port) => !onItsWay.includes(port)) : [];
    this.isVisited = wasVisited;
    for (const port of this.stalled) port.stall(1);
    for (const port of stalled) port.stall(-1);
  }

  /** Branches that rejoin are asked only as far as that, so that a row of diamonds costs no more than its length. */
  private waitsForBranch(until: Port | undefined): boolean {
    for (let branch = this.branches.first; branch; branch = branch.next) {
      const { port, rejoins } = branch;
      const end = rejoins && !this.hasWaiting(port) ? this.parent : until;
      if (port && port !== end && this.waitsAt(port, end)) return true;
    }
    return false;
  }

  /** A merge in the branch may wait for the same consumer. The source must then wait behind it, or its queue would grow. */
  private hasWaiting(start: Port | undefined): boolean {
    for (let port = start; port && port !== this.parent; port = port.parent) if (port.waitingAt) return true;
    return false;
  }

  private reconsider(): void {
    if (this.line.size > 0) wakeUp(() => this.wake());
  }

  private yieldToTeardown(): true {
    this.setHolding(true);
    Promise.resolve().then(() => this.setHolding(false));
    return true;
  }
}
