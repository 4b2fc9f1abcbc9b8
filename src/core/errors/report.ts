import { Observable } from 'rxjs';

/** Hands an error that has no subscriber left to RxJS's `config.onStoppedNotification`. */
export function reportStopped(error: unknown): void {
  new Observable((subscriber) => {
    subscriber.complete();
    subscriber.error(error);
  }).subscribe();
}
