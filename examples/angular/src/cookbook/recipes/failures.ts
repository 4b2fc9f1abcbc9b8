import { HttpErrorResponse } from '@angular/common/http';

/** The longest wait for an answer. Without one, a dead connection loads for ever. */
export const PATIENCE = 20_000;

/** Whether the same request may succeed later. Any other failure is a refusal. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof HttpErrorResponse)) return true;
  return error.status >= 500 || [0, 408, 429].includes(error.status);
}

/** The milliseconds until the next try: what Retry-After says, or 500, 1,000, 2,000, … */
export function waitAfter(error: unknown, attempt: number): number {
  const asked =
    (error instanceof HttpErrorResponse && error.headers.get('Retry-After')) || '';
  const wait = /^\d+$/.test(asked)
    ? Number(asked) * 1000
    : Date.parse(asked) - Date.now();
  return wait > 0 ? Math.min(wait, 3_600_000) : Math.min(250 * 2 ** attempt, 30_000);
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
  return name === 'TimeoutError' ? 'The server took too long.' : message;
}
