import type { Subscriber } from 'rxjs';
import { reportStopped } from '../../core/errors/report';

export type Outcome = 'complete' | { error: unknown };

/** How an operator with workers ends. Only one error can be emitted, so it reports any other. */
export class Ending {
  /** How the output is to end once the work is done, if that is known yet. */
  outcome: Outcome | undefined = undefined;
  /** A job has failed under `finishOnError`, so no more may start. */
  hasFailedJob = false;

  constructor(private readonly output: Subscriber<never>) {}

  sourceEnded(outcome: Outcome): void {
    if (!this.hasFailedJob) this.outcome = outcome;
    else if (outcome !== 'complete') reportStopped(outcome.error);
  }

  /** The first job to fail decides the outcome. Returns whether this was it. */
  jobFailed(error: unknown): boolean {
    if (this.hasFailedJob) {
      reportStopped(error);
      return false;
    }
    this.reportOvertaken();
    this.hasFailedJob = true;
    this.outcome = { error };
    return true;
  }

  /** Fails at once, without waiting for the work. */
  abort(error: unknown): void {
    if (!this.output.closed) this.reportOvertaken();
    this.output.error(error);
  }

  /** The work is done, and the outcome is known. */
  finish(): void {
    const { output, outcome } = this;
    if (output.closed) return;
    if (outcome === 'complete') output.complete();
    else output.error(outcome!.error);
  }

  /** An error that was waiting for the work to be done will now never be emitted. */
  private reportOvertaken(): void {
    if (typeof this.outcome === 'object') reportStopped(this.outcome.error);
  }
}
