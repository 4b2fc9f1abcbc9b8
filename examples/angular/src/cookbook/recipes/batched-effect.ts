import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { Actions, createEffect, ofType } from '@ngrx/effects';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { rxMethod } from '@ngrx/signals/rxjs-interop';
import { createAction, props } from '@ngrx/store';
import { batchCount } from 'more-rxjs/batchCount';
import { catchError, concatMap, map, of, pipe, tap, timeout } from 'rxjs';
import { PATIENCE } from './failures';

export const opened = createAction('[Inbox] Opened', props<{ id: number }>());
export const reported = createAction(
  '[Inbox] Reported',
  props<{ ids: number[]; ok: boolean }>(),
);

const report = (http: HttpClient) =>
  pipe(
    batchCount<number>(50, { maxWait: 200 }),
    concatMap((ids) =>
      http.post('/api/read', ids).pipe(
        timeout(PATIENCE),
        map(() => ({ ids, ok: true })),
        // In here, a failure ends this request and not the stream.
        catchError(() => of({ ids, ok: false })),
      ),
    ),
  );

export const reportOpened = createEffect(
  (actions$ = inject(Actions), http = inject(HttpClient)) =>
    actions$.pipe(
      ofType(opened),
      map(({ id }) => id),
      report(http),
      map(reported),
    ),
  { functional: true },
);

/** The same with `rxMethod`. */
export const Inbox = signalStore(
  { providedIn: 'root' },
  withState({ isReported: {} as Record<number, boolean> }),
  withMethods((store, http = inject(HttpClient)) => {
    const note = ({ ids, ok }: { ids: number[]; ok: boolean }) => {
      const news = Object.fromEntries(ids.map((id) => [id, ok]));
      patchState(store, { isReported: { ...store.isReported(), ...news } });
    };
    return { open: rxMethod<number>(pipe(report(http), tap(note))) };
  }),
);
