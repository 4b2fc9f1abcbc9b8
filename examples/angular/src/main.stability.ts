// Shows whether an app with zone.js becomes stable while it batches an idle stream. Add ?bufferTime for the control.
import { Component, provideZoneChangeDetection } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { bootstrapApplication } from '@angular/platform-browser';
import { batchCount } from 'more-rxjs/batchCount';
import { bufferTime, scan, Subject } from 'rxjs';

const batch =
  location.search === '?bufferTime' ? bufferTime<void>(50) : batchCount<void>(100, { maxWait: 50 });

@Component({
  selector: 'app-root',
  template: `<button (click)="clicks$.next()">Click</button> <output>{{ batches() }}</output> batches`,
})
class Idle {
  protected readonly clicks$ = new Subject<void>();
  protected readonly batches = toSignal(
    this.clicks$.pipe(
      batch,
      scan((count) => count + 1, 0),
    ),
    { initialValue: 0 },
  );
}

bootstrapApplication(Idle, { providers: [provideZoneChangeDetection()] })
  .then((app) => app.whenStable())
  .then(() => document.body.classList.add('stable'), console.error);
