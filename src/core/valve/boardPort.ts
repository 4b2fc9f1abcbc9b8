import type { Board } from './board';
import { learnPath, Place, type Waiter } from './place';
import type { Port } from './port';

/** A port on a valve from `createValve`. */
export class BoardPort implements Port {
  private waiter: Waiter | undefined = undefined;
  private turnListener: (() => void) | undefined = undefined;
  private changeListeners: (() => void)[] | undefined = undefined;

  constructor(
    private readonly board: Board,
    private readonly place = new Place(board.below, 'operator'),
  ) {}

  /** The port of one result of this sink. While it is holding, the sources in that result wait. */
  openResult(): BoardPort {
    return new BoardPort(this.board, new Place(this.place, 'result'));
  }

  /** Whether any operator has been subscribed above it. */
  get isFed(): boolean {
    return this.place.isFed;
  }

  isOpen(): boolean {
    return !this.board.blockerOf(this.place);
  }

  mayEmit(hasQueue: boolean): boolean {
    const blocker = this.board.blockerOf(this.place);
    if (!blocker) {
      this.board.countValue();
      return true;
    }
    this.waiter ??= this.board.wait(blocker, this.place, this.turnListener!);
    if (hasQueue) this.board.noteBacklog(this.waiter);
    return false;
  }

  onTurn(listener: () => void): void {
    this.turnListener = () => {
      this.waiter = undefined;
      listener();
    };
  }

  onChange(listener: () => void): void {
    this.changeListeners ??= [];
    this.changeListeners.push(listener);
    this.board.watchers.add(listener);
  }

  setHolding(isHolding: boolean): void {
    this.board.setHolding(this.place, isHolding);
  }

  subscribing<T>(job: (argument: T) => void, argument?: T): void {
    this.noting(this.place, undefined, job, argument!);
  }

  emitting<T>(job: (argument: T) => void, argument?: T): void {
    this.noting(this.place.below, this.place, job, argument!);
  }

  received(): void {
    const { sender } = this.board;
    if (sender) learnPath(sender, this.place);
  }

  disconnect(): void {
    if (this.waiter) this.board.cancel(this.waiter);
    this.changeListeners?.forEach((listener) => this.board.watchers.delete(listener));
    this.board.releaseInTeardown(this.place);
  }

  private noting<T>(
    below: Place | undefined,
    sender: Place | undefined,
    job: (argument: T) => void,
    argument: T,
  ): void {
    const { board } = this;
    const { below: outerBelow, sender: outerSender } = board;
    board.below = below;
    board.sender = sender;
    try {
      job(argument);
    } finally {
      board.below = outerBelow;
      board.sender = outerSender;
    }
  }
}
