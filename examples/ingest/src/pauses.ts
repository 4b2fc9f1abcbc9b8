import { BehaviorSubject, map, Subscription } from 'rxjs';

/** Several readers may each want the pipeline paused. It goes on when none does. */
export class Pauses {
  private readonly count$ = new BehaviorSubject(0);
  readonly paused$ = this.count$.pipe(map((count) => count > 0));

  /** The pause lasts until the result is unsubscribed. */
  begin(): Subscription {
    this.count$.next(this.count$.value + 1);
    return new Subscription(() => this.count$.next(this.count$.value - 1));
  }
}
