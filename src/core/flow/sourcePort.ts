import { isInterrupted } from '../reentry/reentryGuard';
import { Port } from './port';

/** A source's place in the line at its own port, beside the sources above it. */
export class SourcePort extends Port {
  /** It waits for an operator that is running to catch up. */
  private isInterrupted = false;

  constructor(
    port: Port,
    private readonly resume: () => void,
  ) {
    super(port, undefined, resume);
    this.goOn = this.goOn.bind(this);
  }

  /** Ask this before every value. After `false`, `resume` is called when to ask again. */
  mayEmit(): boolean {
    if (!this.parent!.parent) return true;
    this.isInterrupted ||= isInterrupted(this.goOn);
    return !this.isInterrupted && !this.mustWait();
  }

  private goOn(): void {
    this.isInterrupted = false;
    this.resume();
  }
}
