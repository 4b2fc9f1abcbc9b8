import type { HttpClient } from '@angular/common/http';
import { deferIterable } from 'more-rxjs';
import { firstValueFrom, fromEvent, takeUntil } from 'rxjs';

/** The items of a paged API. A page is fetched when its first item is asked for. */
export function paged<T>(http: HttpClient, url: string): AsyncIterable<T> {
  return deferIterable(async function* ({ signal }) {
    for (let page = 1; ; page++) {
      const request$ = http.get<T[]>(url, { params: { page } });
      const items = await firstValueFrom(
        request$.pipe(takeUntil(fromEvent(signal, 'abort'))),
        { defaultValue: [] },
      );
      if (items.length === 0) return;
      yield* items;
    }
  });
}
