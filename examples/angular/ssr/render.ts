// Renders a small component on the server, and prints the page. The argument names its stream. Preload
// `zone.js/node` to render with zone.js.
import '@angular/compiler';
import { Component, enableProdMode, inject, NgZone, provideZoneChangeDetection } from '@angular/core';
import { pendingUntilEvent, toSignal } from '@angular/core/rxjs-interop';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { batchCount } from 'more-rxjs';
import { BehaviorSubject, bufferTime, NEVER, Observable, of, tap } from 'rxjs';

const HOUR = 3_600_000;
const price$ = new BehaviorSubject('5 EUR');

function outsideZone<T>(source$: Observable<T>): Observable<T> {
  const zone = inject(NgZone);
  return new Observable((subscriber) => zone.runOutsideAngular(() => source$.subscribe(subscriber)));
}

let emptyBatches = 0;
function giveUpAfterFifty(): void {
  if (++emptyBatches < 50) return;
  console.log('still rendering');
  process.exit();
}

// A render that waited for an hour's timer would never be seen to finish.
const streams: Record<string, () => Observable<unknown>> = {
  idle: () => NEVER.pipe(batchCount(10, { maxWait: HOUR })),
  held: () => price$.pipe(batchCount(10, { maxWait: 200 })),
  heldForLong: () => price$.pipe(batchCount(10, { maxWait: HOUR })),
  heldOutsideZone: () => outsideZone(price$.pipe(batchCount(10, { maxWait: HOUR }))),
  pending: () => price$.pipe(batchCount(10, { maxWait: 200 }), pendingUntilEvent()),
  completing: () => of('5 EUR').pipe(batchCount(10, { maxWait: HOUR })),
  bufferTime: () => NEVER.pipe(bufferTime(20), tap(giveUpAfterFifty)),
};

@Component({ selector: 'app-root', template: '<output>{{ batch() }}</output>' })
class Price {
  protected readonly batch = toSignal(streams[process.argv[2]](), { initialValue: 'nothing' });
}

enableProdMode();
const providers = [provideServerRendering(), 'Zone' in globalThis ? provideZoneChangeDetection() : []];
console.log(
  await renderApplication((context) => bootstrapApplication(Price, { providers }, context), {
    document: '<app-root></app-root>',
  }),
);
