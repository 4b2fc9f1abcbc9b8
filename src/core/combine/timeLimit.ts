import { asyncScheduler, type Subscription } from 'rxjs';
import { Port } from '../flow/port';
import { startIdleTimer, startWaitTimer } from '../time/countdown';
import { createDeadline, type Deadline } from '../time/deadline';
import { isLimit } from '../time/options';
import { createStarvationGuard } from '../time/starvationGuard';
import type { SilenceOptions } from './config';

/** The `maxWait` or `maxIdle` of one subscription to an operator with several inputs, if it has either. */
export class TimeLimit {
  readonly isSet: boolean;
  /** With `maxWait`, it times the buffered values. */
  readonly values: Deadline | undefined;
  /** With `maxIdle`, it times the silent lanes. */
  readonly silences: Deadline | undefined;
  /** With `maxWait`, inputs are read as fast as they deliver, but for when this says that a timer needs a turn. */
  readonly mayReadAhead: (() => boolean) | undefined;
  /** The port below the inputs. It is paused only while a source in one of those waits for a consumer. */
  readonly inputsPort: Port;

  /** `onDue` is called when a wait is over, and `resume` when reading may go on. */
  constructor(
    options: SilenceOptions,
    port: Port,
    lifetime: Subscription,
    onDue: () => void,
    resume: () => void,
  ) {
    const { scheduler = asyncScheduler, maxIdle, maxWait } = options;
    const pauses = isLimit(maxWait) ? new Port(port) : port;
    this.inputsPort = pauses;
    this.silences = createDeadline(maxIdle, startIdleTimer, { scheduler, lifetime, pauses }, onDue);
    this.values = createDeadline(maxWait, startWaitTimer, { scheduler, lifetime, pauses }, onDue);
    this.isSet = !!(this.values ?? this.silences);
    this.mayReadAhead = this.values && createStarvationGuard(this.values, scheduler, lifetime, resume);
  }

  /** If a limit is set, call this after emitting all that can be emitted. A silence counts only while it keeps a value waiting. */
  update(isReading: boolean, hasValue: boolean): void {
    const deadline = (this.values ?? this.silences)!;
    if (isReading && (hasValue || this.values)) deadline.run();
    else deadline.suspend();
  }
}
