/** Logs a failure, and returns the milliseconds until the next try: 50, 100, 200, … up to 5,000. */
export function backOff(activity: string, error: unknown, attempt: number): number {
  const delay = Math.min(50 * 2 ** (attempt - 1), 5000);
  console.error(`${activity} failed (${(error as Error).message}); trying again in ${delay} ms`);
  return delay;
}
