import { noop, Subscription } from 'rxjs';
import { wakeUp } from '../reentry/reentryGuard';
import { type Countdown, type StartCountdown, unpausable } from '../time/countdown';
import type { Port } from './port';
import type { Valve } from './valve';

/** Countdowns that are started again after a pause, with what remained of them. One that is overdue keeps its timer. */
function pausedBy(isOpen: Port['isOpen'], onChange: Port['onChange'], start: StartCountdown): StartCountdown {
  const updates = new Set<() => void>();
  onChange(() => updates.forEach((update) => update()));
  return (job, delay) => {
    let running: Countdown | undefined;
    let hasFired = false;
    const remainder = (): number => (running && delay >= 0 ? running.remainder() : delay);
    const fire = (): void => {
      hasFired = true;
      update();
    };
    const update = (): void => {
      if (isOpen()) {
        if (hasFired) job();
        else running ??= start(fire, delay);
      } else {
        delay = remainder();
        if (delay < 0) return;
        running?.cancel();
        running = undefined;
      }
    };
    updates.add(update);
    update();
    return {
      remainder,
      cancel(): void {
        updates.delete(update);
        running?.cancel();
      },
    };
  };
}

/**
 * For a valve that lacks `isOpen`. It subscribes anew each time, since a lasting subscription can hear of a change
 * late.
 */
function askIfOpen({ open$ }: Valve): boolean {
  const states = [true];
  open$.subscribe((state) => states.push(state)).unsubscribe();
  return states.pop()!;
}

/**
 * A port on a custom valve, which is a user's implementation of `Valve`. That does not tell who has closed it, so
 * every closing pauses every source.
 */
export function connectCustom(valve: Valve): Port {
  const listeners = new Subscription();

  const isOpen = (): boolean => valve.isOpen ?? askIfOpen(valve);
  const listen = (listener: () => void): void => listeners.add(valve.open$.subscribe(() => wakeUp(listener)));

  return {
    isOpen,
    mayEmit: isOpen,
    onTurn: listen,
    onChange: listen,
    pausable: (startTimer, scheduler) => pausedBy(isOpen, listen, unpausable(startTimer, scheduler)),
    subscribing: (job, argument) => job(argument!),
    emitting: (job, argument) => job(argument!),
    received: noop,
    disconnect: () => listeners.unsubscribe(),
  };
}
