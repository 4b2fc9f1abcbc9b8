import { HttpErrorResponse } from '@angular/common/http';
import { DestroyRef, DOCUMENT, inject } from '@angular/core';
import { throwError, timer } from 'rxjs';

/** The longest wait for an answer. Without one, a dead connection loads for ever. */
export const PATIENCE = 20_000;

/** Whether the same request may succeed later. Any other failure is a refusal. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof HttpErrorResponse)) return true;
  return error.status >= 500 || [0, 408, 429].includes(error.status);
}

/** An HTTP date is in GMT, also in the form that does not say so. */
const timeIn = (header = '') =>
  Date.parse(/^.*?\d:\d\d:\d\d(?: \d{4})?/.exec(header)?.[0].concat(' GMT') ?? '');

/** The milliseconds until the next try: what Retry-After says, or 500, 1,000, 2,000, … */
export function waitAfter(error: unknown, attempt: number): number {
  const [asked, now] = ['Retry-After', 'Date'].map(
    (name) => (error instanceof HttpErrorResponse && error.headers.get(name)) || '',
  );
  const wait = /^\d+(\.\d+)?(,|$)/.test(asked)
    ? parseFloat(asked) * 1000
    : timeIn(asked) - (timeIn(now) || Date.now());
  return wait > 0 ? Math.min(wait, 3_600_000) : Math.min(250 * 2 ** attempt, 30_000);
}

/** A `delay` for `retry`. */
export const waitIfTransient = (error: unknown, attempt: number) =>
  isTransient(error) ? timer(waitAfter(error, attempt)) : throwError(() => error);

/** Has the browser ask before it reloads or closes a busy page. Call it in a constructor. */
export function warnBeforeLeaving(isBusy: () => boolean): void {
  const view = inject(DOCUMENT).defaultView;
  const warn = (leaving: Event) => void (isBusy() && leaving.preventDefault());
  view?.addEventListener('beforeunload', warn);
  inject(DestroyRef).onDestroy(() => view?.removeEventListener('beforeunload', warn));
}

/** A sentence for the user. The server may give one, as `{ message }`. */
export function describe(error: unknown): string {
  if (error instanceof HttpErrorResponse) {
    if (typeof error.error?.message === 'string' && error.status >= 400)
      return error.error.message;
    return error.status >= 400
      ? `The server answered ${error.status}.`
      : 'The connection failed.';
  }
  const { name, message } = error as Error;
  if (/^Not(Readable|Found)Error/.test(name))
    return 'The file has changed. Pick it again.';
  return name === 'TimeoutError' ? 'The server took too long.' : message;
}
