import { Subscription } from 'rxjs';

/** A scheduler moved by hand. Unlike RxJS's virtual one, its wall clock can be set apart from its timers. */
export class Clock {
  time = 0;
  skew = 0;
  started = 0;
  timers = new Set();

  now() {
    return this.time + this.skew;
  }

  schedule(work, delay) {
    const timer = { at: this.time + delay, work };
    this.started++;
    this.timers.add(timer);
    return new Subscription(() => this.timers.delete(timer));
  }

  advance(duration) {
    const until = this.time + duration;
    for (;;) {
      const [timer] = [...this.timers].sort((a, b) => a.at - b.at);
      if (!timer || timer.at > until) break;
      this.time = timer.at;
      this.timers.delete(timer);
      timer.work();
    }
    this.time = until;
  }
}
